package paper

import (
	"context"

	"github.com/nanopattern/nanopattern/sim"
	"github.com/nanopattern/nanopattern/sim/study"
)

// directLoopFraction divides the sweeps of the loops that time direct sums.
const directLoopFraction = 5

// loopSet is a set of loops, and a shorter one with direct sums for its timings.
type loopSet struct {
	study.Loops
	direct study.Loops
}

// benchmarks holds the loops of section 5.
type benchmarks struct{ smallIsing, ising, kac loopSet }

func traceLoops(ctx context.Context, o Options, progress func(float64)) (benchmarks, error) {
	var b benchmarks
	s, twoLevel := o.scale(), []study.Variant{{Method: sim.TwoLevel}}
	plans := []struct {
		into    *loopSet
		preset  string
		size    int
		methods []study.Variant
		qs      []int
		timed   bool
	}{
		{&b.smallIsing, "ising-cw", 16, twoLevel, []int{4, 8}, true},
		{&b.ising, "ising-cw", 64 / s.shrink, twoLevel, []int{4}, false},
		{&b.kac, "kac", 512, []study.Variant{{Method: sim.CGMC}, {Method: sim.TwoLevel}}, []int{8, 64}, true},
	}
	for i, plan := range plans {
		p, err := o.params(plan.preset)
		if err != nil {
			return b, err
		}
		p.Size = plan.size
		h := study.NewHysteresisOptions(p)
		h.Methods, h.Qs, h.Sweeps, h.Replicas, h.Pool = plan.methods, plan.qs, s.sweeps, min(h.Replicas, s.loops), o.Pool
		h.Progress = func(l study.Loops) { progress((float64(i) + l.Progress) / float64(len(plans))) }
		if plan.into.Loops, err = study.Hysteresis(ctx, h); err != nil {
			return b, err
		}
		if plan.timed {
			h.Params.Energy, h.Sweeps, h.Replicas, h.Progress = sim.Direct, s.sweeps/directLoopFraction, 1, nil
			if plan.into.direct, err = study.Hysteresis(ctx, h); err != nil {
				return b, err
			}
		}
	}
	return b, nil
}

// timings takes the published times of Metropolis, then of each row.
func (t loopSet) timings(theirs ...float64) []timing {
	rows := []timing{{t.Reference.Description, theirs[0], t.direct.Reference.Cost.Seconds * directLoopFraction, t.Reference.Cost.Seconds}}
	for i, loop := range t.Rows {
		rows = append(rows, timing{loop.Description, theirs[i+1], t.direct.Rows[i].Cost.Seconds * directLoopFraction, loop.Cost.Seconds})
	}
	return rows
}
