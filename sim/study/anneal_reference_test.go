//go:build reference

package study

import (
	"fmt"
	"math"
	"testing"
)

// annealedTable comes from an independent program in C, whose β rises linearly. Each
// entry is for 200 and for 1600 sweeps. The figures are for Metropolis, and CGMC at q = 2, 4 and 8.
var annealedTable = []struct {
	preset, observable string
	// replicas brings the standard error of a loss to about a third of its tolerance.
	replicas        int
	figures, losses [4][2]float64
}{
	{"stripes", Wavelength, 8,
		[4][2]float64{{30.7, 31.1}, {31.4, 31.8}, {34.3, 34.5}, {43.6, 43.1}},
		[4][2]float64{1: {0.008, 0.008}, {0.033, 0.033}, {0.076, 0.072}}},
	{"discs", DiscDiameter, 8,
		[4][2]float64{{19.5, 20.7}, {19.6, 20.9}, {22.6, 23.9}, {30, 35.5}},
		[4][2]float64{1: {0.008, 0.009}, {0.036, 0.037}, {0.086, 0.077}}},
	{"inverted-discs", DiscDiameter, 32,
		[4][2]float64{{19.6, 30.4}, {19.4, 32}, {22.7, 37}, {26, 46}},
		[4][2]float64{1: {0.007, 0.008}, {0.037, 0.027}, {0.097, 0.106}}},
}

func TestReferenceAnnealedTable(t *testing.T) {
	for _, want := range annealedTable {
		for length, sweeps := range []int{200, 1600} {
			t.Run(fmt.Sprint(want.preset, "/", sweeps), func(t *testing.T) {
				a := annealed(t, "seed=1 preset="+want.preset, fmt.Sprint("methods=cgmc qs=2,4,8 anneal-sweeps=", sweeps, " replicas=", want.replicas))
				t.Log(a.Summary, a.Onset)
				for i, row := range a.Rows {
					o, loss, wantLoss := row.Observables[want.observable], row.InformationLoss, want.losses[i+1][length]
					t.Logf("q=%d: loss %.4f ± %.4f, expected %.3f", row.Q, loss.Value, loss.Stderr, wantLoss)
					if math.Abs(loss.Value-wantLoss) > 0.002+0.08*wantLoss {
						t.Errorf("q=%d: the loss is too far off", row.Q)
					}
					if !o.measured() {
						t.Errorf("q=%d: there is no %s", row.Q, want.observable)
						continue
					}
					figure, exact := want.figures[i+1][length], want.figures[0][length]
					t.Logf("q=%d: %.1f against %.1f ± %.1f, expected %.1f against %.1f", row.Q, *o.Value, *o.Reference, *o.Stderr, figure, exact)
					allowed, noise := []float64{0.03, 0.03, 0.06}[i], 0.0
					if want.observable == DiscDiameter {
						// A box holds few large discs, and each expected mean is of at most 8 runs.
						noise = 3 * *o.Stderr * math.Sqrt(1+float64(want.replicas)/8)
					}
					if math.Abs(*o.Value-figure) > allowed*figure+noise || math.Abs(*o.Reference-exact) > 0.03*exact+noise {
						t.Errorf("q=%d: the %s is too far off", row.Q, want.observable)
					}
					if settled := *o.Settled; want.preset == "stripes" && !settled || want.preset == "inverted-discs" && settled {
						t.Errorf("q=%d: settled is %t", row.Q, settled)
					}
				}
			})
		}
	}
}

func TestReferenceLossCoverage(t *testing.T) {
	for index := range exactLosses {
		checkLossCoverage(t, index, 100, "")
	}
}
