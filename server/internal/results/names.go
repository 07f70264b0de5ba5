package results

import (
	"fmt"

	"github.com/nanopattern/nanopattern/sim"
	"github.com/nanopattern/nanopattern/sim/study"
)

// Name gives a method's label, and says whether it is exact.
func Name(e study.Entrant) string {
	switch {
	case e.Method == sim.Metropolis:
		return e.Label + " (exact)"
	case e.Strategy == sim.Approximate: // as its label says
		return fmt.Sprintf("%s, q=%d", e.Label, e.Q)
	case e.Exact:
		return fmt.Sprintf("%s, q=%d (exact)", e.Label, e.Q)
	}
	return fmt.Sprintf("%s, q=%d (approximate)", e.Label, e.Q)
}

// LevelNames names a method's stages, coarse to fine. A coarse stage may have cells of one site too.
func LevelNames(method sim.Method, a study.Acceptance) []string {
	names := make([]string, len(a.Cells))
	for i, cell := range a.Cells {
		names[i] = fmt.Sprintf("q=%d", cell)
		if i == len(names)-1 && method != sim.CGMC {
			names[i] = "fine"
		}
	}
	return names
}
