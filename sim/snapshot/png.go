package snapshot

import (
	"bytes"
	"encoding/binary"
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
