package live

import (
	"math"
	"reflect"
	"slices"
	"time"

	"github.com/nanopattern/nanopattern/server/internal/settings"
	"github.com/nanopattern/nanopattern/server/internal/wire"
	"github.com/nanopattern/nanopattern/sim"
)

func (r *liveRun) moment() *moment {
	m := &moment{checkpoint: r.sim.checkpoint("rewind"), anneal: r.pace.anneal, annealed: r.pace.annealed}
	if r.measurer.builds == r.sim.builds {
		m.acceptance = r.measurer.acceptance
	}
	return m
}

// recordIfDue is called just before stepping, so a point holds all that was done at its step.
func (r *liveRun) recordIfDue() {
	if t := &r.sim.timeline; r.sim.run.Steps() >= t.track.due {
		t.add(r.moment(), r.sim.history)
	}
}

// advanceRecording is [simulation.advanceUntil], with a stop at each point that is due.
func (r *liveRun) advanceRecording(steps int64, deadline time.Time) (made int64) {
	for s := r.sim; made < steps; {
		r.recordIfDue()
		made += s.advanceUntil(min(steps-made, s.timeline.track.due-s.run.Steps()), deadline)
		if time.Now().After(deadline) {
			break
		}
	}
	return made
}

// seek pauses at a point of the timeline, from 0 for the first to 1 for where the run had got to.
func (r *liveRun) seek(position float64) error {
	t := &r.sim.timeline
	end, at := t.end, t.at
	if end == nil {
		r.sim.build()
		end = r.moment()
		end.track.points = slices.DeleteFunc(end.track.points, func(p *point) bool { return p.state.Steps == end.state.Steps })
		at = len(end.track.points)
	}
	points := end.track.points
	if len(points) == 0 {
		return wire.Errorf(wire.Invalid, "The run has no earlier point to go back to yet.")
	}
	r.pace.pause(0)
	wanted, target := len(points), *end
	if position < 1 {
		// Any position short of the end goes back, however few points there are.
		wanted = min(int(math.Round(position*float64(len(points)))), len(points)-1)
		target = *points[wanted].moment
		// Pages know the whole past under the end's epoch.
		target.epoch = end.epoch
		target.track = track{points: points[:wanted+1], born: target.track.born}
	}
	if wanted == at {
		return nil
	}
	if err := r.sim.restoreUnbuilt(target.checkpoint); err != nil {
		return err
	}
	r.pace.anneal, r.pace.annealed = target.anneal, target.annealed
	r.measurer.builds, r.measurer.tally, r.measurer.acceptance = r.sim.builds, sim.Tally{}, target.acceptance
	r.measurer.sought = time.Now()
	if t.end, t.at = end, wanted; position == 1 {
		t.end = nil
	}
	return nil
}

// onTimeline carries out a command by its task, and keeps the timeline in line with it.
// A rewound run keeps its later points until it steps or is changed. That is then a step of undo.
func (r *liveRun) onTimeline(command wire.Request, task func() settings.Report) settings.Report {
	s, t := r.sim, &r.sim.timeline
	end := t.end
	switch command.Type {
	case "seek":
		return settings.Report{}.With(r.seek(command.Position))
	case "undo", "redo":
		if end != nil && (command.Type == "undo" || s.history.future.last() != "") {
			if err := r.seek(1); err != nil || command.Type == "undo" {
				return settings.Report{}.With(err)
			}
			s.epoch = end.epoch // no page has heard of the new one, and redo's checkpoint is about to name it
		}
		end = nil
	}

	s.build()
	before := s.history
	if end != nil {
		s.history, t.end = history{past: slices.Clone(before.past).with(end.checkpoint)}, nil
	}
	epoch, builds, params, steps := s.epoch, s.builds, s.params, s.run.Steps()
	report := task()
	changed := s.builds != builds || !reflect.DeepEqual(s.params, params)
	if end != nil && !changed && s.run.Steps() == steps && !r.pace.moving() {
		s.history, t.end = before, end
	}
	if changed && s.epoch == epoch {
		t.track.changed(s.run.Steps(), s.params, r.pace.moving())
	}
	if t.end == nil {
		t.trim(s.params, s.history)
	}
	return report
}
