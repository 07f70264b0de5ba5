package measure_test

import (
	"fmt"
	"testing"

	"github.com/nanopattern/nanopattern/sim"
	"github.com/nanopattern/nanopattern/sim/internal/simtest"
	"github.com/nanopattern/nanopattern/sim/measure"
)

// patternPresets are the presets that are named after their label.
var patternPresets = []measure.Pattern{measure.Stripes, measure.DiscPattern, measure.InvertedDiscs, measure.Disordered, measure.Separated}

func analyseAt(run *sim.Run, sweeps int) measure.Analysis {
	run.Advance(int64(sweeps*run.Params().Sites()) - run.Steps())
	return measure.AnalyseRun(run)
}

// The reference tests repeat this over sizes and seeds.
func TestPresetsGetTheirLabels(t *testing.T) {
	for _, want := range patternPresets {
		for _, method := range []string{"mh", "two-level", "multilevel", "cgmc"} {
			size := 160
			if want == measure.Separated {
				size = 64 // which has separated by then, and is not merely on its way
			}
			settings := fmt.Sprintf("preset=%s method=%s size=%d", want, method, size)
			t.Run(settings, func(t *testing.T) {
				t.Parallel()
				run := simtest.Run(t, settings)
				for _, sweeps := range []int{40, 100} {
					if got := analyseAt(run, sweeps).Pattern; got != want {
						t.Errorf("%s after %d sweeps", got, sweeps)
					}
				}
			})
		}
	}
}

func TestLabelsAwayFromThePresets(t *testing.T) {
	for settings, want := range map[string]measure.Pattern{
		"size=128 ra=1.5 rr=3.5 beta=2":                      measure.Stripes,
		"size=128 ra=1.5 rr=3.5 beta=3 coverage=0.25":        measure.DiscPattern,
		"size=128 beta=1 coverage=0.03":                      measure.DiscPattern,
		"size=128 preset=inverted-discs dynamics=hop":        measure.InvertedDiscs,
		"size=128 preset=ising-cw j0=0 k=4 field=8 beta=0.3": measure.Disordered,
		"size=128 preset=ising-cw":                           measure.Disordered,
	} {
		if got := analyseAt(simtest.Run(t, settings+" method=mh"), 100).Pattern; got != want {
			t.Errorf("%s: %s, want %s", settings, got, want)
		}
	}
}
