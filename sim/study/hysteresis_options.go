package study

import (
	"math"

	"github.com/nanopattern/nanopattern/sim"
)

// maxFields is the most fields on one branch.
const maxFields = 1001

// HysteresisOptions defines a set of loops. Start from [NewHysteresisOptions].
type HysteresisOptions struct {
	Lineup
	// The field climbs from FieldMin by FieldStep as far as FieldMax, then comes back.
	FieldMin, FieldMax, FieldStep float64
	// Sweeps is the stay at each field. Coverage is averaged over its later half.
	Sweeps int
	// PictureSites, if above zero, keeps up to so many sites of each method at each field, in [Branch.Lattices].
	PictureSites int
	Pool         Pool
	// Progress, unless nil, gets the loops after each field, on the caller's goroutine. It may keep them.
	Progress func(Loops)
}

// NewHysteresisOptions sets CGMC and two-level against Metropolis under flip
// moves. The fields are the paper's, 0 to 6, unless the loop of p lies elsewhere.
func NewHysteresisOptions(p sim.Params) HysteresisOptions {
	p.Dynamics = sim.Flip
	o := HysteresisOptions{Lineup: newLineup(p, 8), FieldMax: 6, FieldStep: 0.1, Sweeps: 200}
	if p.Validate() != nil {
		return o // Hysteresis will name the fault
	}
	if p.Sites() > 1024 {
		o.Replicas = 3 // a large lattice averages itself
	}
	if p.Potential == sim.Kac {
		o.FieldStep = 0.2
	}
	// Particles and holes change places at half the total coupling.
	total := p.J0
	if p.Potential != sim.Kac { // whose sum is known, and slow to take
		total = p.Coupling().Transform(0, 0)
	}
	if centre := total / 2; centre < 1 || centre > 5 {
		reach := min(math.Ceil(max(3, math.Abs(centre))), 1e5)
		centre = math.Round(max(min(centre, 1e5), -1e5))
		o.FieldMin, o.FieldMax, o.FieldStep = centre-reach, centre+reach, reach/20
	}
	return o
}

// With returns o changed by values, which maps the names of [HysteresisSpecs] to
// text. The error is a [*sim.ParamError].
func (o HysteresisOptions) With(values map[string]string) (HysteresisOptions, error) {
	if err := o.table().read(values); err != nil {
		return o, err
	}
	err := o.validate()
	return o, err
}

// Values returns every option as text that [HysteresisOptions.With] reads back.
func (o HysteresisOptions) Values() map[string]string { return o.table().values() }

func (o *HysteresisOptions) validate() error {
	if err := o.Lineup.validate(o.table()); err != nil {
		return err
	}
	span := o.FieldMax - o.FieldMin
	switch {
	case o.Params.Dynamics != sim.Flip:
		return refuseOption("dynamics", "must be flip for hysteresis, since %s moves conserve the coverage", o.Params.Dynamics)
	case span <= 0:
		return refuseOption("field-max", "must be above field-min, %g, not %g", o.FieldMin, o.FieldMax)
	case !(o.intervals() >= 1 && o.intervals() < maxFields):
		return refuseOption("field-step", "must be from %g to %g for fields from %g to %g, not %g",
			span/(maxFields-1), span, o.FieldMin, o.FieldMax, o.FieldStep)
	}
	return nil
}

// intervals allows for rounding, by which 0.3/0.1 is less than 3.
func (o HysteresisOptions) intervals() float64 {
	return math.Floor((o.FieldMax-o.FieldMin)/o.FieldStep + 1e-9)
}

// fields lists one branch, upwards.
func (o HysteresisOptions) fields() []float64 {
	fields := make([]float64, int(o.intervals())+1)
	digits := math.Pow10(9 - int(math.Log10(max(o.FieldStep, 1e-9))))
	for i := range fields {
		fields[i] = min(math.Round((o.FieldMin+float64(i)*o.FieldStep)*digits)/digits, o.FieldMax)
	}
	return fields
}

// Work estimates what the options will take. It is zero unless they are valid.
func (o HysteresisOptions) Work() Work {
	if o.validate() != nil {
		return Work{}
	}
	const visitBytes = 64 // of one replica's record of one field, and the results made from it
	all, visits := o.all(), 2*(o.intervals()+1)
	runs := float64(len(all) * o.Replicas)
	return Work{
		Params: all,
		Steps:  runs * float64(o.Params.Sites()) * (visits*float64(o.Sweeps) + setupSweeps),
		Bytes:  o.bytes(all) + int64(runs*visits*visitBytes) + int64(float64(len(all)*min(max(o.PictureSites, 0), o.Params.Sites()))*visits),
	}
}
