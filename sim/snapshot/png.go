package snapshot

import (
	"bytes"
	"encoding/binary"
	"errors"
	"fmt"
	"hash/crc32"
	"image"
	"image/color"
	"image/png"
	"io"
	"slices"
	"strconv"

	"github.com/nanopattern/nanopattern/sim"
)

// sizeChunk starts the PNG text chunk that records the lattice's size. Without it, a lattice of
// full and empty cells could not be told from a smaller one scaled up.
const sizeChunk = "tEXtnanopattern-size\x00"

func writePNG(w io.Writer, lattice sim.Lattice) error {
	picture := &image.Paletted{
		Pix:     lattice.Sites,
		Stride:  lattice.Size,
		Rect:    image.Rect(0, 0, lattice.Size, rowCount(lattice)),
		Palette: color.Palette{color.White, color.Black},
	}
	var encoded bytes.Buffer
	if err := png.Encode(&encoded, picture); err != nil {
		return err
	}
	const headerEnd, typeLength = 33, 4
	content := []byte(sizeChunk + strconv.Itoa(lattice.Size))
	length := binary.BigEndian.AppendUint32(nil, uint32(len(content)-typeLength))
	checksum := binary.BigEndian.AppendUint32(nil, crc32.ChecksumIEEE(content))
	_, err := w.Write(slices.Concat(encoded.Bytes()[:headerEnd], length, content, checksum, encoded.Bytes()[headerEnd:]))
	return err
}

// recordedSize returns the size in a PNG's sizeChunk, or 0.
func recordedSize(data []byte) int {
	at := bytes.Index(data, []byte(sizeChunk))
	if at < 4 {
		return 0
	}
	end := int64(at) + 4 + int64(binary.BigEndian.Uint32(data[at-4:]))
	if start := int64(at + len(sizeChunk)); start <= end && end <= int64(len(data)) {
		size, _ := strconv.Atoi(string(data[start:end]))
		return size
	}
	return 0
}

func readPicture(data []byte, options Options) (File, error) {
	picture, err := decodePicture(data, options.MaxBytes)
	if err != nil {
		return File{}, err
	}
	pixels, err := twoTone(picture)
	if err != nil {
		return File{}, err
	}
	scale := pixels.scale(options.Size, recordedSize(data))
	sites := pixels.shrunk(scale)
	lattice, err := shaped(sites.height, sites.width)
	if err != nil {
		return File{}, err
	}
	copy(lattice.Sites, sites.bits)
	file := File{Lattice: lattice}
	if scale > 1 {
		text := fmt.Sprintf("each block of %d×%d pixels is read as one site, so the size is %d", scale, scale, lattice.Size)
		file.Notes = append(file.Notes, Note{Text: text, Option: "size"})
	}
	return file, nil
}

// twoTone decides which pixels are occupied, and refuses where it would have to guess.
func twoTone(picture image.Image) (bitmap, error) {
	bounds := picture.Bounds()
	var tones []color.RGBA64
	for point := range pointsOf(bounds) {
		if tone := onWhite(picture, point); !slices.Contains(tones, tone) {
			if tones = append(tones, tone); len(tones) > 2 {
				break
			}
		}
	}
	occupied := func(tone color.RGBA64) (bool, bool) { return isBlack(tone), isBlack(tone) || isWhite(tone) }
	if len(tones) == 2 {
		particle, err := particleTone(tones[0], tones[1])
		if err != nil {
			return bitmap{}, err
		}
		occupied = func(tone color.RGBA64) (bool, bool) { return tone == particle, true }
	}

	pixels := bitmap{width: bounds.Dx(), height: bounds.Dy(), bits: make([]uint8, 0, bounds.Dx()*bounds.Dy())}
	for point := range pointsOf(bounds) {
		is, sure := occupied(onWhite(picture, point))
		if !sure {
			return bitmap{}, fmt.Errorf("the pixel at x=%d, y=%d is grey or coloured, but a site is black (occupied) "+
				"or white (empty): threshold the picture, and scale it without smoothing", point.X, point.Y)
		}
		pixels.bits = append(pixels.bits, bit(is))
	}
	return pixels, nil
}

// particleTone picks the colour that stands for occupied sites in a picture of two colours.
func particleTone(dark, light color.RGBA64) (color.RGBA64, error) {
	if lightness(dark) > lightness(light) {
		dark, light = light, dark
	}
	black, viridisZero := color.RGBA64{A: 0xffff}, color.RGBA64{R: 0x4444, G: 0x0101, B: 0x5454, A: 0xffff}
	switch {
	case dark == viridisZero: // matplotlib's default colours
		return light, nil
	case dark == black && (light.G == 1 || light.G == 0x0101): // an array of 0 and 1, saved as grey levels
		return light, nil
	case isBlack(dark) && !isBlack(light), isWhite(light) && !isWhite(dark):
		return dark, nil
	default:
		return dark, errors.New("it is unclear which of the two colours is occupied: use black for occupied and white for empty")
	}
}

func isBlack(tone color.RGBA64) bool { return max(tone.R, tone.G, tone.B) < 0x4000 }
func isWhite(tone color.RGBA64) bool { return min(tone.R, tone.G, tone.B) >= 0xc000 }
