package results

import (
	"fmt"

	"github.com/nanopattern/nanopattern/sim"
	"github.com/nanopattern/nanopattern/sim/study"
)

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
