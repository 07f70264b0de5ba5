package frames

import (
	"bytes"
	"encoding/binary"
	"fmt"
	"image"
	"image/color"
	"image/gif"
	"strings"

	"github.com/nanopattern/nanopattern/sim"
)

// stack is an .npy array of uint8, whose first axis counts the frames.
type stack struct{ dim, size int }

func (s stack) header(frameBytes int64) []byte {
	const length = 128 // room for any count, so that the frames never move
	count := frameBytes
	for range s.dim {
		count /= int64(s.size)
	}
	start := binary.LittleEndian.AppendUint16([]byte("\x93NUMPY\x01\x00"), length-10)
	text := fmt.Sprintf("{'descr': '|u1', 'fortran_order': False, 'shape': (%d%s), }", count, strings.Repeat(fmt.Sprintf(", %d", s.size), s.dim))
	return fmt.Appendf(start, "%-*s\n", length-len(start)-1, text)
}

func (stack) frame(lattice sim.Lattice) ([]byte, error) { return lattice.Sites, nil }

func (stack) trailer() []byte { return nil }

// animation is a GIF that loops, with a pixel to a site and black where it is occupied.
type animation struct{ size int }

const (
	gifDelay        = 10 // hundredths of a second a frame
	gifScreenLength = 13 // of the signature and the screen's size, with which a GIF starts
)

func (a animation) header(int64) []byte {
	header := []byte("GIF89a")
	for range 2 {
		header = binary.LittleEndian.AppendUint16(header, uint16(a.size))
	}
	const noSharedPalette, loopForEver = "\x00\x00\x00", "\x21\xff\x0bNETSCAPE2.0\x03\x01\x00\x00\x00"
	return append(header, noSharedPalette+loopForEver...)
}

// frame cuts the picture out of a GIF of one frame, since image/gif writes only whole files.
func (a animation) frame(lattice sim.Lattice) ([]byte, error) {
	picture := &image.Paletted{
		Pix: lattice.Sites, Stride: a.size, Rect: image.Rect(0, 0, a.size, a.size), Palette: color.Palette{color.White, color.Black},
	}
	var file bytes.Buffer
	if err := gif.EncodeAll(&file, &gif.GIF{Image: []*image.Paletted{picture}, Delay: []int{gifDelay}}); err != nil {
		return nil, err
	}
	return file.Bytes()[gifScreenLength : file.Len()-len(a.trailer())], nil
}

func (animation) trailer() []byte { return []byte{0x3b} }
