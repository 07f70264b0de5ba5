package live

import (
	"math"
	"slices"
	"time"

	"github.com/nanopattern/nanopattern/server/internal/wire"
	"github.com/nanopattern/nanopattern/sim"
)

const (
	// A run's points take what maxPoints of its lattices do, within these bounds.
	maxPoints        = 128
	minTimelineBytes = 1 << 18
	maxTimelineBytes = 1 << 24
	// pointOverhead is the bytes of a point beside its lattices and its potential's table.
	pointOverhead = 1 << 10

	// Patterns change ever more slowly, so the steps between points grow in proportion to the
	// run's age. It counts as startAge sweeps at the start, and at most changeAge after a change.
	startAge  = 5
	changeAge = 20
	// A track is full once the age has grown by e to this power.
	fullAgeLog = 4
	// The opening, in which a pattern forms, is so many sweeps. It keeps a third of a track's points.
	openingSweeps = 30
)

// moment is all that is needed to show a run as it was, and to go on from there.
type moment struct {
	checkpoint
	anneal     *wire.Anneal
	annealed   time.Duration
	acceptance *wire.Acceptance
}

// point is a moment on a timeline. Undo's checkpoints share points, so one is dropped by clearing its moment.
type point struct {
	*moment
	// serial counts the points recorded on its track before it.
	serial int
}

func (p *point) dropped() bool { return p.moment == nil }

// track is the points that lead to one state of a run, in order of steps.
type track struct {
	points []*point
	// born is the step at which the age is zero, and due that of the next point.
	born, due int64
}

// kept is a copy without the points that have been dropped.
func (t track) kept() track {
	t.points = slices.DeleteFunc(slices.Clone(t.points), (*point).dropped)
	return t
}

func (t track) has(p *point) bool { return slices.Contains(t.points, p) }

// need reports whether one of the checkpoints would bring a point back.
func (c checkpoints) need(p *point) bool {
	for i := range c {
		if c[i].track.has(p) {
			return true
		}
	}
	return false
}

// timeline holds a run's past, in bounded memory.
type timeline struct {
	track track
	// held is every point that is not dropped: the track's, and those that undo or redo may bring back.
	held []*point
	// end is where the run had got to, while it stands at the earlier point numbered at. Otherwise it is nil.
	end *moment
	at  int
}

func pointBytes(p sim.Params) int { return (p.Sites()+7)/8 + pointOverhead }

func timelineBytes(p sim.Params) int {
	return min(max(maxPoints*pointBytes(p), minTimelineBytes), maxTimelineBytes)
}

// trackPoints leaves a quarter of the memory for the tracks of undo and redo.
func trackPoints(p sim.Params) int { return min(timelineBytes(p)/pointBytes(p), maxPoints) * 3 / 4 }

func bytesOf(points []*point) (bytes int) {
	for _, p := range points {
		bytes += p.bytes() + pointOverhead
	}
	return bytes
}

// interval is the steps from a point at this step to the next.
func (t *track) interval(steps int64, p sim.Params) int64 {
	return max(1, (steps-t.born)/int64(max(1, trackPoints(p)/fullAgeLog)))
}

// changed makes points dense again after the user has changed the run. A change at rest gets a point of its own.
func (t *track) changed(steps int64, p sim.Params, moving bool) {
	t.born = max(t.born, steps-changeAge*int64(p.Sites()))
	if t.due = min(t.due, steps+t.interval(steps, p)); !moving {
		t.due = steps
	}
}

func (t *timeline) add(m *moment, h history) {
	steps, p, added := m.state.Steps, m.state.Params, &point{moment: m}
	if n := len(t.track.points); n == 0 {
		t.track.born = steps - startAge*int64(p.Sites())
	} else if last := t.track.points[n-1]; last.state.Steps == steps {
		added.serial, t.track.points = last.serial, t.track.points[:n-1]
	} else {
		added.serial = last.serial + 1
	}
	m.track = track{born: t.track.born} // seek fills in the points, which are those before it
	t.track.points, t.held = append(t.track.points, added), append(t.held, added)
	t.track.due = steps + t.track.interval(steps, p)
	t.trim(p, h)
}

// trim drops points until they fit the memory of a run with these parameters.
func (t *timeline) trim(p sim.Params, h history) {
	budget := timelineBytes(p)
	for len(t.track.points) > 2 && (len(t.track.points) > trackPoints(p) || bytesOf(t.track.points) > budget*3/4) {
		t.track.leastNeeded(p).moment = nil
		t.track = t.track.kept()
	}
	for {
		if t.held = slices.DeleteFunc(t.held, (*point).dropped); bytesOf(t.held) <= budget && len(t.held) <= maxPoints {
			return
		}
		others := slices.DeleteFunc(slices.Clone(t.held), func(p *point) bool { return t.track.has(p) })
		if len(others) == 0 {
			return
		}
		if i := slices.IndexFunc(others, func(p *point) bool { return !h.past.need(p) && !h.future.need(p) }); i >= 0 {
			others[i].moment = nil
			continue
		}
		// Every second one goes, so that other tracks grow coarser, not shorter.
		for i := min(1, len(others)-1); i < len(others); i += 2 {
			others[i].moment = nil
		}
	}
}

// leastNeeded is the inner point whose loss leaves the smallest gap, for how long ago it was.
func (t *track) leastNeeded(p sim.Params) (least *point) {
	points, last := t.points, len(t.points)-1
	opening := 0
	for opening <= last && points[opening].state.Steps-points[0].state.Steps <= openingSweeps*int64(p.Sites()) {
		opening++
	}
	first := 1
	if opening <= len(points)/3 {
		first = max(1, opening)
	}
	smallest := math.Inf(1)
	for i := first; i < last; i++ {
		gap := float64(points[i+1].serial-points[i-1].serial) / float64(len(points)+points[last].serial-points[i].serial)
		if gap < smallest {
			least, smallest = points[i], gap
		}
	}
	return least
}

func (t *timeline) describe(state *wire.State) {
	if t.end == nil {
		return
	}
	state.Undo, state.Rewound = t.end.action, &wire.Rewound{At: t.at}
	for _, p := range t.end.track.points {
		state.Rewound.Steps = append(state.Rewound.Steps, p.state.Steps)
	}
	state.Rewound.Steps = append(state.Rewound.Steps, t.end.state.Steps)
}
