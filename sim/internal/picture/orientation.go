package picture

import (
	"bytes"
	"encoding/binary"
)

// orientation is the value of the TIFF and Exif tag that says how to turn the stored pixels
// for display. Any value but 2 to 8 leaves them as they are.
type orientation int

func (o orientation) transposes() bool { return o >= 5 && o <= 8 }

// stored maps a point of the upright picture, which is width by height, to the stored one.
func (o orientation) stored(x, y, width, height int) (int, int) {
	if o == 2 || o == 3 || o == 6 || o == 7 {
		x = width - 1 - x
	}
	if o == 3 || o == 4 || o == 7 || o == 8 {
		y = height - 1 - y
	}
	if o.transposes() {
		return y, x
	}
	return x, y
}

// exifOrientation reads the tag from a file's Exif block. Like picture viewers, it ignores a damaged one.
func exifOrientation(data []byte, format string) orientation {
	var exif []byte
	switch format {
	case "JPEG":
		exif = jpegExif(data)
	case "PNG":
		exif = pngExif(data)
	}
	tags, err := readDirectory(exif)
	if err != nil {
		return 0
	}
	return orientation(tags.number(tagOrientation, 0))
}

func jpegExif(data []byte) []byte {
	const app1, startOfScan = 0xe1, 0xda
	for at := 2; at+4 <= len(data) && data[at] == 0xff && data[at+1] != startOfScan; {
		if exif, ok := bytes.CutPrefix(data[at+4:], []byte("Exif\x00\x00")); ok && data[at+1] == app1 {
			return exif
		}
		at += 2 + int(binary.BigEndian.Uint16(data[at+2:]))
	}
	return nil
}

func pngExif(data []byte) []byte {
	// A chunk is its length, its type, its content and a checksum.
	for at := int64(8); at+8 <= int64(len(data)); at += 12 + int64(binary.BigEndian.Uint32(data[at:])) {
		if string(data[at+4:at+8]) == "eXIf" {
			return data[at+8:]
		}
	}
	return nil
}
