package study

import (
	"context"
	"slices"

	"github.com/nanopattern/nanopattern/sim"
	"github.com/nanopattern/nanopattern/sim/internal/wording"
	"github.com/nanopattern/nanopattern/sim/measure"
)

// A Comparison is the result of [Compare], whole or so far.
type Comparison struct {
	Params    sim.Params `json:"params"`
	Steps     int64      `json:"steps"`
	Replicas  int        `json:"replicas"`
	Tolerance float64    `json:"tolerance"`
	// Progress is the share of the work that is done.
	Progress float64 `json:"progress"`

	// Summary is one sentence on the observable Headline, at cell side Q.
	Summary  string `json:"summary"`
	Headline string `json:"headline"`
	Q        int    `json:"q"`
	// Conditions names the lattice, the moves and the effort.
	Conditions string `json:"conditions"`
	// Notes warn of runs that have not converged or still drift.
	Notes []string `json:"notes"`

	Reference Outcome `json:"reference"`
	// Rows has each method that has begun, by cell side.
	Rows   []Row   `json:"rows"`
	Limits []Limit `json:"limits"`
	Why    Why     `json:"why"`
}

// An Outcome is how the replicas of one method fared.
type Outcome struct {
	Entrant
	// Steps is how far each replica has come.
	Steps int64 `json:"steps"`
	// Pattern is the commonest label, and empty in one dimension.
	Pattern measure.Pattern `json:"pattern"`
	// Drifting reports that the energy was still changing.
	Drifting   bool       `json:"drifting"`
	Acceptance Acceptance `json:"acceptance"`
	Cost       Timing     `json:"cost"`
	// Lattice is that of the first replica.
	Lattice sim.Lattice `json:"-"`
}

// A Row sets one method against Metropolis after equal steps.
type Row struct {
	Outcome
	// Observables, by the names in [Quantities], leaves out what neither can
	// measure, except for the wavelength, whose figures are then nil.
	Observables map[string]Observable `json:"observables"`
	// Curves holds the curves behind the observables Histogram and StructureFactor.
	Curves map[string]Curve `json:"curves"`
}

// Compare runs each method and Metropolis from the same starts, with the same
// moves, and judges their differences. All replicas at the main cell side advance
// together, so that a first verdict comes soon; the other sides follow in turn.
//
// If ctx ends, Compare returns the last partial result with the error.
func Compare(ctx context.Context, o CompareOptions) (Comparison, error) {
	if err := o.validate(); err != nil {
		return Comparison{}, err
	}
	c := comparer{CompareOptions: o, plan: o.schedule()}
	c.baseline = newRecorder(newReferenceEnsemble(o.Lineup), o.sides())
	c.result = Comparison{
		Params: o.Params.Resolved(), Steps: o.Steps, Replicas: o.Replicas, Q: o.mainQ(),
		Conditions: wording.Conditions(o.Params, wording.Steps(o.Steps, o.Params.Sites()), o.Replicas),
	}
	var err error
	if c.result.Why, err = explain(ctx, o); err != nil {
		return c.result, err
	}
	// The cheapest sides go first.
	others := slices.DeleteFunc(o.sides(), func(q int) bool { return q == o.mainQ() })
	slices.Reverse(others)
	for _, q := range append([]int{o.mainQ()}, others...) {
		if err := c.runSide(ctx, q); err != nil {
			return c.result, err
		}
	}
	return c.result, nil
}

type comparer struct {
	CompareOptions
	plan       schedule
	baseline   *recorder
	roundsDone int // by any ensemble
	result     Comparison
}

// runSide runs every method at one cell side. Metropolis runs with the first,
// and its record serves the rest.
func (c *comparer) runSide(ctx context.Context, q int) error {
	var entrants []*recorder
	for _, p := range c.at(q) {
		entrants = append(entrants, newRecorder(newEnsemble(p, c.Replicas), []int{q}))
	}
	running, first := entrants, q == c.mainQ()
	if first {
		running = append([]*recorder{c.baseline}, entrants...)
	}
	finished := c.result.Rows
	for round := 1; round <= c.plan.rounds; round++ {
		// The ensembles alternate, so that other load on the machine affects their timings alike.
		err := c.Pool.Each(ctx, len(running)*c.Replicas, func(ctx context.Context, i int) error {
			return running[i%len(running)].advance(ctx, c.Pool, c.plan, i/len(running))
		})
		if err != nil {
			return err
		}
		next := c.result
		if first {
			if next.Why.Errors, err = coarseningErrors(ctx, c.Pool, c.baseline.ensemble); err != nil {
				return err
			}
		}
		err = c.Pool.do(ctx, func() error {
			if first {
				next.Reference = c.baseline.outcome(round)
			}
			next.Rows = slices.Clone(finished)
			for _, entrant := range entrants {
				next.Rows = append(next.Rows, entrant.against(c.baseline, next.Reference.Cost, round))
			}
			return nil
		})
		if err != nil {
			return err
		}
		c.publish(next, len(running))
	}
	c.baseline.replicas = nil // frees its runs
	return nil
}

func (c *comparer) publish(next Comparison, rounds int) {
	c.roundsDone += rounds
	next.Progress = float64(c.roundsDone) / float64(len(c.all())*c.plan.rounds)
	slices.SortStableFunc(next.Rows, func(a, b Row) int { return a.Q - b.Q })
	c.result = next.Judged(c.Tolerance)
	if c.Progress != nil {
		c.Progress(c.result)
	}
}
