package sim

import (
	"github.com/nanopattern/nanopattern/sim/internal/field"
	"github.com/nanopattern/nanopattern/sim/potential"
)

// stage is one energy E_i of a method, without the terms that depend only on
// the number of particles.
type stage struct {
	field *field.Field
	side  int
	// extends says that E_i is E_{i−1} plus the field's energy, not the field's alone.
	extends bool

	change          int64  // of the field's energy, for the move being judged
	totalChange     int64  // of the field's energy, since the stage was built
	start           *int64 // the field's energy when the stage was built, once asked for
	reached, passed int64
}

// newStages lists a method's energies from coarsest to finest. The parameters are resolved.
func newStages(p Params, j *potential.Coupling, lattice Lattice) []stage {
	direct := p.Energy == Direct
	at := func(side int, j *potential.Coupling) stage {
		return stage{field: field.New(lattice.level(side), j.Coarsen(side), direct), side: side}
	}
	switch p.Method {
	case Metropolis:
		return []stage{at(1, j)}
	case CGMC:
		return []stage{at(p.Q, j)}
	}

	averaged := j
	if p.Strategy != Corrections {
		averaged = j.Long()
	}
	var stages []stage
	for _, side := range p.Cells() {
		stages = append(stages, at(side, averaged))
	}
	switch {
	case p.Exact():
		return append(stages, at(1, j))
	case p.Strategy == Approximate:
		return append(stages, stage{field: at(1, j.Short()).field, side: 1, extends: true})
	}
	finest := stages[len(stages)-1].side
	correction := field.NewCorrection(lattice.level(1), j, finest, p.CorrectionCutoff, direct)
	return append(stages, stage{field: correction, side: 1, extends: true})
}
