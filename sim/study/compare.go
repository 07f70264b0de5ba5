package study

import (
	"context"

	"github.com/nanopattern/nanopattern/sim"
	"github.com/nanopattern/nanopattern/sim/internal/wording"
	"github.com/nanopattern/nanopattern/sim/measure"
)

// A Comparison is the result of [Compare], whole or so far. Annealed holds the
// slow cooling, and all other results describe the quench. It has no Rows if that was not run.
type Comparison struct {
	Params    sim.Params `json:"params"`
	Schedule  Schedule   `json:"schedule"`
	Steps     int64      `json:"steps"`
	Replicas  int        `json:"replicas"`
	Tolerance float64    `json:"tolerance"`
	// Progress is the share of the quench that is done.
	Progress float64 `json:"progress"`

	// Summary answers Question in one sentence, on the observable Headline at cell side Q.
	Question string `json:"question"`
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

	Annealed *Annealed `json:"annealed,omitempty"`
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

// Compare runs each method and Metropolis, and judges their differences. In a quench
// they start from the same lattices, with the same moves. [Annealed] describes the other schedule.
//
// If ctx ends, Compare returns the last partial result with the error.
func Compare(ctx context.Context, o CompareOptions) (Comparison, error) {
	o = o.filledIn()
	if err := o.validate(); err != nil {
		return Comparison{}, err
	}
	result := Comparison{
		Params: o.Params.Resolved(), Schedule: o.Schedule, Steps: o.Steps, Replicas: o.Replicas, Q: o.mainQ(), Rows: []Row{},
		Question: wording.QuenchQuestion, Conditions: wording.Conditions(o.Params, wording.Steps(o.Steps, o.Params.Sites()), o.Replicas),
	}
	publish := func(next Comparison) {
		if result = next.Judged(o.Tolerance); o.Progress != nil {
			o.Progress(result)
		}
	}
	var err error
	result.Why, err = explain(ctx, o)
	if err == nil && o.Schedule != Anneal {
		err = quench(ctx, o, result, publish)
	}
	if err == nil && o.Schedule != Quench {
		err = anneal(ctx, o, func(a Annealed) {
			result.Annealed = &a
			publish(result)
		})
	}
	return result, err
}

// Done is the share of the work of the whole schedule that is done.
func (c Comparison) Done() float64 {
	var annealed float64
	if c.Annealed != nil {
		annealed = c.Annealed.Progress
	}
	switch c.Schedule {
	case Anneal:
		return annealed
	case Both:
		return (c.Progress + annealed) / 2
	}
	return c.Progress
}
