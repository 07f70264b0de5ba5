package live

import (
	"reflect"

	"github.com/nanopattern/nanopattern/server/internal/settings"
	"github.com/nanopattern/nanopattern/server/internal/wire"
	"github.com/nanopattern/nanopattern/sim"
)

const (
	curvePoints = 80
	// tailReach is how far the curve of a potential with no cut-off is drawn.
	tailReach = 32
)

// potentialSummary is what pages show of a potential. It is kept, since most changes leave it alone.
type potentialSummary struct {
	of     sim.Params
	curve  wire.Curve
	theory wire.Theory
	modes  modes
}

func (s *simulation) describe() wire.State {
	p := s.params
	s.potentialSummary.update(p)
	return wire.State{
		Epoch: s.epoch, Continues: s.continues, Values: p.Values(), Resolved: p.Resolved().Values(), Link: p.Changed(),
		Method: p.MethodNames().Label, Exact: p.Exact(), Reproducible: s.reproducible,
		Undo: s.history.past.last(), Redo: s.history.future.last(), Twin: s.wantsTwin,
		Curve: s.potentialSummary.curve, Theory: s.potentialSummary.theory, MaxSize: s.limits.MaxSize(p.Dim),
	}
}

func (pt *potentialSummary) update(p sim.Params) {
	// Whatever is not cleared here may shape the potential.
	of := settings.WithAutomaticSides(p)
	of.Beta, of.Coverage, of.Field, of.Seed = 0, 0, 0, 0
	if reflect.DeepEqual(of, pt.of) {
		return
	}
	coupling := p.Coupling()
	wavelength, height := coupling.Peak()
	*pt = potentialSummary{of: of, modes: modesOf(p, coupling, wavelength)}
	if pt.theory.Height = height; wavelength > 0 {
		pt.theory.Wavelength = &wavelength
	}

	from, to := 0.0, float64(coupling.Reach())
	switch p.Potential {
	case sim.Kac: // it has no value at 0
		from, to = 1, min(to, tailReach)
	case sim.IsingCW:
		from, to = 1, 5
	}
	to = max(to, from+1)
	for i := range curvePoints + 1 {
		r := from + (to-from)*float64(i)/curvePoints
		pt.curve.R = append(pt.curve.R, wire.Rounded(r))
		pt.curve.J = append(pt.curve.J, wire.Rounded(coupling.Profile(r)))
	}
}
