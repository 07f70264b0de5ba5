package study

import "github.com/nanopattern/nanopattern/sim/measure"

// binnedSeries holds any number of samples as the sums of a bounded number of
// equal bins. Sums are taken about the first sample, so a constant stays exact.
type binnedSeries struct {
	Origin, Sum, Squares float64
	Samples              int64

	Bins     []float64
	Doubling uint8 // a bin holds 2^Doubling samples
	Open     float64
}

func (b *binnedSeries) add(value float64) {
	if b.Samples == 0 {
		b.Origin = value
	}
	value -= b.Origin
	b.Samples, b.Sum, b.Squares, b.Open = b.Samples+1, b.Sum+value, b.Squares+value*value, b.Open+value
	if b.Samples&(1<<b.Doubling-1) != 0 {
		return
	}
	b.Bins, b.Open = append(b.Bins, b.Open), 0
	if len(b.Bins) == seriesLimit {
		for i := range seriesLimit / 2 {
			b.Bins[i] = b.Bins[2*i] + b.Bins[2*i+1]
		}
		b.Bins, b.Doubling = b.Bins[:seriesLimit/2], b.Doubling+1
	}
}

// mean is nil without samples. spacing is the time between samples, in the unit
// that Tau should have.
func (b *binnedSeries) mean(spacing float64) *measure.Mean {
	if b.Samples == 0 {
		return nil
	}
	m, n, width := measure.Average(b.Bins), float64(b.Samples), float64(int64(1)<<b.Doubling)
	m.Value, m.Tau = b.Origin+b.Sum/n, nil
	if m.Stderr == nil {
		return &m
	}
	*m.Stderr /= width
	// τ compares the error with that of independent samples, not of independent bins.
	if variance := (b.Squares - b.Sum*b.Sum/n) / (n - 1); variance > 0 {
		m.Tau = new(*m.Stderr * *m.Stderr * n / (2 * variance) * spacing)
	}
	return &m
}
