package exact_test

import (
	"fmt"
	"math"
	"testing"

	"github.com/nanopattern/nanopattern/sim"
	"github.com/nanopattern/nanopattern/sim/exact"
	"github.com/nanopattern/nanopattern/sim/measure"
	"github.com/nanopattern/nanopattern/sim/study"
)

// errorBars is how many standard errors a mean may be off. The errors are
// themselves estimates, so the hundred or so checks here together fail about one
// random sequence in a thousand.
const errorBars = 4.75

func sampled(t *testing.T, settings string, steps int64) study.Means {
	t.Helper()
	run := must(sim.New(params(settings)))
	return must(study.Sample(t.Context(), run, study.SampleOptions{Steps: steps, BurnIn: steps / 50})).Mean
}

// agrees also bounds the error bar, since a wide one would agree with anything.
func agrees(t *testing.T, what string, got *measure.Mean, want, widest float64) {
	t.Helper()
	t.Logf("%s %.6f ± %.6f, exact %.6f", what, got.Value, *got.Stderr, want)
	near(t, what, got.Value, want, errorBars**got.Stderr+1e-12)
	if *got.Stderr > widest {
		t.Errorf("%s has standard error %.2g, want at most %.2g", what, *got.Stderr, widest)
	}
}

func TestSamplersReachKnownMeans(t *testing.T) {
	for _, k := range knownValues(t, "means") {
		t.Run(k.settings(), func(t *testing.T) {
			t.Parallel()
			steps := int64(1e7)
			if k.Params["potential"] == "kac" { // two phases, and rare jumps between them
				steps = 3e7
			}
			got := sampled(t, k.settings(), steps)
			agrees(t, "energy", got.Energy, k.Energy, 0.01*math.Abs(k.Energy))
			agrees(t, "coverage", got.Coverage, k.Coverage, 0.005)
		})
	}
}

// These go beyond the listed means: local moves, more levels, odd sides, a table.
func TestSamplersReachEnumeratedMeans(t *testing.T) {
	for _, settings := range []string{
		"size=4 q=2 dynamics=hop method=cgmc",
		"size=4 q=2 dynamics=cell strategy=splitting split=1.5",
		"size=4 levels=4,2 move-cell=2 method=multilevel strategy=approximate",
		"size=4 levels=4,2 dynamics=hop method=multilevel correction-cutoff=1",
		"size=15 dim=1 q=3 dynamics=cell method=cgmc",
		"size=15 dim=1 q=5 dynamics=hop correction-cutoff=2",
		"size=18 dim=1 levels=6,3 dynamics=global method=multilevel potential=morse-exp field=2",
		"size=4 q=2 dynamics=flip field=0.3 beta=1 potential=custom table=1:0.6,2.5:-0.4 strategy=approximate",
		"size=4 q=2 dynamics=flip field=-1 beta=1 potential=kac j0=-3",
	} {
		t.Run(settings, func(t *testing.T) {
			t.Parallel()
			settings = "ra=1.3 rr=2.5 chi=0.3 beta=4 coverage=0.375 " + settings
			want, got := must(exact.Means(params(settings))), sampled(t, settings, 4e6)
			agrees(t, "energy", got.Energy, want.Energy, 0.003)
			agrees(t, "coverage", got.Coverage, want.Coverage, 0.002)
		})
	}
}

// The square-lattice Ising model at its critical point. The energies are those
// of the Todo group's "exact" repository, plus 2 for the lattice-gas form.
func TestMetropolisReachesPublishedIsingEnergies(t *testing.T) {
	for size, energy := range map[int]float64{8: 0.5084109, 16: 0.5469351} {
		t.Run(fmt.Sprint("size ", size), func(t *testing.T) {
			t.Parallel()
			settings := fmt.Sprintf("potential=ising-cw k=4 j0=0 field=8 beta=0.44068679351 dynamics=flip method=mh size=%d", size)
			agrees(t, "energy", sampled(t, settings, 5e7).Energy, energy, 0.004)
		})
	}
}
