package study

import (
	"encoding/json"
	"errors"
	"fmt"

	"github.com/nanopattern/nanopattern/sim"
)

const sampleRecordVersion = 1

// sampleRecord is all that a [Sampler] has measured. Its fields are a saved format.
type sampleRecord struct {
	Version int
	// First is the run's step count at the start. Steps and BurnIn count from there.
	First, Steps, BurnIn int64

	Tally           sim.Tally // up to the last resumption
	AppliedInBurnIn int64

	// Interval is the steps between samples of the means, and Spacing between points of Series.
	Interval, Spacing int64
	Energy, Coverage  binnedSeries
	Series            []SeriesPoint
}

// nextSample is the steps done at the next sample. The last falls on the very end, and is the
// only one if no steps follow the burn-in.
func (r *sampleRecord) nextSample() int64 {
	samples := max(1, (r.Steps-r.BurnIn)/r.Interval)
	return r.Steps - (samples-1-r.Energy.Samples)*r.Interval
}

func (r *sampleRecord) nextPoint() int64 { return int64(len(r.Series)) * r.Spacing }

// addPoint drops every other point when the series is full, which keeps it evenly spaced.
func (r *sampleRecord) addPoint(point SeriesPoint) {
	if len(r.Series) == seriesLimit {
		for i := range seriesLimit / 2 {
			r.Series[i] = r.Series[2*i]
		}
		r.Series, r.Spacing = r.Series[:seriesLimit/2], 2*r.Spacing
	}
	r.Series = append(r.Series, point)
}

// MarshalJSON saves what has been measured, for [ResumeSampler]. The run is saved apart.
func (s *Sampler) MarshalJSON() ([]byte, error) {
	record := s.record
	record.Version, record.Tally = sampleRecordVersion, s.tally()
	return json.Marshal(record)
}

// ResumeSampler goes on from the JSON of a [Sampler], with its run restored as it then was.
// The summary is that of a Sampler that never stopped, but for Seconds, which start again.
func ResumeSampler(run *sim.Run, saved []byte) (*Sampler, error) {
	s := &Sampler{run: run, before: run.Tally()}
	r := &s.record
	if err := json.Unmarshal(saved, r); err != nil {
		return nil, fmt.Errorf("the saved measurements cannot be read: %w", err)
	}
	if r.Version != sampleRecordVersion {
		return nil, fmt.Errorf("the saved measurements have format version %d, but this nanopattern reads version %d", r.Version, sampleRecordVersion)
	}
	within := func(n, least, most int64) bool { return least <= n && n <= most }
	done := s.Done()
	fits := s.Options().validate() == nil && within(done, 0, r.Steps) && r.Tally.Steps == done && len(r.Tally.Stages) == len(s.before.Stages) &&
		within(r.Interval, 1, max(r.Steps, 1)) && within(int64(len(r.Series)), 1, seriesLimit) && r.Spacing > 0 &&
		r.Energy.Samples == r.Coverage.Samples && r.nextPoint() > done && r.nextSample() > done
	if !fits {
		return nil, errors.New("the saved measurements are not those of this run at this step")
	}
	return s, nil
}
