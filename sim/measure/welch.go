package measure

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/stat"
	"gonum.org/v1/gonum/stat/distuv"
)

// Verdict says whether an observable agrees with its reference.
type Verdict string

// The verdicts, from the 95% interval of the difference.
const (
	Differs     Verdict = "differs"      // the interval excludes zero
	WithinNoise Verdict = "within-noise" // it includes zero, and is narrower than the tolerance
	Undecided   Verdict = "undecided"    // it includes zero but is wide, or there is none
)

// roundingError is the relative difference that summing in another order can make.
const roundingError = 1e-12

// Comparison sets the mean of one group of replicas against that of another.
type Comparison struct {
	// Value and Reference are nil for a group with no replicas, or no finite mean.
	Value     *float64 `json:"value"`
	Reference *float64 `json:"reference"`
	// Stderr and HalfWidth, the latter of the 95% interval, are those of the
	// difference. They are nil unless [Replicas] gives both groups an error.
	Stderr    *float64 `json:"stderr"`
	HalfWidth *float64 `json:"half_width"`
	Verdict   Verdict  `json:"verdict"`
}

// Replicas gives the mean of independent values, 0 if there are none, and its
// standard error, nil if there are fewer than two or their variance is not finite.
func Replicas(values []float64) (mean float64, stderr *float64) {
	switch {
	case len(values) == 0:
		return 0, nil
	case len(values) == 1:
		return values[0], nil
	case isConstant(values):
		return values[0], new(0.0)
	}
	mean, variance := stat.MeanVariance(values, nil)
	if !isFinite(variance) {
		return mean, nil
	}
	return mean, new(math.Sqrt(max(0, variance) / float64(len(values))))
}

func isConstant(values []float64) bool {
	return slices.Min(values) == slices.Max(values) && isFinite(values[0])
}

// Welch compares two groups of independent replicas without assuming that they
// scatter alike. tolerance is a fraction of the reference, such as 0.05.
func Welch(values, reference []float64, tolerance float64) Comparison {
	c := Comparison{Verdict: Undecided}
	mean, stderr := Replicas(values)
	referenceMean, referenceStderr := Replicas(reference)
	if len(values) > 0 && isFinite(mean) {
		c.Value = &mean
	}
	if len(reference) > 0 && isFinite(referenceMean) {
		c.Reference = &referenceMean
	}
	if stderr == nil || referenceStderr == nil {
		return c
	}
	combined, halfWidth := math.Hypot(*stderr, *referenceStderr), 0.0
	if combined > 0 {
		a, b := *stderr/combined, *referenceStderr/combined
		freedom := 1 / (a*a*a*a/float64(len(values)-1) + b*b*b*b/float64(len(reference)-1))
		halfWidth = combined * distuv.StudentsT{Sigma: 1, Nu: freedom}.Quantile(0.975)
	}
	c.Stderr, c.HalfWidth = &combined, &halfWidth
	scale := math.Abs(referenceMean)
	switch {
	case math.Abs(mean-referenceMean) > halfWidth+roundingError*scale:
		c.Verdict = Differs
	case halfWidth <= tolerance*scale:
		c.Verdict = WithinNoise
	}
	return c
}
