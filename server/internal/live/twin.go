package live

import (
	"time"

	"github.com/nanopattern/nanopattern/server/internal/wire"
	"github.com/nanopattern/nanopattern/sim"
)

// The run and its twin step in turn, in batches that adapt to take about batchTime.
const (
	batchTime = 500 * time.Microsecond
	// minBatch is small because one step can cost as much as a pass over the lattice.
	minBatch = 16
	maxBatch = 1 << 20
)

// twin is CGMC running beside a run, with the same settings and at the same step.
// It only ever reads the run, so the run is the same without it.
type twin struct {
	run   *sim.Run
	q     int
	batch int64
}

func twinParams(p sim.Params) sim.Params {
	p.Q = p.Resolved().Q
	p.Method, p.Levels = sim.CGMC, nil
	return p
}

// needsTwin is false for a run that is CGMC itself, whose twin would be the same run.
func (s *simulation) needsTwin(p sim.Params) bool { return s.wantsTwin && p.Method != sim.CGMC }

// setTwin switches the twin on, from a lattice as for startTwin, or off.
func (s *simulation) setTwin(on bool, from sim.Lattice) error {
	if on == s.wantsTwin {
		return nil
	}
	s.wantsTwin = on
	if err := s.reserve(s.params); err != nil {
		s.wantsTwin = false
		return &wire.Error{Code: wire.AsError(err).Code, Name: "twin", Message: "The twin cannot run: " + err.Error() + "."}
	}
	return s.startTwin(from)
}

// startTwin makes the twin, if one is needed, from a lattice. The zero lattice stands for the run's own.
func (s *simulation) startTwin(from sim.Lattice) error {
	s.twin = nil
	if !s.needsTwin(s.params) {
		return nil
	}
	state := s.run.State()
	state.Params = twinParams(state.Params)
	if from.Sites != nil {
		state.Lattice = from
	}
	run, err := sim.Restore(state)
	if err != nil {
		return err
	}
	s.twin = &twin{run: run, q: state.Params.Q}
	return s.twin.follow(s.params)
}

// updateTwin passes on a change of the run's parameters.
func (s *simulation) updateTwin() error {
	p := s.params
	// At a new q the twin starts again from the run's lattice. A pattern that coarse cells
	// have widened does not narrow again, so its own would go on showing the old q's error.
	if s.twin == nil || !s.needsTwin(p) || s.twin.q != p.Resolved().Q {
		return s.startTwin(sim.Lattice{})
	}
	return s.twin.follow(p)
}

// follow gives the twin the run's parameters. Where moves conserve the coverage,
// that includes the number of particles, on which the wavelength depends.
func (t *twin) follow(p sim.Params) error {
	t.batch, p = minBatch, twinParams(p)
	if err := t.run.Apply(p); err != nil || t.run.Params().Coverage == p.Coverage {
		return err
	}
	// On leaving flips, the first call took over the coverage that they had reached.
	return t.run.Apply(p)
}

// brush paints the stroke that the run has had, which left the run with parameters p.
func (t *twin) brush(stroke wire.Request, p sim.Params) error {
	if t == nil {
		return nil
	}
	run, _, err := painted(t.run, stroke)
	if err != nil {
		return err
	}
	t.run = run
	return t.follow(p)
}

// counts is nil if there is no twin.
func (t *twin) counts() []int32 {
	if t == nil {
		return nil
	}
	return t.run.Counts(t.q)
}

// advanceUntil is [sim.Run.AdvanceUntil] for the run and its twin together.
func (s *simulation) advanceUntil(steps int64, deadline time.Time) (made int64) {
	t := s.twin
	if t == nil {
		return s.run.AdvanceUntil(steps, deadline)
	}
	for now := time.Now(); made < steps; {
		t.batch = min(max(t.batch, minBatch), maxBatch)
		n, began := min(steps-made, t.batch), now
		s.run.Advance(n)
		t.run.Advance(n)
		made, now = made+n, time.Now()
		switch took := now.Sub(began); {
		case took > batchTime:
			t.batch /= 2
		case took < batchTime/4 && n == t.batch:
			t.batch *= 2
		}
		if now.After(deadline) {
			break
		}
	}
	return made
}
