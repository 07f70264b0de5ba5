// Package match finds a model whose run from noise makes the same kind of pattern as a given lattice.
package match

import (
	"context"
	"errors"
	"fmt"
	"math"
	"strconv"

	"github.com/nanopattern/nanopattern/server/internal/cpu"
	"github.com/nanopattern/nanopattern/sim"
	"github.com/nanopattern/nanopattern/sim/measure"
	"github.com/nanopattern/nanopattern/sim/study"
)

const (
	// Sweeps is the length of each trial run.
	Sweeps = 200
	// Trials is the most runs that a search makes.
	Trials = 8

	// tolerance is the share by which the wavelength of a match may differ. The search
	// aims closer, since another seed gives a slightly different one.
	tolerance, aim = 0.1, 0.03

	// A model's depth is β·Ĵ(k*)·c(1−c), above 1 where the uniform state is unstable.
	// The presets with a pattern have about 2.1, and the disordered one 0.7.
	patternDepth, disorderedDepth = 2.1, 0.7

	// trialWavelength is what the default ranges give in a trial run, in sites.
	trialWavelength = 26
	// The ranges stay within these multiples of the default ones.
	leastScale, mostScale = 0.25, 6

	coverageStep = 0.03
)

// Trial is a model, and what its run from noise looked like.
type Trial struct {
	// Values are the settings that differ from the defaults, as in a link.
	Values   map[string]string
	Lattice  sim.Lattice
	Analysis measure.Analysis
}

// Search is the search for a model of one lattice.
type Search struct {
	Target measure.Analysis
	size   int
	seed   uint64
	first  guess
}

// guess is what the search varies: the coverage, and both ranges as a multiple of the default ones.
type guess struct{ scale, coverage float64 }

// scaled multiplies the ranges by a factor, as far as their limits allow.
func (g guess) scaled(factor float64) guess {
	return guess{min(max(g.scale*factor, leastScale), mostScale), g.coverage}
}

func (g guess) values(size int, seed uint64) map[string]string {
	p := sim.Default()
	return map[string]string{
		"size": strconv.Itoa(size), "seed": strconv.FormatUint(seed, 10),
		"coverage": rounded(g.coverage), "ra": rounded(g.scale * p.Ra), "rr": rounded(g.scale * p.Rr),
	}
}

// rounded keeps the digits that a person would type.
func rounded(x float64) string { return strconv.FormatFloat(x, 'g', 3, 64) }

// NewSearch measures a lattice. Every trial will have its size, and this seed.
func NewSearch(lattice sim.Lattice, seed uint64) (*Search, error) {
	switch coverage := lattice.Coverage(); {
	case lattice.Dim != 2:
		return nil, errors.New("a ring has no pattern to match: give a square picture")
	case coverage == 0 || coverage == 1:
		return nil, errors.New("the picture is all empty or all occupied, so there is no pattern to match: choose another threshold")
	}
	s := &Search{Target: measure.Analyse(lattice, 1), size: lattice.Size, seed: seed, first: guess{1, lattice.Coverage()}}
	if s.hasPeriod() {
		s.first = s.first.scaled(*s.Target.Wavelength / trialWavelength)
	}
	return s, nil
}

// hasPeriod says that the target's wavelength is one that a model selects.
func (s *Search) hasPeriod() bool {
	return s.Target.Wavelength != nil && s.Target.Pattern != measure.Disordered && s.Target.Pattern != measure.Separated
}

// Costliest returns parameters that cost as much as any trial can. It builds nothing.
func Costliest(size int, seed uint64) (sim.Params, error) {
	return sim.Default().With(guess{mostScale, 0.5}.values(size, seed))
}

// Run makes trial runs until one is close, and returns the closest. It calls tried after each.
func (s *Search) Run(ctx context.Context, pool study.Pool, tried func(best Trial, count int)) (best Trial, err error) {
	g := s.first
	for count := 1; count <= Trials; count++ {
		trial, err := s.try(ctx, pool, g)
		if err != nil {
			return best, err
		}
		if count == 1 || s.miss(trial) < s.miss(best) {
			best = trial
		}
		tried(best, count)
		next := s.improved(g, trial.Analysis)
		if s.miss(best) <= aim || next == g {
			break
		}
		g = next
	}
	return best, nil
}

