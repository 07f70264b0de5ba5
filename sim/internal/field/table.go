package field

import (
	"math"

	"github.com/nanopattern/nanopattern/sim/internal/grid"
	"github.com/nanopattern/nanopattern/sim/internal/kernel"
	"github.com/nanopattern/nanopattern/sim/potential"
)

// table is a coupling in integers, scaled so that φ fits an int32 on any lattice.
type table struct {
	grid   grid.Grid
	window grid.Window
	unit   float64
	self   int64 // the coupling at offset zero

	// stencil holds the window row by row. A block of zeros approximates each
	// row, since kernels read whole blocks, and a row of zeros approximates the last.
	stencil kernel.Rows
	// The stencil's entry for an offset is at rowOf[dy+Height] + columnOf[dx+Width].
	rowOf, columnOf []int32

	factors     *factors     // unless nil, the stencil is their product
	cellAverage *cellAverage // unless nil, it is subtracted from the stencil
	terms       []*terms     // unless nil, the stencil is their sum
	buffered    bool         // whether the entries are small enough for a buffered field
}

func newTable(g grid.Grid, coupling *potential.Coupling) *table {
	window := g.Window(coupling.Reach())
	if f := factorise(window, coupling); f != nil {
		t := tabulate(g, window, f.unit, f.product)
		t.factors = f
		return t
	}
	if t := longRangeTable(g, window, coupling); t != nil {
		return t
	}
	return round(g, window, unitFor(absoluteSum(window, coupling)*float64(coupling.CellSites())), coupling)
}

// unitFor scales a field that never exceeds bound to half the range of an
// int32. The other half is a margin for rounding errors.
func unitFor(bound float64) float64 {
	if unit := bound / (1 << 30); unit > 1e-300 {
		return unit
	}
	return 1
}

func absoluteSum(window grid.Window, coupling *potential.Coupling) float64 {
	sum := 0.0
	for dx, dy := range window.Offsets {
		sum += math.Abs(coupling.Local(dx, dy))
	}
	return sum
}

func round(g grid.Grid, window grid.Window, unit float64, coupling *potential.Coupling) *table {
	return tabulate(g, window, unit, func(dx, dy int) int32 { return int32(math.Round(coupling.Local(dx, dy) / unit)) })
}

func tabulate(g grid.Grid, window grid.Window, unit float64, value func(dx, dy int) int32) *table {
	stride := window.X.Len + kernel.Block
	t := &table{
		grid: g, window: window, unit: unit, self: int64(value(0, 0)),
		stencil: kernel.Rows{Values: make([]int32, (window.Y.Len+1)*stride), Stride: stride, Height: window.Y.Len},
		rowOf:   stencilIndices(window.Y, g.Height, stride), columnOf: stencilIndices(window.X, g.Width, 1),
	}
	for dx, dy := range window.Offsets {
		t.stencil.Values[(dy-window.Y.First)*stride+dx-window.X.First] = value(dx, dy)
	}
	return t
}

// hopTable is the table of what moving a particle by one cell along an axis adds
// to φ around its old cell. It has one shape for both axes, so that the CPU can predict its loops.
func (t *table) hopTable(stepX, stepY int) *table {
	window := t.window
	window.X.Len, window.Y.Len = min(window.X.Len+1, t.grid.Width), min(window.Y.Len+1, t.grid.Height)
	return tabulate(t.grid, window, t.unit, func(dx, dy int) int32 { return t.at(dx-stepX, dy-stepY) - t.at(dx, dy) })
}

// stencilIndices maps each offset d+n on an axis of n cells to its index in span, or
// to the zeros just past it.
func stencilIndices(span grid.Span, n, stride int) []int32 {
	indices := make([]int32, 2*n)
	for i := range indices {
		indices[i] = int32(min((i-span.First)%n, span.Len) * stride)
	}
	return indices
}

// at is the stencil's value for an offset of less than the grid's size.
func (t *table) at(dx, dy int) int32 {
	return t.stencil.Values[t.rowOf[dy+t.grid.Height]+t.columnOf[dx+t.grid.Width]]
}

// entry is the stencil's value for the offset of b from a.
func (t *table) entry(a, b grid.Site) int32 { return t.at(int(b.X)-int(a.X), int(b.Y)-int(a.Y)) }

// pair is the coupling of two cells.
func (t *table) pair(a, b grid.Site) int64 {
	if t.cellAverage != nil {
		return t.correctedPair(a, b)
	}
	return int64(t.entry(a, b))
}

// stencilAt is the stencil of couplings between a cell and its window. It is valid
// until the next call.
func (t *table) stencilAt(cell grid.Site) *kernel.Rows {
	if t.cellAverage != nil {
		return t.correctedStencil(cell)
	}
	return &t.stencil
}

// corner is the first cell of the window around a cell.
func (t *table) corner(cell grid.Site) (x, y int) {
	return grid.Wrap(int(cell.X)+t.window.X.First, t.grid.Width), grid.Wrap(int(cell.Y)+t.window.Y.First, t.grid.Height)
}
