package study

import (
	"math"

	"github.com/nanopattern/nanopattern/sim"
	"github.com/nanopattern/nanopattern/sim/measure"
)

// A Cause says why an observable differs.
type Cause string

// The causes.
const (
	Coarsening   Cause = "coarsening"    // the method is approximate
	NotConverged Cause = "not-converged" // the method is exact, so more steps close the gap
	Chance       Cause = "chance"        // the method is Metropolis itself
)

// An Observable sets one figure against Metropolis's.
//
// A curve is cut into bands, and is judged by all of them: the intervals are
// widened so that 95% holds for the whole. Its figures are those of the Band
// with the largest gap, among those that differ if any does.
type Observable struct {
	measure.Comparison
	// Error is the difference, and ErrorStderr its standard error, as shares of
	// the size of the reference, or of a curve's tallest band. Both are nil if that is zero.
	Error       *float64 `json:"error"`
	ErrorStderr *float64 `json:"error_stderr"`
	// ErrorHalfWidth is the half-width of the 95% interval, and ErrorBound the largest
	// difference that it holds, as such shares. For a curve, each is the largest of any band.
	ErrorHalfWidth *float64 `json:"error_half_width"`
	ErrorBound     *float64 `json:"error_bound"`
	// HasFigure reports that the method or Metropolis has a value. The wavelength is listed even when neither has.
	HasFigure bool `json:"has_figure"`
	// WithinTolerance reports that the whole interval lies within the tolerance, whatever the verdict.
	WithinTolerance bool `json:"within_tolerance"`
	// Reading is the verdict for people: "agrees", "differs", "not converged" or "undecided". An exact
	// method agrees if its whole interval is within the tolerance, even where the verdict is that it differs.
	Reading string `json:"reading"`
	// Settled reports that the two slowest coolings of an annealed study agree on it. It is nil elsewhere.
	Settled *bool `json:"settled,omitempty"`
	// Cause is empty unless the verdict is that it differs.
	Cause Cause `json:"cause,omitempty"`
	// Band is a range of cell coverage, or of k in radians a site.
	Band []float64 `json:"band,omitempty"`
}

// A Curve is a mean over replicas, with its standard error, beside Metropolis's.
type Curve struct {
	X               []float64 `json:"x"`
	Value           []float64 `json:"value"`
	Stderr          []float64 `json:"stderr"`
	Reference       []float64 `json:"reference"`
	ReferenceStderr []float64 `json:"reference_stderr"`
}

// compareReadings sets the readings of a method with parameters p against those of Metropolis.
func compareReadings(p sim.Params, method, metropolis replicaReadings) (map[string]Observable, map[string]Curve) {
	observables := map[string]Observable{}
	both := func(k key) (values, reference [][]float64) { return method.means(k), metropolis.means(k) }
	keys := []key{{CoarseEnergy, p.Q}}
	for _, m := range measure.Measurements() {
		keys = append(keys, key{m.Name, 0})
	}
	for _, k := range keys {
		// Programs rely on the wavelength's key, so it stays even with no figures.
		if values, reference := both(k); len(values)+len(reference) > 0 || k.name == Wavelength {
			observables[k.name] = compareBands(1, values, reference, nil)
		}
	}

	values, reference := both(key{Histogram, p.Q})
	bins := len(values[0])
	edges := make([]float64, bins+1)
	for i := range edges {
		edges[i] = float64(i) / float64(bins)
	}
	observables[Histogram] = compareBands(bins, values, reference, edges)
	curves := map[string]Curve{Histogram: curveOf(values, reference, edges)}

	values, reference = both(key{StructureFactor, 0})
	observables[StructureFactor] = compareBands(len(values[0]), values, reference, radians(p, bandRatio))
	values, reference = both(key{radialCurve, 0})
	curves[StructureFactor] = curveOf(values, reference, radians(p, plotRatio))
	return observables, curves
}

func curveOf(values, reference [][]float64, edges []float64) Curve {
	var c Curve
	for i := range len(edges) - 1 {
		c.X = append(c.X, (edges[i]+edges[i+1])/2)
	}
	c.Value, c.Stderr = spread(values)
	c.Reference, c.ReferenceStderr = spread(reference)
	return c
}

// compareBands compares replicas' values in each band; a plain figure has one
// band and no edges. The verdict is final only if it is Differs.
func compareBands(bands int, values, reference [][]float64, edges []float64) Observable {
	var o Observable
	var largest, scale, widest, bound float64
	for band := range bands {
		c := measure.Welch(column(values, band), column(reference, band), 0)
		if c.Stderr == nil {
			return Observable{Comparison: c}
		}
		gap := math.Abs(*c.Value - *c.Reference)
		if bands > 1 {
			// Bonferroni's rule. The groups are equally large, so if they are alike the t test is exact.
			c.HalfWidth = new(*c.Stderr * studentQuantile(0.05/float64(bands), len(values)+len(reference)-2))
			if c.Verdict = measure.Undecided; gap > *c.HalfWidth+roundingError {
				c.Verdict = measure.Differs
			}
		}
		scale = max(scale, math.Abs(*c.Reference))
		widest, bound = max(widest, *c.HalfWidth), max(bound, gap+*c.HalfWidth)
		differs, differed := c.Verdict == measure.Differs, o.Verdict == measure.Differs
		if band == 0 || differs && !differed || differs == differed && gap > largest {
			o.Comparison, largest = c, gap
			if edges != nil {
				o.Band = edges[band : band+2]
			}
		}
	}
	if scale > 0 {
		o.Error, o.ErrorStderr = new((*o.Value-*o.Reference)/scale), new(*o.Stderr/scale)
		o.ErrorHalfWidth, o.ErrorBound = new(widest/scale), new(bound/scale)
	}
	return o
}
