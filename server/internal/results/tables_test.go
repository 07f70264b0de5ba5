package results

import (
	"testing"

	"github.com/nanopattern/nanopattern/sim"
	"github.com/nanopattern/nanopattern/sim/measure"
	"github.com/nanopattern/nanopattern/sim/study"
)

// People's scripts read these columns, so they may gain company but never change.
func TestTablesKeepTheirColumns(t *testing.T) {
	entrant := study.Entrant{Method: sim.CGMC, Q: 8, Dynamics: sim.Cell, MoveCell: 4}
	comparison := study.Comparison{
		Params: sim.Params{Seed: 7}, Replicas: 2, Tolerance: 0.05, Why: study.Why{Grids: []study.Grid{{Q: 8, Epsilon: 39}}},
		Rows: []study.Row{{
			Outcome: study.Outcome{Entrant: entrant, Steps: 100, Cost: study.Timing{Nanoseconds: 5, Relative: 0.5}},
			Observables: map[string]study.Observable{study.Wavelength: {
				Comparison: measure.Comparison{Value: new(33.0), Reference: new(30.0), Stderr: new(0.3), HalfWidth: new(0.6), Verdict: measure.Differs},
				Error:      new(0.1), ErrorStderr: new(0.01), Cause: study.Coarsening,
			}},
			Curves: map[string]study.Curve{study.Histogram: {
				X: []float64{1}, Value: []float64{2}, Stderr: []float64{3}, Reference: []float64{4}, ReferenceStderr: []float64{5},
			}},
		}},
	}
	loops := study.Loops{Params: sim.Params{Seed: 7}, Replicas: 2, Sweeps: 200, Rows: []study.Loop{{
		Entrant: study.Entrant{Method: sim.TwoLevel, Strategy: sim.Splitting, Q: 4, Exact: true, Dynamics: sim.Flip}, Distance: 0.3,
		Down: study.Branch{
			Isotherm: study.Isotherm{Field: []float64{6}, Coverage: []float64{0.25}},
			Stderr:   []float64{0.01}, Acceptance: []float64{0.5}, FineAcceptance: []*float64{nil},
		},
	}}}
	const common = "method,strategy,q,exact,dynamics,move-cell,replicas,seed,"
	for got, want := range map[string]string{
		VerdictsCSV(comparison): "steps,observable,value,reference,stderr,half_width,error,error_stderr,tolerance,verdict,cause," +
			"drifting,ns_per_step,relative_cost,epsilon,information_loss\n" +
			"cgmc,,8,false,cell,4,2,7,100,wavelength,33,30,0.3,0.6,0.1,0.01,0.05,differs,coarsening,false,5,0.5,39,\n",
		CurvesCSV(comparison): "steps,curve,x,value,stderr,reference,reference_stderr\ncgmc,,8,false,cell,4,2,7,100,histogram,1,2,3,4,5\n",
		LoopsCSV(loops): "reference,sweeps,branch,field,coverage,stderr,acceptance,fine_acceptance,distance,relative_cost\n" +
			"two-level,splitting,4,true,flip,,2,7,false,200,down,6,0.25,0.01,0.5,,0.3,0\n",
	} {
		if got != common+want {
			t.Errorf("got\n%swant\n%s", got, common+want)
		}
	}
}
