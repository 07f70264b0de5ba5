package study

import (
	"cmp"
	"slices"

	"github.com/nanopattern/nanopattern/sim"
)

// Schedule says how a comparison's runs get to their β.
type Schedule string

// The schedules.
const (
	Quench Schedule = "quench" // from noise at the final β, which shows what a run of so many steps gives
	Anneal Schedule = "anneal" // by slow cooling, which shows a method's own error
	Both   Schedule = "both"   // one and then the other
)

// CompareOptions defines a comparison. Start from [NewCompareOptions].
type CompareOptions struct {
	Lineup
	// Schedule is Quench if empty.
	Schedule Schedule
	// Steps is the length of every run of the quench. Its later half is measured.
	Steps int64
	// AnnealSweeps is the length of the slowest cooling. Zero is the default.
	AnnealSweeps int
	// Tolerance is the difference that does not matter, as a share of Metropolis's value.
	Tolerance float64
	Pool      Pool
	// Progress, unless nil, gets each partial result, on the caller's goroutine. It may keep it.
	Progress func(Comparison)
}

// NewCompareOptions sets CGMC and two-level against Metropolis at the cell side of p, in a quench.
func NewCompareOptions(p sim.Params) CompareOptions {
	return CompareOptions{Lineup: newLineup(p, 8), Steps: usualSteps(p), Tolerance: 0.05}.filledIn()
}

// usualSteps is 200 sweeps, or more on a lattice that is too small to average itself.
func usualSteps(p sim.Params) int64 { return max(200*int64(p.Sites()), 1e6) }

// filledIn gives the fields that may be left zero their defaults.
func (o CompareOptions) filledIn() CompareOptions {
	o.Schedule = cmp.Or(o.Schedule, Quench)
	o.AnnealSweeps = cmp.Or(o.AnnealSweeps, int(usualSteps(o.Params)/int64(max(o.Params.Sites(), 1))))
	return o
}

// With returns o changed by values, which maps the names of [CompareSpecs] to
// text. The error is a [*sim.ParamError].
func (o CompareOptions) With(values map[string]string) (CompareOptions, error) {
	o = o.filledIn()
	if err := o.table().read(values); err != nil {
		return o, err
	}
	err := o.validate()
	return o, err
}

// Values returns every option as text that [CompareOptions.With] reads back.
func (o CompareOptions) Values() map[string]string {
	o = o.filledIn()
	return o.table().values()
}

func (o *CompareOptions) validate() error {
	if o.Tolerance == 0 {
		return refuseOption("tolerance", "must be above 0 and at most 1, such as 0.05 or 5%%")
	}
	return o.Lineup.validate(o.table())
}

// Work estimates what the options will take. It is zero unless they are valid.
func (o CompareOptions) Work() Work {
	if o = o.filledIn(); o.validate() != nil {
		return Work{}
	}
	var quench, anneal Work
	if o.Schedule != Anneal {
		quench = o.quenchWork()
	}
	if o.Schedule != Quench {
		anneal = o.annealWork()
	}
	return Work{slices.Concat(quench.Params, anneal.Params), quench.Steps + anneal.Steps, quench.Bytes + anneal.Bytes}
}

func (o CompareOptions) quenchWork() Work {
	all, plan, sites := o.all(), o.roundPlan(), int64(o.Params.Sites())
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

// A roundPlan cuts a run of the quench into rounds, after each of which there is a result, and
// each round into samples.
type roundPlan struct {
	steps           int64
	rounds, samples int
}

// roundPlan spaces samples far enough apart that measuring costs less than stepping.
func (o CompareOptions) roundPlan() roundPlan {
	affordable := o.Steps / max(25*int64(o.Params.Sites()), 2000)
	rounds := min(max(affordable/4*4, 8), 48) // whole quarters, for the test of drift
	return roundPlan{o.Steps, int(rounds), int(min(max(affordable/rounds, 1), 100))}
}

// stepsAt is the step count when so many samples have been taken.
func (s roundPlan) stepsAt(samples int) int64 {
	return s.steps * int64(samples) / int64(s.rounds*s.samples)
}
