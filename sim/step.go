package sim

import (
	"math"

	"github.com/nanopattern/nanopattern/sim/internal/rng"
)

// Move is a proposal that would alter the lattice, as the sampler judged it.
type Move struct {
	// From would lose a particle and To gain one. They are indices into
	// [Lattice.Sites], and under flips one of them is −1.
	From, To int
	// Stages holds the stages that the move reached, from coarse to fine.
	Stages []StageTest
	// Made says that it passed every stage of the method. Otherwise it failed the last of Stages.
	Made bool
}

// StageTest is one stage's accept test, which passes when Random is below Probability.
type StageTest struct {
	// EnergyChange is ΔE_i, the move's change of this stage's energy.
	EnergyChange float64
	// Probability is min(1, exp(−β (ΔE_i − ΔE_{i−1}))).
	Probability float64
	// Random is the uniform number drawn for the test.
	Random float64
}

// Step is Advance(1), and also tells how the proposal was judged. A swap of like
// sites is not judged, and gives the zero Move. It is several times slower than [Run.Advance].
func (r *Run) Step() Move {
	s := &r.sampler
	i := s.draw(r.steps, r.counter)
	r.steps, r.counter = r.steps+1, r.counter.After(1)
	c, alters := s.proposedChange(i)
	if !alters {
		return Move{}
	}

	g := r.params.grid()
	m := Move{From: g.Index(c.from), To: g.Index(c.to)}
	if c.gain > 0 {
		m.From = -1
	} else if c.gain < 0 {
		m.From, m.To = m.To, -1
	}
	before := s.testsMade()
	m.Made = s.accepts(&c, i)
	m.Stages = s.lastTests(c, i, int(s.testsMade()-before))
	if m.Made {
		s.apply(&c, i)
	}
	return m
}

func (s *sampler) testsMade() (n int64) {
	for i := range s.stages {
		n += s.stages[i].reached
	}
	return n
}

// lastTests reads back the n tests that accepts has just made. It looks up no
// field, since a direct one would count that among its operations.
func (s *sampler) lastTests(c change, step, n int) []StageTest {
	tests := make([]StageTest, n)
	leading, counter := s.batch.LeadingByte(step), s.batchStart.After(int64(step))
	numberChange := s.particleNumberChangeAt(c, s.particleCount)
	previous := -numberChange
	for i := range tests {
		if i > 0 {
			leading = rng.LeadingByte(counter.Stage(i))
		}
		var difference float64
		difference, previous = s.stages[i].lastDifference(previous)
		tests[i] = StageTest{
			EnergyChange: previous + numberChange,
			Probability:  min(1, math.Exp(-s.beta*difference)),
			Random:       leading.Uniform(counter.Stage(i)),
		}
	}
	return tests
}
