package study

import (
	"slices"
	"time"

	"github.com/nanopattern/nanopattern/sim"
)

// seriesLimit bounds the points and bins held, however long the run.
const seriesLimit = 4096

// A Sampler does what [Sample] does, a piece at a time, so that its caller can save the run on
// the way. When samples fall depends on the step count alone, never on the pieces or the clock,
// so a seed always gives the same means. Only the Sampler may advance or change its run.
type Sampler struct {
	run    *sim.Run
	record sampleRecord
	before sim.Tally // the run's own, when this Sampler took it over
	spent  time.Duration
}

// NewSampler starts to sample a run. It does not call o.Progress.
func NewSampler(run *sim.Run, o SampleOptions) (*Sampler, error) {
	if err := o.validate(); err != nil {
		return nil, err
	}
	s := &Sampler{run: run, before: run.Tally()}
	s.record = sampleRecord{
		First: run.Steps(), Steps: o.Steps, BurnIn: o.BurnIn, Tally: s.before.Since(s.before),
		Interval: s.interval(o.Steps - o.BurnIn), Spacing: s.interval(o.Steps),
	}
	s.observe()
	return s, nil
}

// Options returns the length that the Sampler was started with.
func (s *Sampler) Options() SampleOptions {
	return SampleOptions{Steps: s.record.Steps, BurnIn: s.record.BurnIn}
}

// Done counts the steps of that length that have been made.
func (s *Sampler) Done() int64 { return s.run.Steps() - s.record.First }

// AdvanceUntil is like [sim.Run.AdvanceUntil], but makes no more steps than are left.
func (s *Sampler) AdvanceUntil(steps int64, deadline time.Time) {
	started := time.Now()
	defer func() { s.spent += time.Since(started) }()
	for end := s.Done() + min(steps, s.record.Steps-s.Done()); s.Done() < end; {
		wanted := min(end, s.nextReading()) - s.Done()
		if s.run.AdvanceUntil(wanted, deadline) < wanted {
			return
		}
		if s.observe(); time.Now().After(deadline) {
			return
		}
	}
}

// nextReading is the number of steps done at which observe next has something to do.
func (s *Sampler) nextReading() int64 {
	r := &s.record
	next := min(r.nextPoint(), r.nextSample())
	if s.Done() < r.BurnIn {
		return min(next, r.BurnIn)
	}
	return next
}

// observe records whatever is due at the present step.
func (s *Sampler) observe() {
	r, done := &s.record, s.Done()
	if done == r.BurnIn {
		r.AppliedInBurnIn = s.tally().Applied
	}
	if done != r.nextPoint() && done != r.nextSample() {
		return
	}
	point := s.read()
	if done == r.nextSample() {
		r.Energy.add(point.Energy)
		r.Coverage.add(point.Coverage)
	}
	if done == r.nextPoint() {
		r.addPoint(point)
	}
}

func (s *Sampler) read() SeriesPoint {
	return SeriesPoint{s.run.Steps(), s.run.Energy(), s.run.Coverage()}
}

// interval spaces the samples of a stretch of steps: one a sweep, but more in a
// short stretch, and never so many that reading costs a noticeable share.
func (s *Sampler) interval(steps int64) int64 {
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

// Series is [Summary.Series] up to the present state.
func (s *Sampler) Series() []SeriesPoint {
	series := slices.Clone(s.record.Series)
	if series[len(series)-1].Steps != s.run.Steps() {
		series = append(series, s.read())
	}
	return series
}

// tally counts all the steps done, with those before the Sampler was saved and resumed.
func (s *Sampler) tally() sim.Tally {
	t, earlier := s.run.Tally().Since(s.before), s.record.Tally
	t.Steps, t.Applied, t.Operations = t.Steps+earlier.Steps, t.Applied+earlier.Applied, t.Operations+earlier.Operations
	for i, stage := range earlier.Stages {
		t.Stages[i].Reached += stage.Reached
		t.Stages[i].Passed += stage.Passed
	}
	return t
}
