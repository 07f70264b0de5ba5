package field

import (
	"slices"

	"github.com/nanopattern/nanopattern/sim/internal/grid"
	"github.com/nanopattern/nanopattern/sim/internal/kernel"
	"github.com/nanopattern/nanopattern/sim/potential"
)

// cellAverage is the J̄ of a correction J − J̄. The difference depends on where in
// its cell a site lies, so its stencil is made afresh for each site.
type cellAverage struct {
	coarse       *table
	cellOf       []uint16
	row, stencil kernel.Rows // scratch
	kernels      kernel.Set
}

func newCorrectionTable(g grid.Grid, coupling *potential.Coupling, q, cutoff int) *table {
	mean, cells := coupling.Coarsen(q), g.Coarsen(q)
	window, cellWindow := g.Window(min(cutoff, (mean.Reach()+1)*q)), cells.Window(mean.Reach())
	unit := unitFor(absoluteSum(window, coupling) + absoluteSum(cellWindow, mean)*float64(mean.CellSites()))

	t := round(g, window, unit, coupling)
	t.cellAverage = &cellAverage{
		coarse: round(cells, cellWindow, unit, mean), cellOf: g.CellOf(q),
		row: kernel.Rows{Values: make([]int32, t.stencil.Stride), Height: 1}, stencil: t.stencil, kernels: kernel.Best(),
	}
	t.cellAverage.stencil.Values = slices.Clone(t.stencil.Values)
	t.self -= t.cellAverage.coarse.self
	return t
}

func (avg *cellAverage) pair(a, b grid.Site) int32 {
	return avg.coarse.entry(grid.Site{X: avg.cellOf[a.X], Y: avg.cellOf[a.Y]}, grid.Site{X: avg.cellOf[b.X], Y: avg.cellOf[b.Y]})
}

func (t *table) correctedPair(a, b grid.Site) int64 {
	if grid.Distance(int(a.X)-int(b.X), t.grid.Width) >= t.window.X.End() ||
		grid.Distance(int(a.Y)-int(b.Y), t.grid.Height) >= t.window.Y.End() {
		return 0
	}
	return int64(t.entry(a, b) - t.cellAverage.pair(a, b))
}

func (t *table) correctedStencil(site grid.Site) *kernel.Rows {
	avg := t.cellAverage
	copy(avg.stencil.Values, t.stencil.Values)
	left, top := t.corner(site)
	cellRow := -1
	for j := range t.window.Y.Len {
		// J̄ is the same for all rows within one row of cells.
		if y := grid.Wrap(top+j, t.grid.Height); int(avg.cellOf[y]) != cellRow {
			cellRow = int(avg.cellOf[y])
			for i := range t.window.X.Len {
				avg.row.Values[i] = avg.pair(site, grid.Site{X: uint16(grid.Wrap(left+i, t.grid.Width)), Y: uint16(y)})
			}
		}
		avg.kernels.AddRect(&avg.stencil, 0, j, &avg.row, 0, kernel.RoundUp(t.window.X.Len), -1)
	}
	return &avg.stencil
}
