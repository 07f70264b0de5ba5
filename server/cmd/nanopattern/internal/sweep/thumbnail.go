package sweep

import (
	"bytes"
	"image/png"

	"github.com/nanopattern/nanopattern/server/internal/figure"
	"github.com/nanopattern/nanopattern/sim"
)

const thumbnailSide = 128

// thumbnail returns a small PNG of a lattice, each pixel the mean of a block of sites. It leaves
// out the last rows and columns where they fill no block.
func thumbnail(lattice sim.Lattice) ([]byte, error) {
	block := (lattice.Size + thumbnailSide - 1) / thumbnailSide
	width := lattice.Size / block
	height, full := width, block*block
	if lattice.Dim == 1 {
		height, full = 1, block
	}
	counts := make([]int32, width*height)
	for i, site := range lattice.Sites {
		if x, y := i%lattice.Size/block, i/lattice.Size/block; x < width && y < height {
			counts[y*width+x] += int32(site)
		}
	}
	var encoded bytes.Buffer
	err := png.Encode(&encoded, figure.Lattice(counts, width, full))
	return encoded.Bytes(), err
}
