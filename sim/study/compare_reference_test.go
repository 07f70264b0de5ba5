//go:build reference

package study

import (
	"math"
	"strings"
	"testing"

	"github.com/nanopattern/nanopattern/sim/measure"
)

// The expected figures come from an independent implementation in C.

func logComparison(t *testing.T, c Comparison) {
	t.Helper()
	t.Log(c.Summary, c.Notes)
	for _, row := range c.Rows {
		o := row.Observables[c.Headline]
		t.Logf("%s: %s %.2f against %.2f ± %.2f, %s", row.Label, c.Headline, *o.Value, *o.Reference, *o.Stderr, o.Verdict)
	}
}

func TestReferenceStripesVerdict(t *testing.T) {
	c := compare(t, compareOptions(t, "preset=stripes seed=1", "steps=5e7"))
	logComparison(t, c)
	coarse, staged := c.Rows[0].Observables[Wavelength], c.Rows[1].Observables[Wavelength]
	if coarse.Cause != Coarsening || math.Abs(*coarse.Value/34.35-1) > 0.04 || math.Abs(*coarse.Reference/30.4-1) > 0.04 {
		t.Error("CGMC's wavelength should differ, at about 34 against 30")
	}
	if math.Abs(*staged.Error) > 0.03+2**staged.ErrorStderr || staged.Cause == Coarsening {
		t.Error("two-level's wavelength should be within about 3%, with no coarsening error")
	}
}

func TestReferenceInvertedDiscsHaveNotConverged(t *testing.T) {
	c := compare(t, compareOptions(t, "preset=inverted-discs seed=1", "steps=5e7"))
	logComparison(t, c)
	if o := c.Rows[1].Observables[DiscDiameter]; o.Verdict != measure.Differs || !strings.Contains(c.Summary, "two-level is exact but has not converged") {
		t.Error("two-level's holes should lag behind")
	}
	if !c.Reference.Drifting {
		t.Error("the holes are still growing")
	}
}

func TestReferenceCalibration(t *testing.T) {
	checkCalibration(t, compareOptions(t, smallDiscs, "steps=50000"), 1000,
		Wavelength, DiscDiameter, CoarseEnergy, Histogram, StructureFactor)
	checkCalibration(t, compareOptions(t, "preset=kac size=32 j0=2 field=1", "steps=4000"), 2000,
		Coverage, CoarseEnergy, Histogram, StructureFactor)
}

func TestReferenceIsingLoop(t *testing.T) {
	loops := hysteresis(t, hysteresisOptions(t, "preset=ising-cw seed=1", "methods=two-level"))
	t.Log(loops.Summary)
	for _, loop := range []Loop{loops.Reference, loops.Rows[0]} {
		if falls, returns := *loop.Up.Crossing, *loop.Down.Crossing; math.Abs(falls-5.8) > 0.15 || math.Abs(returns-3.2) > 0.15 {
			t.Errorf("%s turns at %.2f and %.2f, want 5.8 and 3.2", loop.Label, falls, returns)
		}
	}
}

func TestReferenceKacLoops(t *testing.T) {
	loops := hysteresis(t, hysteresisOptions(t, "preset=kac seed=1", "methods=cgmc,approximate qs=8,64"))
	t.Log(loops.Summary)
	for i, want := range [][2]float64{{0.03, 0.03}, {0.01, 0.01}, {0.8, 1.2}, {0.2, 0.7}} {
		row := loops.Rows[i]
		slack := 0.005 + 2**row.Noise // the figures are rounded
		t.Logf("%s at q=%d: %.3f, noise %.3f", row.Label, row.Q, row.Distance, *row.Noise)
		if row.Distance < want[0]-slack || row.Distance > want[1]+slack {
			t.Errorf("want %v", want)
		}
	}
	if loops.Rows[3].Distance >= loops.Rows[2].Distance {
		t.Error("at q=64, approximate should be nearer Metropolis than CGMC is")
	}
}
