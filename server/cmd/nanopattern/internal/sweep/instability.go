package sweep

import (
	"fmt"
	"math"

	"github.com/nanopattern/nanopattern/server/internal/figure"
	"github.com/nanopattern/nanopattern/server/internal/settings"
	"github.com/nanopattern/nanopattern/sim"
)

// instability returns the curve β Ĵ(k*) c(1−c) = 1, beyond which linear theory has the uniform
// state break up, in the places of the two scales. values are the panel's other parameters.
func instability(values map[string]string, x, y scale) []figure.Series {
	theory := linearTheory{values: values, peaks: map[string]float64{}}
	curve := figure.Series{Name: "linear instability, βĴc(1 − c) = 1", Color: 1}
	switch {
	case y.spec.Name == "beta" && y.numbers != nil:
		curve.X, curve.Y = theory.trace(x, y, criticalBeta)
	case x.spec.Name == "beta" && x.numbers != nil:
		curve.Y, curve.X = theory.trace(y, x, criticalBeta)
	case x.spec.Name == "coverage" && x.numbers != nil:
		for _, branch := range []float64{-1, 1} {
			ys, xs := theory.trace(y, x, func(p sim.Params, peak float64) float64 {
				return 0.5 + branch*math.Sqrt(0.25-1/(p.Beta*peak))
			})
			curve.X = append(append(curve.X, math.NaN()), xs...)
			curve.Y = append(append(curve.Y, math.NaN()), ys...)
		}
	}
	for i := range curve.X {
		if x.shows(curve.X[i]) && y.shows(curve.Y[i]) {
			return []figure.Series{curve}
		}
	}
	return nil
}

func criticalBeta(p sim.Params, peak float64) float64 {
	return 1 / (peak * p.Coverage * (1 - p.Coverage))
}

type linearTheory struct {
	values map[string]string
	peaks  map[string]float64 // Ĵ(k*) by potential
}

// trace walks along one scale, and solves for the value of the other. A NaN breaks the curve.
func (t linearTheory) trace(along, solved scale, solve func(p sim.Params, peak float64) float64) (alongs, solveds []float64) {
	const samples = 240
	for i := range samples + 1 {
		place, solution := float64(along.len()*i)/samples-0.5, math.NaN()
		along.set(t.values, place)
		// Under flip, coverage is a result and no longer the c of the formula.
		if params, err := settings.Parse(t.values); err == nil && params.Dynamics != sim.Flip {
			if peak := t.peak(params); peak > 0 {
				solution = solved.placeOf(solve(params, peak))
			}
		}
		alongs, solveds = append(alongs, place), append(solveds, solution)
	}
	return alongs, solveds
}

func (t linearTheory) peak(params sim.Params) float64 {
	params.Beta, params.Coverage = 0, 0
	key := fmt.Sprint(params)
	if _, known := t.peaks[key]; !known {
		_, t.peaks[key] = params.Coupling().Peak()
	}
	return t.peaks[key]
}
