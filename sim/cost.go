package sim

import (
	"math"

	"github.com/nanopattern/nanopattern/sim/internal/field"
)

// Cost bounds what a run asks of the machine, so that a server can refuse it
// before building anything.
type Cost struct {
	// Step is the most couplings that one move can touch.
	Step float64
	// Bytes is the memory that the run takes, at the peak of building it.
	Bytes int64
}

// Cost estimates the cost of a run. Invalid parameters exceed every limit: both
// figures are then as large as their types allow.
func (p Params) Cost() Cost {
	if p.Validate() != nil {
		return Cost{Step: math.MaxFloat64, Bytes: math.MaxInt64}
	}
	p = p.Resolved()
	g, reach := p.grid(), p.reach()
	// A lattice in bytes, the potential's table and its long-range part, and a batch.
	cost := Cost{Bytes: int64(2*g.Sites() + 4*g.Window(reach).Len() + 64*p.Size + 1<<16)}
	add := func(side, reach int) {
		cells := g.Coarsen(side)
		window := cells.Window((reach + side - 1) / side)
		cost.Bytes += int64(5*cells.Sites() + 4*window.Len())
		cost.Step += float64(2 * window.Len())
		if longRange := field.LongRangeBytes(window, p.Potential == Morse); side == 1 && longRange > 0 {
			cost.Bytes += int64(longRange*cells.Sites() + 16*window.Len()) // several tables may be tried
		} else if window.Len() > 4096 {
			cost.Bytes += int64(16 * cells.Sites()) // filled by FFT
		}
	}
	if p.Method != Metropolis {
		for _, side := range p.Cells() {
			add(side, reach)
		}
	}
	switch {
	case p.Exact():
		add(1, reach)
	case p.Method == CGMC:
	case p.Strategy == Approximate:
		add(1, min(reach, int(p.Split)+1))
	default:
		add(1, min(reach+2*p.Q, p.CorrectionCutoff))
	}
	if p.Potential == IsingCW && p.Energy == Direct {
		cost.Step += float64(g.Sites())
	}
	return cost
}
