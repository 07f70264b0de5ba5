package study

import (
	"context"
	"time"

	"github.com/nanopattern/nanopattern/sim"
	"github.com/nanopattern/nanopattern/sim/measure"
)

const (
	// seriesLimit bounds the points and bins held, however long the run.
	seriesLimit = 4096
	// progressPeriod is the time between reports of progress.
	progressPeriod = 50 * time.Millisecond
)

// sampler advances a run between samples. When samples fall depends on the step
// count alone, never on the clock, so a seed always gives the same means.
type sampler struct {
	run      *sim.Run
	first    int64
	progress func(done int64)

	series  []SeriesPoint
	spacing int64 // the fewest steps between points of series

	reportDue time.Time
}

func newSampler(run *sim.Run, progress func(int64)) *sampler {
	if progress == nil {
		progress = func(int64) {}
	}
	s := &sampler{run: run, first: run.Steps(), progress: progress, reportDue: time.Now().Add(progressPeriod)}
	s.series = []SeriesPoint{s.read()}
	return s
}

func (s *sampler) read() SeriesPoint {
	return SeriesPoint{s.run.Steps(), s.run.Energy(), s.run.Coverage()}
}

// interval spaces the samples of a stretch of steps: one a sweep, but more in a
// short stretch, and never so many that reading costs a noticeable share.
func (s *sampler) interval(steps int64) int64 {
	const fewestSteps = 256 // a reading costs about as much as ten steps
	p := s.run.Params()
	sweep := int64(p.Sites())
	longest, samples := sweep, int64(1024)
	if !p.Exact() && p.Method != sim.CGMC { // these keep no running H, so a reading costs a sweep
		longest, samples = 8*sweep, min(max(1<<21/sweep, 8), samples)
	}
	if sweep > 512*512 { // such a lattice can use threads, which wait for each other at every sample
		samples = min(samples, max(steps/sweep, 32))
	}
	return max(1, min(steps/samples, max(longest, fewestSteps)))
}

// advance takes steps, and passes equally spaced samples to observe, the last
// of them at the very end.
func (s *sampler) advance(ctx context.Context, steps int64, observe func(SeriesPoint)) error {
	interval := s.interval(steps)
	if err := s.take(ctx, steps%interval); err != nil {
		return err
	}
	for range steps / interval {
		if err := s.take(ctx, interval); err != nil {
			return err
		}
		point := s.read()
		s.record(point)
		observe(point)
	}
	return nil
}

// take makes so many steps, unless ctx ends first.
func (s *sampler) take(ctx context.Context, steps int64) error {
	for steps > 0 {
		if err := ctx.Err(); err != nil {
			return err
		}
		if steps -= s.run.AdvanceUntil(steps, s.reportDue); steps > 0 {
			s.progress(s.run.Steps() - s.first)
			s.reportDue = time.Now().Add(progressPeriod)
		}
	}
	return nil
}

// record keeps a point for the series, which is thinned whenever it is full.
func (s *sampler) record(point SeriesPoint) {
	if point.Steps-s.series[len(s.series)-1].Steps < s.spacing {
		return
	}
	if len(s.series) == seriesLimit {
		for i := range seriesLimit / 2 {
			s.series[i] = s.series[2*i]
		}
		s.series, s.spacing = s.series[:seriesLimit/2], (point.Steps-s.first)/(seriesLimit/2)
	}
	s.series = append(s.series, point)
}

// finish ends the series with the present state, and returns it.
func (s *sampler) finish() SeriesPoint {
	s.progress(s.run.Steps() - s.first)
	if s.series[len(s.series)-1].Steps != s.run.Steps() {
		s.series = append(s.series, s.read())
	}
	return s.series[len(s.series)-1]
}

// average takes steps and returns the means of their samples. With no steps,
// the present state is the only sample.
func (s *sampler) average(ctx context.Context, steps int64) (Means, error) {
	var energy, coverage binnedSeries
	observe := func(point SeriesPoint) {
		energy.add(point.Energy)
		coverage.add(point.Coverage)
	}
	if steps == 0 {
		observe(s.read())
	}
	err := s.advance(ctx, steps, observe)
	sweeps := float64(s.interval(steps)) / float64(s.run.Params().Sites())
	return Means{energy.mean(sweeps), coverage.mean(sweeps)}, err
}

// binnedSeries holds any number of samples as the sums of a bounded number of
// equal bins. Sums are taken about the first sample, so a constant stays exact.
type binnedSeries struct {
	origin, sum, squares float64
	samples              int64

	bins     []float64
	doubling int // a bin holds 2^doubling samples
	open     float64
}

func (b *binnedSeries) add(value float64) {
	if b.samples == 0 {
		b.origin = value
	}
	value -= b.origin
	b.samples, b.sum, b.squares, b.open = b.samples+1, b.sum+value, b.squares+value*value, b.open+value
	if b.samples&(1<<b.doubling-1) != 0 {
		return
	}
	b.bins, b.open = append(b.bins, b.open), 0
	if len(b.bins) == seriesLimit {
		for i := range seriesLimit / 2 {
			b.bins[i] = b.bins[2*i] + b.bins[2*i+1]
		}
		b.bins, b.doubling = b.bins[:seriesLimit/2], b.doubling+1
	}
}

// mean is nil without samples. spacing is the time between samples, in the unit
// that Tau should have.
func (b *binnedSeries) mean(spacing float64) *measure.Mean {
	if b.samples == 0 {
		return nil
	}
	m, n, width := measure.Average(b.bins), float64(b.samples), float64(int64(1)<<b.doubling)
	m.Value, m.Tau = b.origin+b.sum/n, nil
	if m.Stderr == nil {
		return &m
	}
	*m.Stderr /= width
	// τ compares the error with that of independent samples, not of independent bins.
	if variance := (b.squares - b.sum*b.sum/n) / (n - 1); variance > 0 {
		m.Tau = new(*m.Stderr * *m.Stderr * n / (2 * variance) * spacing)
	}
	return &m
}
