package sim

import (
	"math"

	"github.com/nanopattern/nanopattern/sim/internal/field"
	"github.com/nanopattern/nanopattern/sim/internal/move"
)

// AcceptProbability is the probability that the run's own stages accept moving a
// particle between two sites (gain 0), or adding (1) or removing (−1) one at to.
func (r *Run) AcceptProbability(from, to int, gain int32) float64 {
	s, g := &r.sampler, r.params.grid()
	c := change{from: g.Site(from), to: g.Site(to), gain: gain}
	probability, previous := 1.0, -s.particleNumberChangeAt(c, s.particleCount)
	for i := range s.stages {
		var cost float64
		cost, previous = s.stages[i].energyDifference(c, previous)
		probability *= min(1, math.Exp(-s.beta*cost))
	}
	return probability
}

// Reach is the bound on J's reach from which the cost is reckoned.
func (p Params) Reach() int { return p.Resolved().reach() }

// SetTiles replaces the run's tiling, until its stages are next built. With no tiles, proposals are uniform.
func (r *Run) SetTiles(perSide int, visitSteps int64) {
	r.sampler.tiling, r.sampler.drawn = move.Tiling{PerSide: perSide, VisitSteps: visitSteps}, false
}

// VisitSteps is the length of a visit, on a lattice that has tiles.
func (p Params) VisitSteps() int64 { return p.visitSteps() }

// Tiles is the number of tiles along a side, or 0.
func (r *Run) Tiles() int { return r.sampler.tiling.PerSide }

// BreakStages makes the next move that is judged panic.
func (r *Run) BreakStages() { *r.sampler.stages[len(r.sampler.stages)-1].field = field.Field{} }
