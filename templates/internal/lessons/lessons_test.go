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

// finding is what the page reads off one run.
type finding struct {
	pattern measure.Pattern
	figures map[Quantity]float64
}

// laboratory does trials with one seed. Several steps share a trial, which it does once.
type laboratory struct {
	seed  uint64
	known map[trial]sim.State
	found map[trial]finding
}

func (lab laboratory) params(t *testing.T, from sim.Params, tr trial) sim.Params {
	t.Helper()
	query, err := url.ParseQuery(tr.Values)
	if err != nil {
		t.Fatal(err)
	}
	values := map[string]string{}
	for name := range query {
		values[name] = query.Get(name)
	}
	from.Seed = lab.seed
	p, err := from.With(values)
	if err != nil {
		t.Fatal(err)
	}
	return p
}

func (lab laboratory) fromNoise(t *testing.T, tr trial) finding {
	t.Helper()
	if _, done := lab.found[tr]; !done {
		run, err := sim.New(lab.params(t, sim.Default(), tr))
		if err != nil {
			t.Fatal(err)
		}
		lab.found[tr] = observe(run, tr.Sweeps)
		lab.known[tr] = run.State()
	}
	return lab.found[tr]
}

func (lab laboratory) conduct(t *testing.T, e Experiment) (left, right finding) {
	t.Helper()
	left = lab.fromNoise(t, e.Left)
	if !e.Right.Continues {
		return left, lab.fromNoise(t, e.Right)
	}
	run, err := sim.Restore(lab.known[e.Left])
	if err == nil {
		err = run.Apply(lab.params(t, run.Params(), e.Right))
	}
	if err != nil {
		t.Fatal(err)
	}
	return left, observe(run, e.Right.Sweeps)
}

func observe(run *sim.Run, sweeps int) finding {
	run.Advance(int64(sweeps * run.Params().Sites()))
	analysis, tally := measure.AnalyseRun(run), run.Tally()
	return finding{analysis.Pattern, map[Quantity]float64{
		ByWavelength: *analysis.Wavelength,
		ByFineChecks: float64(tally.Stages[len(tally.Stages)-1].Reached) / float64(tally.Stages[0].Reached),
		ByMoves:      float64(tally.Applied) / float64(tally.Steps),
	}}
}

func (c choice) covers(ratio float64) bool { return ratio >= c.From && (c.To == 0 || ratio < c.To) }

func eachStep(visit func(Anchor string, e Experiment)) {
	for _, l := range All {
		for i, s := range l.Steps {
			visit(l.Anchor(i), s.Experiment)
		}
	}
}

// tryLessons does every step with so many seeds, and allows each so many unusual outcomes.
func tryLessons(t *testing.T, seeds, allowed int) {
	labs := make([]laboratory, seeds)
	for i := range labs {
		labs[i] = laboratory{sim.ReplicaSeed(1, i), map[trial]sim.State{}, map[trial]finding{}}
	}
	eachStep(func(Anchor string, e Experiment) {
		usual := e.Choices[slices.IndexFunc(e.Choices, func(c choice) bool { return c.Usual })]
		unusual, patterns := 0, map[string]int{}
		least, most := math.Inf(1), math.Inf(-1)
		for _, lab := range labs {
			left, right := lab.conduct(t, e)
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
		summary := fmt.Sprintf("%s: %q in %d of %d; %v", Anchor, usual.Text, seeds-unusual, seeds, patterns)
		if e.Quantity != ByPattern {
			summary += fmt.Sprintf("; %s right over left %.3f to %.3f", e.Quantity, least, most)
		}
		if t.Log(summary); unusual > allowed {
			t.Errorf("%s explains what does not usually happen", Anchor)
		}
	})
}

func TestLessonsExplainWhatHappens(t *testing.T) { tryLessons(t, 2, 1) }

func TestEveryOutcomeFitsOneChoiceAtMost(t *testing.T) {
	eachStep(func(Anchor string, e Experiment) {
		count := func(fits func(choice) bool) int {
			return len(slices.DeleteFunc(slices.Clone(e.Choices), func(c choice) bool { return !fits(c) }))
		}
		if n := count(func(c choice) bool { return c.Usual }); n != 1 {
			t.Errorf("%s has %d usual outcomes", Anchor, n)
		}
		if e.Left.Continues {
			t.Errorf("%s depends on an earlier step", Anchor)
		}
		for _, c := range e.Choices {
			for _, pattern := range c.Patterns {
				if n := count(func(c choice) bool { return slices.Contains(c.Patterns, pattern) }); n != 1 {
					t.Errorf("%s: %s fits %d choices", Anchor, pattern, n)
				}
			}
			for _, edge := range []float64{c.From, c.To} {
				if n := count(func(c choice) bool { return c.covers(edge) }); e.Quantity != ByPattern && n != 1 {
					t.Errorf("%s: a ratio of %g fits %d choices", Anchor, edge, n)
				}
			}
		}
	})
}
