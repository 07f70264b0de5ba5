package study

import (
	"context"
	"fmt"
	"time"

	"github.com/nanopattern/nanopattern/sim"
	"github.com/nanopattern/nanopattern/sim/internal/wording"
	"github.com/nanopattern/nanopattern/sim/measure"
)

// progressPeriod is the time between reports of progress.
const progressPeriod = 50 * time.Millisecond

// SampleOptions says how long [Sample] runs.
type SampleOptions struct {
	// Steps is the number of new steps. The first BurnIn of them are left out of the means.
	Steps, BurnIn int64
	// Progress, if set, is told the new steps done so far, about 20 times a
	// second and once at the end, on the goroutine that called Sample.
	Progress func(done int64)
}

func (o SampleOptions) validate() error {
	if o.Steps < 0 {
		return fmt.Errorf("steps must be 0 or more, not %d", o.Steps)
	}
	if o.BurnIn < 0 || o.BurnIn > o.Steps {
		return fmt.Errorf("burn-in is part of the steps, so it must be from 0 to %d, not %d", o.Steps, o.BurnIn)
	}
	return nil
}

// Summary describes a stretch of one run.
type Summary struct {
	// Params has its automatic values filled in.
	Params sim.Params `json:"params"`
	Exact  bool       `json:"exact"`
	// Steps is the run's total, with those it had before.
	Steps       int64   `json:"steps"`
	BurnIn      int64   `json:"burn_in"`
	Seconds     float64 `json:"seconds"`
	Interrupted bool    `json:"interrupted"`
	// Operations counts the terms summed, and is nil unless energy is direct.
	Operations *int64     `json:"operations"`
	Acceptance Acceptance `json:"acceptance"`
	Mean       Means      `json:"mean"`
	Final      Final      `json:"final"`
	// Warnings says in plain words why the means should not be trusted.
	Warnings []string `json:"warnings"`
	// Series runs from the first state to the last in at most 4097 points, evenly spaced but for the last.
	Series []SeriesPoint `json:"-"`
}

// Acceptance covers all the new steps, burn-in included.
type Acceptance struct {
	// Overall is the moves applied per step.
	Overall *float64 `json:"overall"`
	// Levels is the passes per proposal that reached each stage, coarse to fine.
	Levels []*float64 `json:"levels"`
	// Cells is the cell side of each stage, 1 for the fine one.
	Cells []int `json:"cells"`
}

// Means covers the steps after the burn-in, with Tau in sweeps. Both are nil if
// the run was interrupted before then.
type Means struct {
	Energy   *measure.Mean `json:"energy_per_site"`
	Coverage *measure.Mean `json:"coverage"`
}

// Final describes the last state.
type Final struct {
	Energy   float64 `json:"energy_per_site"`
	Coverage float64 `json:"coverage"`
	measure.Analysis
}

// SeriesPoint is the state of a run after a number of steps. Energy is per site.
type SeriesPoint struct {
	Steps            int64
	Energy, Coverage float64
}

// Sample advances a run and measures it on the way. The run ends exactly where
// [sim.Run.Advance] would leave it. If ctx ends first, Sample returns its error
// together with the summary of the steps that were done.
func Sample(ctx context.Context, run *sim.Run, o SampleOptions) (Summary, error) {
	s, err := NewSampler(run, o)
	if err != nil {
		return Summary{}, err
	}
	report := func() {
		if o.Progress != nil {
			o.Progress(s.Done())
		}
	}
	for s.Done() < o.Steps && err == nil {
		if err = ctx.Err(); err == nil {
			s.AdvanceUntil(o.Steps, time.Now().Add(progressPeriod))
			report()
		}
	}
	if o.Steps == 0 {
		report()
	}
	return s.Summary(), err
}

// Summary describes the steps done so far.
func (s *Sampler) Summary() Summary {
	p, r, tally, last := s.run.Params(), &s.record, s.tally(), s.read()
	sweeps := float64(r.Interval) / float64(p.Sites())
	means := Means{r.Energy.mean(sweeps), r.Coverage.mean(sweeps)}
	summary := Summary{
		Params: p.Resolved(), Exact: p.Exact(), Steps: s.run.Steps(), BurnIn: r.BurnIn,
		Seconds: s.spent.Seconds(), Interrupted: s.Done() < r.Steps, Acceptance: acceptanceOf(tally), Mean: means,
		Final:    Final{last.Energy, last.Coverage, measure.AnalyseRun(s.run)},
		Warnings: means.warnings(sim.Tally{Steps: s.Done() - r.BurnIn, Applied: tally.Applied - r.AppliedInBurnIn}),
		Series:   s.Series(),
	}
	if p.Energy == sim.Direct {
		summary.Operations = &tally.Operations
	}
	return summary
}

func acceptanceOf(tally sim.Tally) Acceptance {
	rate := func(part, whole int64) *float64 {
		if whole == 0 {
			return nil
		}
		return new(float64(part) / float64(whole))
	}
	a := Acceptance{Overall: rate(tally.Applied, tally.Steps)}
	for _, stage := range tally.Stages {
		a.Levels, a.Cells = append(a.Levels, rate(stage.Passed, stage.Reached)), append(a.Cells, stage.Cell)
	}
	return a
}

// warnings gives the most serious warning on each mean.
func (m Means) warnings(measured sim.Tally) []string {
	switch {
	case m.Energy == nil:
		return []string{wording.NoSamples}
	case measured.Steps == 0:
		return []string{wording.NoSteps}
	case measured.Applied == 0:
		return []string{wording.NoMoves}
	}
	warnings := []string{}
	check := func(name string, mean *measure.Mean) {
		switch {
		case mean.Drifting:
			warnings = append(warnings, wording.MeanDrifts(name))
		case mean.Short:
			warnings = append(warnings, wording.MeanTooShort(name))
		}
	}
	check("energy", m.Energy)
	check("coverage", m.Coverage)
	return warnings
}
