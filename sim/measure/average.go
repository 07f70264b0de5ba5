package measure

import (
	"math"

	"gonum.org/v1/gonum/stat"
)

const (
	// fewestBins bounds the bin length: with fewer bins the error bar is itself noise.
	fewestBins = 8
	// fewestTimes is the length, in autocorrelation times, of a trustworthy series.
	// Short series understate their τ, so this is generous.
	fewestTimes = 100
	// driftErrors is the slope, in standard errors, that counts as drift.
	driftErrors = 4
)

// Mean is the mean of a time series whose samples are correlated.
type Mean struct {
	Value float64 `json:"value"`
	// Stderr allows for autocorrelation. It is nil for a single sample.
	Stderr *float64 `json:"stderr"`
	// Tau is the integrated autocorrelation time ½ + Σ ρ(t), in samples: ½ for
	// independent ones. It is nil for a constant series.
	Tau *float64 `json:"tau"`
	// Drifting says that the series has a trend, so Value is not an equilibrium mean.
	Drifting bool `json:"drifting"`
	// Short says that the series spans too few Tau for Stderr to be trusted.
	Short bool `json:"too_short"`
}

// Average finds the mean of equally spaced samples and its standard error by
// binning. An empty series gives a zero Value, and is Short. So is a series
// whose variance is not finite, which has no Stderr or Tau.
func Average(series []float64) Mean {
	n := float64(len(series))
	switch {
	case len(series) == 0:
		return Mean{Short: true}
	case len(series) == 1:
		return Mean{Value: series[0], Short: true}
	case isConstant(series):
		return Mean{Value: series[0], Stderr: new(0.0)}
	}
	mean, variance := stat.MeanVariance(series, nil)
	if !isFinite(variance * n * n * n) { // the bins' sums of squares reach this
		return Mean{Value: mean, Short: true}
	}
	residuals := make([]float64, len(series))
	for i, value := range series {
		residuals[i] = value - mean
	}
	binned := binnedVariance(residuals)
	m := Mean{Value: mean, Stderr: new(math.Sqrt(binned / n)), Drifting: drifts(residuals)}
	if variance > 0 { // squares of tiny differences underflow
		m.Tau = new(binned / variance / 2)
		m.Short = n < fewestTimes*max(0.5, *m.Tau)
	}
	return m
}

// binnedVariance estimates n times the variance of the mean of a series whose
// mean has been removed. Bins overlap, which steadies the estimate. Their length
// b doubles until b³ > 2n(2τ)², where the bias from correlation between bins,
// about τ/b, falls below the estimate's own scatter, about √(b/n).
func binnedVariance(residuals []float64) float64 {
	n := len(residuals)
	sums := make([]float64, n+1)
	for i, r := range residuals {
		sums[i+1] = sums[i] + r
	}
	at := func(b int) float64 {
		var squares float64
		for i := b; i <= n; i++ {
			bin := sums[i] - sums[i-b]
			squares += bin * bin
		}
		return squares * float64(n) / (float64(b) * float64(n-b+1) * float64(n-b))
	}
	plain := at(1)
	estimate := plain
	for b := 2; b <= n/fewestBins && plain > 0; b *= 2 {
		estimate = at(b)
		if ratio := max(1, estimate/plain); math.Pow(float64(b), 3) > 2*float64(n)*ratio*ratio {
			break
		}
	}
	return estimate
}

// drifts tests the least-squares slope against the correlated noise about the
// line. It overwrites residuals.
func drifts(residuals []float64) bool {
	if len(residuals) < fewestBins {
		return false
	}
	middle := float64(len(residuals)-1) / 2
	var moment, spread float64
	for i, r := range residuals {
		t := float64(i) - middle
		moment += t * r
		spread += t * t
	}
	slope := moment / spread
	for i := range residuals {
		residuals[i] -= slope * (float64(i) - middle)
	}
	// An oscillation cancels within bins, but still tilts the line a little.
	noise := max(binnedVariance(residuals), stat.Variance(residuals, nil))
	return math.Abs(slope) > driftErrors*math.Sqrt(noise/spread)
}
