package sim

import (
	"github.com/nanopattern/nanopattern/sim/internal/field"
	"github.com/nanopattern/nanopattern/sim/internal/grid"
	"github.com/nanopattern/nanopattern/sim/internal/move"
	"github.com/nanopattern/nanopattern/sim/internal/rng"
)

// sampler is the accept/reject loop that all methods share. With energies E_1 … E_n from coarsest to finest and
// E_0 = 0, a proposal passes stage i with probability
//
//	min(1, exp(−β (ΔE_i − ΔE_{i−1}))),
//
// and is applied if it passes all. The chain samples exp(−β E_n). A proposal that
// any stage rejects still counts as a step: drawing again would bias every average.
type sampler struct {
	beta, externalField, meanField float64

	flips      bool
	tiling     move.Tiling
	batch      *move.Batch
	batchStart rng.Counter // the counter of the batch's first step
	drawn      bool
	screen     *field.Screen // unused by flips
	stages     []stage

	particles     move.Particles
	particleCount int
	applied       int64

	clock clockReadings

	margin int        // the most rows beyond its tiles that a visit reads or writes
	forks  []*sampler // for the other threads
}

// change is a move that alters the lattice: a particle goes from one site to
// another, or the site to gains or loses one.
type change struct {
	from, to grid.Site
	gain     int32 // 1 or −1 for a flip, 0 for a swap
	end      int   // which of the proposal's two sites (0 or 1) the site to is
}

// setBetaAndField sets β and h. The cached local fields do not depend on them.
func (s *sampler) setBetaAndField(beta, externalField float64) {
	s.beta, s.externalField = beta, externalField
	if !s.flips {
		s.screen.SetBeta(beta)
	}
}

// advance makes n steps, from the one with the given number and counter.
func (s *sampler) advance(step int64, counter rng.Counter, n int64) {
	for n > 0 {
		from := s.draw(step, counter)
		made := min(n, int64(move.Steps-from))
		s.step(from, from+int(made))
		step, counter, n = step+made, counter.After(made), n-made
	}
}

// draw makes sure that the batch holds a step's proposal, and returns its place there.
func (s *sampler) draw(step int64, counter rng.Counter) int {
	i := step % move.Steps
	if first := counter.After(-i); first != s.batchStart || !s.drawn {
		s.batchStart, s.drawn = first, true
		s.batch.Draw(first, s.tiling.VisitAt(step, counter))
		s.particles.Prepare(s.batch)
		if !s.flips {
			s.screen.Prepare()
		}
	}
	return int(i)
}

// step makes the steps of the batch in [from, to).
func (s *sampler) step(from, to int) {
	for i := from; i < to; i++ {
		if !s.flips {
			var rejected int
			i, rejected = s.screen.Skip(i, to)
			s.stages[0].reached += int64(rejected)
			if i == to {
				return
			}
		}
		if c, alters := s.proposedChange(i); alters && s.accepts(&c, i) {
			s.apply(&c, i)
		}
	}
}

// proposedChange finds what proposal i would do to the lattice.
func (s *sampler) proposedChange(i int) (c change, alters bool) {
	a, b := s.particles.Read(i)
	if s.flips {
		return change{to: s.batch.Site(0, i), gain: 1 - 2*a}, true
	}
	return change{from: s.batch.Site(int(b), i), to: s.batch.Site(int(a), i), end: int(a)}, a != b
}

func (s *sampler) accepts(c *change, step int) bool {
	leading, counter := s.batch.LeadingByte(step), s.batchStart.After(int64(step))
	// Every energy has the same particle-number term, so it cancels in all stages but the first.
	var previous float64
	if c.gain != 0 {
		previous = -s.particleNumberChange(*c)
	}
	for i := range s.stages {
		stage := &s.stages[i]
		if i > 0 {
			leading = rng.LeadingByte(counter.Stage(i))
		}
		stage.reached++
		if c.gain == 0 {
			stage.change = stage.field.Swap(c.from, c.to)
		} else {
			stage.change = stage.field.Flip(c.to, c.gain)
		}
		var difference float64
		difference, previous = stage.lastDifference(previous)
		if !leading.Passes(s.beta*difference, counter, i) {
			return false
		}
		stage.passed++
	}
	return true
}

// lastDifference returns ΔE_i − ΔE_{i−1} and ΔE_i, given ΔE_{i−1}, for the change that the stage looked up last.
func (st *stage) lastDifference(previous float64) (difference, total float64) {
	own := float64(float64(st.change) * st.field.Unit()) // the outer conversion prevents a fused multiply-add, whose rounding differs by CPU
	if st.extends {
		return own, previous + own
	}
	return own - previous, own
}

// particleNumberEnergy is the part of the energy that depends only on the number of
// particles: the external field and the mean field.
func (s *sampler) particleNumberEnergy() float64 {
	n := float64(s.particleCount)
	return s.externalField*n - s.meanField*n*(n-1)/2
}

// particleNumberChange is that of a flip.
func (s *sampler) particleNumberChange(c change) float64 {
	particles := s.particleCount
	if s.meanField != 0 {
		particles = s.stages[0].field.Recount(particles)
	}
	return s.particleNumberChangeAt(c, particles)
}

func (s *sampler) particleNumberChangeAt(c change, particles int) float64 {
	others := particles + int(min(c.gain, 0))
	return float64(c.gain) * (s.externalField - float64(s.meanField*float64(others)))
}

// apply makes the change that accepts has just passed.
func (s *sampler) apply(c *change, step int) {
	if c.gain == 0 {
		s.particles.Move(step, c.end)
		for i := range s.stages {
			s.stages[i].field.Move(c.from, c.to)
			s.stages[i].totalChange += s.stages[i].change
		}
	} else {
		s.particles.Add(step, c.gain)
		s.particleCount += int(c.gain)
		for i := range s.stages {
			s.stages[i].field.Add(c.to, c.gain)
			s.stages[i].totalChange += s.stages[i].change
		}
	}
	s.applied++
}
