package lessons

import (
	"fmt"
	"math"
	"net/url"
	"slices"
	"testing"

	"github.com/nanopattern/nanopattern/sim"
	"github.com/nanopattern/nanopattern/sim/measure"
)

// measurement is what the page reads off one run.
type measurement struct {
	pattern measure.Pattern
	figures map[Quantity]float64
}

// trialRunner does trials with one seed. Several steps share a trial, which it does once.
type trialRunner struct {
	seed     uint64
	states   map[trial]sim.State
	measured map[trial]measurement
}

func newRunners(seeds int) []trialRunner {
	runners := make([]trialRunner, seeds)
	for i := range runners {
		runners[i] = trialRunner{sim.ReplicaSeed(1, i), map[trial]sim.State{}, map[trial]measurement{}}
	}
	return runners
}

func (runner trialRunner) params(t *testing.T, from sim.Params, tr trial) sim.Params {
	t.Helper()
	query, err := url.ParseQuery(tr.Values)
	if err != nil {
		t.Fatal(err)
	}
	values := map[string]string{}
	for name := range query {
		values[name] = query[name][len(query[name])-1] // the last counts, as on the page
	}
	from.Seed = runner.seed
	p, err := from.With(values)
	if err != nil {
		t.Fatal(err)
	}
	return p
}

func (runner trialRunner) fromRandomStart(t *testing.T, tr trial) measurement {
	t.Helper()
	if _, done := runner.measured[tr]; !done {
		run, err := sim.New(runner.params(t, sim.Default(), tr))
		if err != nil {
			t.Fatal(err)
		}
		runner.measured[tr] = observe(run, tr.Sweeps)
		runner.states[tr] = run.State()
	}
	return runner.measured[tr]
}

func (runner trialRunner) runBoth(t *testing.T, e Experiment) (left, right measurement) {
	t.Helper()
	left = runner.fromRandomStart(t, e.Left)
	if !e.Right.Continues {
		return left, runner.fromRandomStart(t, e.Right)
	}
	run, err := sim.Restore(runner.states[e.Left])
	if err == nil {
		err = run.Apply(runner.params(t, run.Params(), e.Right))
	}
	if err != nil {
		t.Fatal(err)
	}
	return left, observe(run, e.Right.Sweeps)
}

func observe(run *sim.Run, sweeps int) measurement {
	run.Advance(int64(sweeps * run.Params().Sites()))
	analysis, tally := measure.AnalyseRun(run), run.Tally()
	wavelength := math.NaN() // as on the page, where no choice then comes true
	if analysis.Wavelength != nil {
		wavelength = *analysis.Wavelength
	}
	return measurement{analysis.Pattern, map[Quantity]float64{
		ByWavelength: wavelength,
		ByFineChecks: float64(tally.Stages[len(tally.Stages)-1].Reached) / float64(tally.Stages[0].Reached),
		ByMoves:      float64(tally.Applied) / float64(tally.Steps),
	}}
}

func (c choice) covers(ratio float64) bool { return ratio >= c.From && (c.To == 0 || ratio < c.To) }

func eachStep(visit func(anchor string, e Experiment)) {
	for _, l := range All {
		for i, s := range l.Steps {
			visit(l.Anchor(i), s.Experiment)
		}
	}
}

// tryLessons does every step with the given number of seeds, of which allowed may give an unusual outcome.
func tryLessons(t *testing.T, seeds, allowed int) {
	runners := newRunners(seeds)
	eachStep(func(anchor string, e Experiment) {
		usual := e.Choices[slices.IndexFunc(e.Choices, func(c choice) bool { return c.Usual })]
		unusual, patterns := 0, map[string]int{}
		least, most := math.Inf(1), math.Inf(-1)
		for _, runner := range runners {
			left, right := runner.runBoth(t, e)
			patterns[fmt.Sprintf("%s → %s", left.pattern, right.pattern)]++
			happened := slices.Contains(usual.Patterns, right.pattern)
			if e.Quantity != ByPattern {
				ratio := right.figures[e.Quantity] / left.figures[e.Quantity]
				least, most, happened = min(least, ratio), max(most, ratio), usual.covers(ratio)
			}
			if !happened {
				unusual++
			}
		}
		summary := fmt.Sprintf("%s: %q in %d of %d; %v", anchor, usual.Text, seeds-unusual, seeds, patterns)
		if e.Quantity != ByPattern {
			summary += fmt.Sprintf("; %s right over left %.3f to %.3f", e.Quantity, least, most)
		}
		if t.Log(summary); unusual > allowed {
			t.Errorf("%s explains what does not usually happen", anchor)
		}
	})
}

func TestLessonsExplainWhatHappens(t *testing.T) { tryLessons(t, 2, 1) }

func TestEveryOutcomeFitsOneChoiceAtMost(t *testing.T) {
	eachStep(func(anchor string, e Experiment) {
		count := func(fits func(choice) bool) int {
			return len(slices.DeleteFunc(slices.Clone(e.Choices), func(c choice) bool { return !fits(c) }))
		}
		if n := count(func(c choice) bool { return c.Usual }); n != 1 {
			t.Errorf("%s has %d usual outcomes", anchor, n)
		}
		if e.Left.Continues {
			t.Errorf("%s depends on an earlier step", anchor)
		}
		for _, c := range e.Choices {
			for _, pattern := range c.Patterns {
				if n := count(func(c choice) bool { return slices.Contains(c.Patterns, pattern) }); n != 1 {
					t.Errorf("%s: %s fits %d choices", anchor, pattern, n)
				}
			}
			for _, edge := range []float64{c.From, c.To} {
				if n := count(func(c choice) bool { return c.covers(edge) }); e.Quantity != ByPattern && n != 1 {
					t.Errorf("%s: a ratio of %g fits %d choices", anchor, edge, n)
				}
			}
		}
	})
}
