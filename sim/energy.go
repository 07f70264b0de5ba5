package sim

import (
	"math"

	"github.com/nanopattern/nanopattern/sim/internal/field"
	"github.com/nanopattern/nanopattern/sim/internal/move"
	"github.com/nanopattern/nanopattern/sim/internal/rng"
)

// Energy is H per site, or H̄ for [CGMC]. The sampler keeps it up to date, except
// in approximate methods with sites: they never find ΔH, so there each call
// takes about as long as a sweep.
func (r *Run) Energy() float64 {
	if r.sampler.stages[len(r.sampler.stages)-1].extends {
		return r.CoarseEnergy(1)
	}
	return r.SampledEnergy()
}

// SampledEnergy is the energy E per site whose measure exp(−βE) the method samples:
// H for an exact method, H̄ for [CGMC], and the approximation of H for the others.
// The sampler keeps it up to date.
func (r *Run) SampledEnergy() float64 {
	energy := r.sampler.particleNumberEnergy()
	for i := len(r.sampler.stages) - 1; ; i-- {
		s := &r.sampler.stages[i]
		if s.start == nil {
			s.start = new(s.field.Total(r.Lattice().level(s.side)) - s.totalChange)
		}
		if energy += float64(*s.start+s.totalChange) * s.field.Unit(); !s.extends {
			return energy / float64(r.params.Sites())
		}
	}
}

// CoarseEnergy is H̄ per site for cells of side q, summed afresh: the energy by
// which methods are compared. It is NaN unless q divides the size.
func (r *Run) CoarseEnergy(q int) float64 {
	if q < 1 || r.params.Size%q != 0 {
		return math.NaN()
	}
	level := r.Lattice().level(q)
	f := field.New(level, r.coupling.Coarsen(q), false)
	return (float64(f.Total(level))*f.Unit() + r.sampler.particleNumberEnergy()) / float64(r.params.Sites())
}

// CoarseningErrors returns β(ΔH − ΔH̄), with H̄ for cells of side q, for up to n
// proposals that would alter the present lattice. None of them is made.
func (r *Run) CoarseningErrors(n int) []float64 {
	p, lattice := r.params.Resolved(), r.Lattice()
	probe := sampler{flips: r.sampler.flips, batch: newBatch(p), particles: move.NewSites(p.grid(), lattice.Sites)}
	coarse := stage{field: field.New(lattice.level(p.Q), r.coupling.Coarsen(p.Q), false)}
	fine := stage{field: field.New(lattice.level(1), r.coupling, false)}

	var errors []float64
	counter := rng.Counter(r.counter.Independent(forProbing).Uint64())
	// A lattice that is nearly full or nearly empty offers few real swaps.
	for try := 0; try/100 < n && len(errors) < n; try++ {
		if try%move.Steps == 0 {
			probe.batch.Draw(counter.After(int64(try)), move.Visit{})
			probe.particles.Prepare(probe.batch)
		}
		if c, alters := probe.proposedChange(try % move.Steps); alters {
			_, averaged := coarse.energyDifference(c, 0)
			correction, _ := fine.energyDifference(c, averaged)
			errors = append(errors, r.params.Beta*correction)
		}
	}
	return errors
}

// energyDifference looks up a change, and returns its lastDifference. The sampler's loop does without the call.
func (st *stage) energyDifference(c change, previous float64) (difference, total float64) {
	if c.gain == 0 {
		st.change = st.field.Swap(c.from, c.to)
	} else {
		st.change = st.field.Flip(c.to, c.gain)
	}
	return st.lastDifference(previous)
}