// model gives the paper's potential with both ranges scaled, at the β of the target's depth.
func (s *Search) model(g guess) (map[string]string, sim.Params, error) {
	values, depth := g.values(s.size, s.seed), patternDepth
	switch s.Target.Pattern {
	case measure.Disordered:
		depth = disorderedDepth
	case measure.Separated:
		values["chi"], values["dynamics"], values["method"] = "0", string(sim.Global), string(sim.Metropolis)
	}
	p, err := sim.Default().With(values)
	if err != nil {
		return nil, p, err
	}
	const leastVariance = 0.01 // keeps β finite for a nearly empty or full lattice
	_, height := p.Coupling().Peak()
	values["beta"] = rounded(depth / (height * max(g.coverage*(1-g.coverage), leastVariance)))
	p, err = p.With(values)
	return values, p, err
}

// try runs the model of a guess from noise.
func (s *Search) try(ctx context.Context, pool study.Pool, g guess) (Trial, error) {
	var values map[string]string
	run, err := cpu.Compute(ctx, pool.Slice, func() (run *sim.Run, err error) {
		var p sim.Params
		if values, p, err = s.model(g); err != nil {
			return nil, err
		}
		return sim.New(p)
	})
	if err != nil {
		return Trial{}, err
	}
	if err := pool.Advance(ctx, run, Sweeps*int64(s.size*s.size)); err != nil {
		return Trial{}, err
	}
	return cpu.Compute(ctx, pool.Slice, func() (Trial, error) { return Trial{values, run.Lattice(), measure.AnalyseRun(run)}, nil })
}

// miss is the share by which a trial's wavelength is off, plus 1 for another kind of pattern.
func (s *Search) miss(t Trial) (miss float64) {
	if t.Analysis.Pattern != s.Target.Pattern {
		miss++
	}
	switch {
	case !s.hasPeriod():
		return miss
	case t.Analysis.Wavelength == nil:
		return miss + 1
	}
	return miss + math.Abs(*t.Analysis.Wavelength / *s.Target.Wavelength - 1)
}

// patternOrder lists the patterns as they follow each other with rising coverage. Mixed lies on both sides of stripes.
var patternOrder = map[measure.Pattern]float64{measure.DiscPattern: -2, measure.Stripes: 0, measure.InvertedDiscs: 2}

// improved scales the ranges by the wavelength's error. If the kind of pattern was wrong, it also moves
// the coverage, since a real material may pack discs more densely, or draw stripes thinner, than this model can.
func (s *Search) improved(g guess, got measure.Analysis) guess {
	if !s.hasPeriod() || got.Wavelength == nil {
		return g
	}
	g = g.scaled(*s.Target.Wavelength / *got.Wavelength)
	place := func(pattern measure.Pattern) float64 {
		if pattern == measure.Mixed {
			return math.Copysign(1, g.coverage-0.5)
		}
		return patternOrder[pattern]
	}
	if _, ordered := patternOrder[got.Pattern]; ordered || got.Pattern == measure.Mixed {
		moved := g.coverage + coverageStep*(place(s.Target.Pattern)-place(got.Pattern))
		if moved > 0 && moved < 1 {
			g.coverage = moved
		}
	}
	return g
}

// Fits reports whether a trial has the target's pattern, and its wavelength within the tolerance.
func (s *Search) Fits(t Trial) bool { return s.miss(t) <= tolerance }

// Verdict says how close a trial came, and what that does not show.
func (s *Search) Verdict(t Trial) string {
	likeness := "the same kind of pattern"
	switch got := t.Analysis; {
	case got.Pattern != s.Target.Pattern:
		return fmt.Sprintf("No match was found: the picture's pattern is “%s”, and the closest model's is “%s”.", s.Target.Pattern, got.Pattern)
	case !s.Fits(t):
		return "No match was found: the closest model has the same kind of pattern, but another wavelength. Try another crop or lattice size."
	case s.hasPeriod():
		likeness += fmt.Sprintf(", and the same wavelength to within %.0f%%", max(1, math.Ceil(100*s.miss(t))))
	}
	return fmt.Sprintf("After %d sweeps from noise, this model has %s. It is one model that fits, not the only one: "+
		"other potentials, temperatures and histories make the same pattern.", Sweeps, likeness)
}
