package field

import (
	"math"

	"github.com/nanopattern/nanopattern/sim/internal/fft"
	"github.com/nanopattern/nanopattern/sim/internal/grid"
	"github.com/nanopattern/nanopattern/sim/internal/kernel"
)

// dense caches φ at every cell: a look-up is one load, and an update adds the stencil.
type dense struct {
	table *table
	phi   kernel.Rows // each ending in a block that kernels may overwrite
	// right and down hold the change of φ for a hop to the next cell, which takes one pass instead of two.
	right, down *table
	kernels     kernel.Set
}

// largestStencilFill is the window size beyond which an FFT fills the field faster than
// adding a stencil for each occupied cell.
const largestStencilFill = 4096

func newDense(t *table, level grid.Level, kernels kernel.Set) *dense {
	stride := t.grid.Width + kernel.Block
	d := &dense{table: t, kernels: kernels}
	d.phi = kernel.Rows{Values: make([]int32, t.grid.Height*stride), Stride: stride, Height: t.grid.Height}
	if t.window.Len() > largestStencilFill && t.cellAverage == nil {
		d.convolve(level)
	} else {
		level.EachOccupied(d.add)
	}
	if t.window.Len() <= largestStencilFill && t.cellAverage == nil {
		d.right, d.down = t.hopTable(1, 0), t.hopTable(0, 1)
	}
	return d
}

func (d *dense) at(cell grid.Site) int64 {
	return int64(d.phi.Values[int(cell.Y)*d.phi.Stride+int(cell.X)])
}

func (d *dense) difference(a, b grid.Site) int64 { return d.at(a) - d.at(b) }

func (d *dense) add(cell grid.Site, change int32) { d.addStencil(d.table, cell, change) }

func (d *dense) move(from, to grid.Site) {
	dx, dy := int(to.X)-int(from.X), int(to.Y)-int(from.Y)
	switch distance := dx*dx + dy*dy; {
	case distance == 0:
	case distance == 1 && d.right != nil:
		first := grid.Site{X: min(from.X, to.X), Y: min(from.Y, to.Y)}
		d.addStencil([2]*table{d.right, d.down}[dy&1], first, int32(dx+dy))
	default:
		d.add(from, -1)
		d.add(to, 1)
	}
}

func (d *dense) addStencil(t *table, cell grid.Site, scale int32) {
	stencil := t.stencilAt(cell)
	left, top := t.corner(cell)
	beforeEdge := min(t.window.X.Len, t.grid.Width-left)
	d.kernels.AddRect(&d.phi, left, top, stencil, 0, kernel.RoundUp(beforeEdge), scale)
	if rest := t.window.X.Len - beforeEdge; rest > 0 {
		d.kernels.AddRect(&d.phi, 0, top, stencil, beforeEdge, kernel.RoundUp(rest), scale)
	}
}

// convolve fills the field by FFT. Its error is far below ½, so rounding gives
// the exact integers.
func (d *dense) convolve(level grid.Level) {
	g := d.table.grid
	couplings := fft.Forward(g.Width, g.Height, func(y int, row []float64) {
		for x := range row {
			row[x] = float64(d.table.at(x, y))
		}
	})
	counts := make([]int32, g.Width)
	product := fft.Forward(g.Width, g.Height, func(y int, row []float64) {
		level.Row(y, counts)
		for x, count := range counts {
			row[x] = float64(count)
		}
	})
	for i, mode := range couplings.Modes {
		product.Modes[i] *= mode
	}
	product.Inverse(func(y int, row []float64) {
		for x, phi := range row {
			d.phi.Values[y*d.phi.Stride+x] = int32(math.Round(phi))
		}
	})
}
