package study

import (
	"math"

	"github.com/nanopattern/nanopattern/sim"
)

const (
	maxFields = 1001 // on one branch
	maxSweeps = 1e7
)

// HysteresisOptions defines a set of loops. Start from [NewHysteresisOptions].
type HysteresisOptions struct {
	Lineup
	// The field climbs from FieldMin by FieldStep as far as FieldMax, then comes back.
	FieldMin, FieldMax, FieldStep float64
	// Sweeps is the stay at each field. Coverage is averaged over its later half.
	Sweeps int
	Pool   Pool
	// Progress, unless nil, gets the loops after each field, on the caller's goroutine. It may keep them.
	Progress func(Loops)
}

// NewHysteresisOptions sets CGMC and two-level against Metropolis under flip
// moves. The fields are the paper's, 0 to 6, unless the loop of p lies elsewhere.
// The parameters must be valid.
func NewHysteresisOptions(p sim.Params) HysteresisOptions {
	p.Dynamics = sim.Flip
	o := HysteresisOptions{Lineup: newLineup(p, 8), FieldMax: 6, FieldStep: 0.1, Sweeps: 200}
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

// With returns o changed by the text of the options methods, qs, replicas,
// sweeps, field-min, field-max and field-step. The error is a [*sim.ParamError].
func (o HysteresisOptions) With(values map[string]string) (HysteresisOptions, error) {
	s := o.settings()
	s["sweeps"] = setting(&o.Sweeps, parseWhole[int])
	s["field-min"] = setting(&o.FieldMin, sim.ParseNumber)
	s["field-max"] = setting(&o.FieldMax, sim.ParseNumber)
	s["field-step"] = setting(&o.FieldStep, sim.ParseNumber)
	if err := s.read(values); err != nil {
		return o, err
	}
	return o, o.validate()
}

func (o HysteresisOptions) validate() error {
	if err := o.Lineup.validate(1); err != nil {
		return err
	}
	for i, field := range []float64{o.FieldMin, o.FieldMax} {
		p := o.Params
		p.Field = field
		if err := p.Validate(); err != nil {
			return refuseOption([]string{"field-min", "field-max"}[i], "is out of range: %v", err)
		}
	}
	span := o.FieldMax - o.FieldMin
	switch {
	case o.Params.Dynamics != sim.Flip:
		return refuseOption("dynamics", "must be flip, since %s moves conserve the coverage", o.Params.Dynamics)
	case o.Sweeps < 1 || o.Sweeps > maxSweeps:
		return refuseOption("sweeps", "must be from 1 to %d, not %d", int(maxSweeps), o.Sweeps)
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

// Work estimates what valid options will take.
func (o HysteresisOptions) Work() Work {
	const visitBytes = 64 // of one replica's record of one field, and the results made from it
	all, visits := o.all(), 2*(o.intervals()+1)
	runs := float64(len(all) * o.Replicas)
	return Work{
		Params: all,
		Steps:  runs * float64(o.Params.Sites()) * (visits*float64(o.Sweeps) + setupSweeps),
		Bytes:  o.bytes(all) + int64(runs*visits*visitBytes),
	}
}
