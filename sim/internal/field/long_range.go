package field

import (
	"math"

	"github.com/nanopattern/nanopattern/sim/internal/fft"
	"github.com/nanopattern/nanopattern/sim/internal/grid"
	"github.com/nanopattern/nanopattern/sim/internal/kernel"
	"github.com/nanopattern/nanopattern/sim/potential"
)

const (
	// minLongRangeWidth is the window width below which a dense field is quick enough.
	minLongRangeWidth = 41
	// minRefinedWidth is the window width below which a buffered field is quicker than sixteen terms.
	minRefinedWidth = 150
	// transformTolerance is the largest error of Ĵ at any wave vector of the lattice, relative to the maximum of Ĵ.
	transformTolerance = 1e-3
)

// LongRangeBytes is the most bytes a site that a field between sites takes, or needs while it is built, because
// of its long range. It is zero for a window that is never approximated for that reason.
func LongRangeBytes(window grid.Window, gaussians bool) int {
	switch {
	// Gaussians nearly always have a smaller field of their own, and should not be charged for a rare exception.
	case window.Y.Len < minLongRangeWidth, gaussians && window.Len() <= largestStencilFill:
		return 0
	case window.Y.Len < minRefinedWidth:
		return 2 * kernel.TermCount
	}
	return 4 * kernel.TermCount
}

// longRangeTable returns the quickest table that keeps Ĵ within transformTolerance. It is
// nil if there is none, or if the coupling is one for which a dense field is quick enough.
func longRangeTable(g grid.Grid, window grid.Window, coupling *potential.Coupling) *table {
	if coupling.CellSites() > 1 || LongRangeBytes(window, coupling.Gaussians() != nil) == 0 {
		return nil
	}
	_, peak := transformRange(g, window, coupling.Local)
	if !(peak > 1e-200) {
		return nil // J is zero, or so weak that a unit would underflow
	}
	accurate := func(t *table) bool {
		low, high := transformRange(g, window, t.shortfall(coupling))
		return max(-low, high) <= transformTolerance*peak
	}
	eight := lowRankTable(g, window, coupling)
	if eight != nil && accurate(eight) {
		return eight
	}
	if eight != nil && window.Y.Len >= minRefinedWidth {
		if sixteen := eight.refined(coupling); sixteen != nil && accurate(sixteen) {
			return sixteen
		}
	}
	// With fewer levels, a buffer fills less often.
	for levels := kernel.CounterLimit / 4; levels <= kernel.CounterLimit; levels *= 2 {
		if t := bufferedTable(g, window, coupling, levels); accurate(t) {
			return t
		}
	}
	return nil
}

// shortfall is a coupling less the table, at an offset in the window.
func (t *table) shortfall(coupling *potential.Coupling) func(dx, dy int) float64 {
	return func(dx, dy int) float64 { return coupling.Local(dx, dy) - float64(t.at(dx, dy))*t.unit }
}

// transformRange is the least and the greatest value of the Fourier transform of an even
// function on a window. It leaves out the offset zero, at which no two sites lie.
func transformRange(g grid.Grid, window grid.Window, value func(dx, dy int) float64) (low, high float64) {
	spectrum := fft.Forward(g.Width, g.Height, func(y int, row []float64) {
		clear(row)
		dy := grid.Distance(y, g.Height)
		for dx := window.X.First; dx < window.X.End() && dy < window.Y.End(); dx++ {
			if dx != 0 || dy != 0 {
				row[grid.Wrap(dx, g.Width)] = value(dx, dy)
			}
		}
	})
	low, high = math.Inf(1), math.Inf(-1)
	for _, mode := range spectrum.Modes {
		low, high = min(low, real(mode)), max(high, real(mode))
	}
	return low, high
}

func abs(d int) int { return max(d, -d) }
