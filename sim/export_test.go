package sim

import "math"

// AcceptProbability is the probability that the run's own stages accept moving a
// particle between two sites (gain 0), or adding (1) or removing (−1) one at to.
func (r *Run) AcceptProbability(from, to int, gain int32) float64 {
	s, g := &r.sampler, r.params.grid()
	c := change{from: g.Site(from), to: g.Site(to), gain: gain}
	probability, previous := 1.0, -s.particleNumberChange(c)
	for i := range s.stages {
		var cost float64
		cost, previous = s.stages[i].energyDifference(c, previous)
		probability *= min(1, math.Exp(-s.beta*cost))
	}
	return probability
}

// Reach is the bound on J's reach from which the cost is reckoned.
func (p Params) Reach() int { return p.Resolved().reach() }
