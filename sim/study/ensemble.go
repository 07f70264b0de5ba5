package study

import (
	"context"
	"time"

	"github.com/nanopattern/nanopattern/sim"
)

// An ensemble is the replicas of one entrant.
type ensemble struct {
	Entrant
	params   sim.Params
	stream   int
	replicas []replica
}

type replica struct {
	run  *sim.Run
	busy time.Duration // processor time spent on steps
}

func newEnsemble(p sim.Params, replicas int) *ensemble {
	e := entrantOf(p)
	return &ensemble{Entrant: e, params: p, stream: e.stream(), replicas: make([]replica, replicas)}
}

// newReferenceEnsemble has a stream of its own, so that Metropolis can also be an entrant.
func newReferenceEnsemble(l Lineup) *ensemble {
	t := newEnsemble(l.reference(), l.Replicas)
	t.Entrant, t.stream = referenceOf(t.params), 0
	return t
}

// start builds replica i if need be. It has the same first lattice in every
// ensemble, and random numbers that no other run shares.
func (t *ensemble) start(ctx context.Context, pool Pool, i int) error {
	if t.replicas[i].run != nil {
		return nil
	}
	return pool.do(ctx, func() error {
		p := t.params
		p.Seed = sim.ReplicaSeed(p.Seed, i)
		run, err := sim.New(p)
		if err != nil {
			return err
		}
		t.replicas[i].run = run
		p.Seed = sim.ReplicaSeed(p.Seed, t.stream)
		return run.Apply(p)
	})
}

// Timing is what a method's steps cost. Measuring is not included.
type Timing struct {
	// Seconds is the processor time that one replica took, on average.
	Seconds float64 `json:"seconds"`
	// Nanoseconds is the time of one step, and Relative that over Metropolis's.
	Nanoseconds float64 `json:"ns_per_step"`
	Relative    float64 `json:"relative"`
	// Operations is the count of one step with direct energies, and otherwise nil.
	Operations *float64 `json:"operations_per_step"`
}

func (t *ensemble) timing() Timing {
	var busy time.Duration
	for _, r := range t.replicas {
		busy += r.busy
	}
	return timingOf(t.params, t.tally(), busy, len(t.replicas))
}

// timingOf takes the tally and the processor time of so many replicas together.
func timingOf(p sim.Params, tally sim.Tally, busy time.Duration, replicas int) Timing {
	seconds, steps := busy.Seconds(), float64(max(tally.Steps, 1))
	timing := Timing{Seconds: seconds / float64(replicas), Nanoseconds: 1e9 * seconds / steps, Relative: 1}
	if p.Energy == sim.Direct {
		timing.Operations = new(float64(tally.Operations) / steps)
	}
	return timing
}

func (t Timing) against(reference Timing) Timing {
	if reference.Nanoseconds > 0 {
		t.Relative = t.Nanoseconds / reference.Nanoseconds
	}
	return t
}

// tally adds up the replicas' tallies.
func (t *ensemble) tally() sim.Tally {
	var sum sim.Tally
	for _, r := range t.replicas {
		addTally(&sum, r.run.Tally())
	}
	return sum
}

func addTally(sum *sim.Tally, tally sim.Tally) {
	if sum.Stages == nil {
		sum.Stages = make([]sim.StageTally, len(tally.Stages))
	}
	sum.Steps += tally.Steps
	sum.Applied += tally.Applied
	sum.Operations += tally.Operations
	for i, stage := range tally.Stages {
		sum.Stages[i].Cell = stage.Cell
		sum.Stages[i].Reached += stage.Reached
		sum.Stages[i].Passed += stage.Passed
	}
}
