package study

import (
	"math"
	"testing"

	"gonum.org/v1/gonum/floats"
)

func TestEpsilonOfAGaussian(t *testing.T) {
	// ∫|∇J| is 2 j0 on a line and π^(3/2) ra j0 on a plane.
	for params, want := range map[string]float64{"dim=1": 2, "dim=2": math.Pow(math.Pi, 1.5) * 4.47} {
		why, err := explain(t.Context(), compareOptions(t, "size=64 chi=0 beta=0.2 "+params, "qs=4,8"))
		if err != nil {
			t.Fatal(err)
		}
		for _, grid := range why.Grids {
			if want := 0.2 * want * float64(grid.Q); math.Abs(grid.Epsilon/want-1) > 0.01 || grid.InformationLoss != nil {
				t.Errorf("%s: got %+v, want ε = %.3f", params, grid, want)
			}
		}
	}
}

func TestAMeanFieldLosesNothing(t *testing.T) {
	why := compare(t, compareOptions(t, "preset=ising-cw k=0 size=4 q=2", "steps=100 replicas=2")).Why
	grid := why.Grids[0]
	if grid.Epsilon != 0 || math.Abs(*grid.InformationLoss) > 1e-12 || why.Errors.RMS > 1e-9 || floats.Norm(why.Potential.Difference, 1) != 0 {
		t.Errorf("got %+v", why)
	}
}

func TestTheCutStepsAtCellEdges(t *testing.T) {
	// From the middle of a cell of 4, one site lies in the same cell and four in the next.
	cut := cutPotential(model(t, "potential=ising-cw dim=1 size=16 k=1 j0=0").Coupling(), 16, 4)
	if !floats.EqualApprox(cut.Coarse, []float64{0.5, 1.0 / 16, 1.0 / 16, 1.0 / 16, 1.0 / 16}, 1e-12) || cut.Difference[0] != 0.5 {
		t.Errorf("got %+v", cut)
	}
}

func TestErrorDensityIntegratesToOne(t *testing.T) {
	d := distributionOf([]float64{-3, 0, 0, 1, 2, 3})
	if area := floats.Sum(d.Density) * (d.X[1] - d.X[0]); math.Abs(area-1) > 1e-12 || d.Mean != 0.5 || math.Abs(d.RMS*d.RMS-23.0/6) > 1e-12 {
		t.Errorf("area %v, mean %v, rms %v", area, d.Mean, d.RMS)
	}
}
