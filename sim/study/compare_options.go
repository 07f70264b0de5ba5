package study

import (
	"github.com/nanopattern/nanopattern/sim"
)

// CompareOptions defines a comparison. Start from [NewCompareOptions].
type CompareOptions struct {
	Lineup
	// Steps is the length of every run. Its later half is measured.
	Steps int64
	// Tolerance is the difference that does not matter, as a share of Metropolis's value.
	Tolerance float64
	Pool      Pool
	// Progress, unless nil, gets each partial result, on the caller's goroutine. It may keep it.
	Progress func(Comparison)
}

// NewCompareOptions sets CGMC and two-level against Metropolis at the cell side of p.
func NewCompareOptions(p sim.Params) CompareOptions {
	return CompareOptions{Lineup: newLineup(p, 8), Steps: max(200*int64(p.Sites()), 1e6), Tolerance: 0.05}
}

// With returns o changed by values, which maps the names of [CompareSpecs] to
// text. The error is a [*sim.ParamError].
func (o CompareOptions) With(values map[string]string) (CompareOptions, error) {
	if err := o.table().read(values); err != nil {
		return o, err
	}
	err := o.validate()
	return o, err
}

// Values returns every option as text that [CompareOptions.With] reads back.
func (o CompareOptions) Values() map[string]string { return o.table().values() }

func (o *CompareOptions) validate() error {
	if o.Tolerance == 0 {
		return refuseOption("tolerance", "must be above 0 and at most 1, such as 0.05 or 5%%")
	}
	return o.Lineup.validate(o.table())
}

// Work estimates what the options will take. It is zero unless they are valid.
func (o CompareOptions) Work() Work {
	if o.validate() != nil {
		return Work{}
	}
	const (
		analysisBytes = 16   // a site, on each of a few workers
		roundBytes    = 2048 // of one replica's record
	)
	all, plan, sites := o.all(), o.schedule(), int64(o.Params.Sites())
	overhead := float64(setupSweeps*sites) * float64(1+plan.rounds*plan.samples)
	var live int64 // one cell side runs at a time
	for _, q := range o.Qs {
		live = max(live, o.bytes(append(o.at(q), all[0])))
	}
	records := int64(o.Replicas*plan.rounds*(len(o.Qs)+len(o.Methods))) * roundBytes
	return Work{
		Params: all,
		Steps:  float64(len(all)*o.Replicas) * (float64(o.Steps) + overhead),
		Bytes:  live + records + sites*(4*analysisBytes+int64(len(all))),
	}
}

// A schedule cuts a run into rounds, after each of which there is a result, and
// each round into samples.
type schedule struct {
	steps           int64
	rounds, samples int
}

// schedule spaces samples far enough apart that measuring costs less than stepping.
func (o CompareOptions) schedule() schedule {
	affordable := o.Steps / max(25*int64(o.Params.Sites()), 2000)
	rounds := min(max(affordable/4*4, 8), 48) // whole quarters, for the test of drift
	return schedule{o.Steps, int(rounds), int(min(max(affordable/rounds, 1), 100))}
}

// stepsAt is the step count when so many samples have been taken.
func (s schedule) stepsAt(samples int) int64 {
	return s.steps * int64(samples) / int64(s.rounds*s.samples)
}
