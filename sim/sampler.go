package sim

import (
	"github.com/nanopattern/nanopattern/sim/field"
	"github.com/nanopattern/nanopattern/sim/internal/chance"
	"github.com/nanopattern/nanopattern/sim/internal/grid"
	"github.com/nanopattern/nanopattern/sim/internal/move"
)

// sampler is every method. With energies E_1 … E_n from coarsest to finest and
// E_0 = 0, a proposal passes stage i with probability
//
//	min(1, exp(−β (ΔE_i − ΔE_{i−1}))),
//
// and is applied if it passes all. The chain samples exp(−β E_n). A rejection at
// any stage uses up the step: to draw again would bias every average.
type sampler struct {
	beta, field, meanField float64

	flips    bool
	proposer *move.Proposer
	screen   *field.Screen // nil for flips
	stages   []stage

	particles  move.Particles
	population int
	applied    int64
	drift      int64 // how much the last stage's field energy has changed

	batch [256]move.Proposal
}

// change is a move that alters the lattice: a particle goes from one site to
// another, or the site to gains or loses one.
type change struct {
	from, to grid.Site
	gain     int32 // 1 or −1 for a flip, 0 for a swap
}

// advance makes steps, the first of them with dice.
func (s *sampler) advance(steps int64, dice chance.Dice) {
	for steps > 0 {
		batch := s.batch[:min(steps, int64(len(s.batch)))]
		s.proposer.Draw(batch, dice)
		for i := 0; i < len(batch); i++ {
			if s.screen != nil {
				skipped, rejected := s.screen.Skip(batch[i:], dice.After(int64(i)))
				s.stages[0].reached += int64(rejected)
				if i += skipped; i == len(batch) {
					break
				}
			}
			s.step(batch[i], dice.After(int64(i)))
		}
		steps -= int64(len(batch))
		dice = dice.After(int64(len(batch)))
	}
}

func (s *sampler) step(p move.Proposal, dice chance.Dice) {
	if c, alters := s.read(p, dice); alters && s.accepts(c, p.Luck, dice) {
		s.apply(c)
	}
}

// read finds what a proposal would do to the lattice.
func (s *sampler) read(p move.Proposal, dice chance.Dice) (c change, alters bool) {
	a, b := s.particles.Read(p, dice)
	if s.flips {
		return change{to: p.A, gain: 1 - 2*a}, true
	}
	ends := [2]grid.Site{p.A, p.B}
	return change{from: ends[b&1], to: ends[a&1]}, a != b
}

func (s *sampler) accepts(c change, luck chance.Luck, dice chance.Dice) bool {
	// Every energy has the same crowd term, so only the first stage feels it.
	previous := -s.crowdChange(c)
	for i := range s.stages {
		stage := &s.stages[i]
		if i > 0 {
			luck = chance.Luck(dice.Stage(i))
		}
		stage.reached++
		var cost float64
		cost, previous = stage.cost(c, previous)
		if !luck.Passes(s.beta*cost, dice, i) {
			return false
		}
		stage.passed++
	}
	return true
}

// cost returns ΔE_i − ΔE_{i−1} and ΔE_i, given ΔE_{i−1}.
func (st *stage) cost(c change, previous float64) (cost, total float64) {
	if c.gain == 0 {
		st.change = st.field.Swap(c.from, c.to)
	} else {
		st.change = st.field.Flip(c.to, c.gain)
	}
	own := float64(float64(st.change) * st.field.Unit()) // the outer conversion forbids fusing, which differs by CPU
	if st.extends {
		return own, previous + own
	}
	return own - previous, own
}

// crowdEnergy is the part of the energy that depends only on the number of
// particles: the external field and the mean field.
func (s *sampler) crowdEnergy() float64 {
	n := float64(s.population)
	return s.field*n - s.meanField*n*(n-1)/2
}

func (s *sampler) crowdChange(c change) float64 {
	if c.gain == 0 {
		return 0
	}
	others := s.population
	if s.meanField != 0 {
		others = s.stages[0].field.Recount(others)
	}
	others += int(min(c.gain, 0))
	return float64(c.gain) * (s.field - float64(s.meanField*float64(others)))
}

// apply makes the change that accepts has just judged.
func (s *sampler) apply(c change) {
	if c.gain == 0 {
		s.add(c.from, -1)
		s.add(c.to, 1)
	} else {
		s.add(c.to, c.gain)
		s.population += int(c.gain)
	}
	s.drift += s.stages[len(s.stages)-1].change
	s.applied++
}

func (s *sampler) add(at grid.Site, gain int32) {
	s.particles.Add(at, gain)
	for i := range s.stages {
		s.stages[i].field.Add(at, gain)
	}
}
