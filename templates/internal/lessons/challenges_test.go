package lessons

import (
	"fmt"
	"slices"
	"testing"

	"github.com/nanopattern/nanopattern/sim"
)

// hintFor does what the page does when the slider is moved to value.
func (runner trialRunner) hintFor(t *testing.T, e Experiment, value float64) hint {
	t.Helper()
	e.Right.Values += fmt.Sprintf("&%s=%g", e.Slider.Name, value)
	left, right := runner.runBoth(t, e)
	return e.Hints[slices.IndexFunc(e.Hints, func(h hint) bool {
		figure := right.figures[e.Quantity]
		if !h.Absolute {
			figure /= left.figures[e.Quantity]
		}
		return value >= h.Least && (h.Patterns == nil || slices.Contains(h.Patterns, right.pattern)) &&
			(h.From == 0 && h.To == 0 || h.covers(figure))
	})]
}

// sliderEnds gives the ends of an experiment's slider. That of q stops at the divisors of the size.
func sliderEnds(e Experiment, p sim.Params) (least, most float64) {
	specs := Sliders()
	ends := specs[slices.IndexFunc(specs, func(s sim.Spec) bool { return s.Name == e.Slider.Name })].Slider
	if e.Slider.Name == "q" {
		return 1, float64(p.Size)
	}
	return ends.Min, ends.Max
}

// solutions are places of each slider, of which one at least must meet the challenge.
var solutions = map[string][]float64{
	"patterns":        {0.095},
	"coverage":        {0.36, 0.38, 0.34, 0.4},
	"wavelength":      {0.27, 0.25, 0.29},
	"coarse-graining": {4},
	"two-level":       {16},
}

// nearMisses are places beside the goal, where a challenge that asks for the largest or coldest must not be met.
var nearMisses = map[string][]float64{"patterns": {0.08, 0.12}, "coarse-graining": {2}, "two-level": {8, 32}}

func tryChallenges(t *testing.T, seeds int) {
	for _, runner := range newRunners(seeds) {
		for _, l := range All {
			e := l.Challenge.Experiment
			met := func(value float64) bool { return runner.hintFor(t, e, value).Met }
			if !slices.ContainsFunc(solutions[l.Name], met) {
				t.Errorf("%s, seed %d: not met at any of %v", l.Name, runner.seed, solutions[l.Name])
			}
			p := runner.params(t, runner.params(t, sim.Default(), e.Left), e.Right)
			var start float64
			if _, err := fmt.Sscan(p.Values()[e.Slider.Name], &start); err != nil {
				t.Fatal(err)
			}
			least, most := sliderEnds(e, p)
			for _, value := range append([]float64{start, least, most}, nearMisses[l.Name]...) {
				if met(value) {
					t.Errorf("%s, seed %d: met at %s = %g", l.Name, runner.seed, e.Slider.Name, value)
				}
			}
		}
	}
}

func TestChallengesAreMetAtTheGoalAndNotAtTheStartOrAnEnd(t *testing.T) { tryChallenges(t, 1) }

func TestEveryRunGetsAHint(t *testing.T) {
	for _, l := range All {
		last := l.Challenge.Hints[len(l.Challenge.Hints)-1]
		if last.Met || last.Patterns != nil || last.From != 0 || last.To != 0 || last.Least != 0 {
			t.Errorf("%s: the last hint must fit every run, and not be the goal", l.Name)
		}
	}
}

func TestEveryStepHandsOverASliderThatApplies(t *testing.T) {
	runner := newRunners(1)[0]
	eachStep(func(anchor string, e Experiment) {
		p := sim.Default()
		if e.Right.Continues {
			p = runner.params(t, p, e.Left)
		}
		p = runner.params(t, p, e.Right)
		if spec, ok := sim.SpecNamed(e.Slider.Name); !ok || spec.Slider == nil || !spec.Applies(p) {
			t.Fatalf("%s: %q is no slider of its run", anchor, e.Slider.Name)
		}
		least, most := sliderEnds(e, p)
		for _, value := range []float64{least, most} {
			if _, err := p.With(map[string]string{e.Slider.Name: fmt.Sprint(value)}); err != nil {
				t.Errorf("%s: %v", anchor, err)
			}
		}
	})
}
