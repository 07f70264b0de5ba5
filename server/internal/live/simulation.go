package live

import (
	"reflect"
	"sync/atomic"

	"github.com/nanopattern/nanopattern/server/internal/cpu"
	"github.com/nanopattern/nanopattern/server/internal/limit"
	"github.com/nanopattern/nanopattern/server/internal/settings"
	"github.com/nanopattern/nanopattern/server/internal/wire"
	"github.com/nanopattern/nanopattern/sim"
	"github.com/nanopattern/nanopattern/sim/potential"
	"github.com/nanopattern/nanopattern/sim/snapshot"
)

// simulation is a run with what the page adds to it: limits, shaped starts, undo, the timeline and the twin.
// It has no clock or goroutine of its own.
type simulation struct {
	limits limit.Limits
	memory *limit.Share
	epochs *atomic.Int64

	run     *sim.Run // nil while there is an unbuilt state
	unbuilt *unbuilt
	params  sim.Params // the run's
	epoch   int64
	// continues is where this epoch goes on from, after an undo or a restoration.
	continues wire.Moment
	// builds counts the times that the run's tally started again.
	builds int64
	// reproducible is true while the parameters and a step count give this lattice.
	reproducible     bool
	history          history
	timeline         timeline
	potentialSummary potentialSummary

	wantsTwin bool
	twin      *twin // nil unless it is wanted, and the run is not CGMC itself
}

// changed must be called after any change to the run other than stepping.
func (s *simulation) changed(rebuilt bool) {
	s.params = s.run.Params()
	if rebuilt {
		s.builds++
	}
}

// state is that of the run, or of its twin. It is nil for a twin that does not run.
func (s *simulation) state(twin bool) *sim.State {
	s.build()
	switch {
	case !twin:
		return new(s.run.State())
	case s.twin != nil:
		return new(s.twin.run.State())
	}
	return nil
}

// borrowCores gives the run as many idle cores as it can use, until giveBack.
func (s *simulation) borrowCores(pool *cpu.Pool) (giveBack func()) {
	if s.twin != nil {
		return func() {} // the two step in turn, in batches too short to share out
	}
	run := s.run
	cores, release := pool.Borrow(run.MaxThreads() - 1)
	run.SetThreads(1 + cores)
	return func() {
		run.SetThreads(1)
		release()
	}
}

// load replaces the run, and starts a new epoch. The twin starts from the same lattice.
func (s *simulation) load(state sim.State) error {
	return s.replace(state.Params, func() (*sim.Run, error) { return sim.Restore(state) })
}

func (s *simulation) replace(p sim.Params, build func() (*sim.Run, error)) error {
	if err := p.Validate(); err != nil {
		return err
	}
	if err := s.reserve(p); err != nil {
		return err
	}
	run, err := build()
	if err != nil {
		return err
	}
	s.run, s.epoch, s.reproducible = run, s.epochs.Add(1), false
	s.continues, s.timeline.track = wire.Moment{}, track{}
	s.changed(true)
	return s.startTwin(sim.Lattice{})
}

func (s *simulation) restart(p sim.Params, start string) error {
	if start != "random" {
		return s.load(sim.State{Params: p, Lattice: shapedStart(p, start)})
	}
	if err := s.replace(p, func() (*sim.Run, error) { return sim.New(p) }); err != nil {
		return err
	}
	s.reproducible = true
	return nil
}

func (s *simulation) reset(values map[string]string, start string) settings.Report {
	p, report := s.resolve(values)
	if report.Err() != nil && reflect.DeepEqual(p, s.params) {
		return report // nothing that was asked for was valid, so the lattice is kept
	}
	return report.With(s.undoably("reset", func() error { return s.restart(p, start) }))
}

func (s *simulation) set(command wire.Request) settings.Report {
	p, report := s.resolve(command.Values)
	change := func() error { return s.apply(p) }
	if command.Balance {
		change = func() error { return s.applyBalanced(p, command.Values) }
	}
	if reflect.DeepEqual(p, s.params) || !sameShape(p, s.params) {
		return report.With(change()) // a new shape is undone as the reset that it is
	}
	return report.With(s.edit(command.Edit, change))
}

func sameShape(a, b sim.Params) bool { return a.Size == b.Size && a.Dim == b.Dim }

// apply goes on from the lattice on screen, with parameters that are valid and within the limits.
func (s *simulation) apply(p sim.Params) error {
	old := s.params
	switch {
	case reflect.DeepEqual(p, old):
		return nil
	case !sameShape(p, old):
		return s.undoably("reset", func() error { return s.restart(p, "random") })
	case s.reproducible && s.run.Steps() == 0:
		// At step 0 a restart loses nothing, and keeps the run reproducible from its link.
		return s.restart(p, "random")
	}
	if err := s.run.Apply(p); err != nil {
		return err
	}
	s.reproducible = false
	old.Beta, old.Field, old.Seed = p.Beta, p.Field, p.Seed
	s.changed(!reflect.DeepEqual(p, old))
	return s.updateTwin()
}

// setBeta takes a value that is known to be valid.
func (s *simulation) setBeta(beta float64) {
	p := s.params
	p.Beta = beta
	if err := s.apply(p); err != nil {
		panic(err)
	}
}

func (s *simulation) setTable(table []potential.Point) error {
	p := s.params
	p.Potential, p.Table = sim.Custom, table
	if err := p.Validate(); err != nil {
		return err
	}
	if err := s.reserve(p); err != nil {
		return err
	}
	return s.undoably("upload", func() error { return s.apply(p) })
}

// upload goes on from a whole state, or starts the present settings on a lattice.
func (s *simulation) upload(file snapshot.File) error {
	state := file.State
	if state == nil {
		p := s.params
		p.Dim, p.Size, p.Coverage = file.Lattice.Dim, file.Lattice.Size, file.Lattice.Coverage()
		if p.Validate() != nil {
			p = settings.WithAutomaticSides(p)
		}
		state = &sim.State{Params: p, Lattice: file.Lattice}
	}
	return s.undoably("upload", func() error { return s.load(*state) })
}
