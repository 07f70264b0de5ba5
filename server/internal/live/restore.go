package live

import (
	"reflect"

	"github.com/nanopattern/nanopattern/server/internal/wire"
	"github.com/nanopattern/nanopattern/sim"
)

// unbuilt is a restored state whose run is yet to be built. Building a large run takes
// about as long as a frame lasts, and a drag of the timeline needs only pictures.
type unbuilt struct {
	state sim.State
	// twin is the twin's lattice: its own, or the run's if it had none.
	twin sim.Lattice
}

// restore goes back to a checkpoint, in a new epoch.
func (s *simulation) restore(c checkpoint) error {
	err := s.restoreUnbuilt(c)
	s.build()
	return err
}

// restoreUnbuilt is restore, except that there is no run or twin until build is called.
func (s *simulation) restoreUnbuilt(c checkpoint) error {
	state := c.state
	if c.action == "stroke" {
		// Settings that undo passes over stay where they are.
		state.Params = s.params
		state.Params.Coverage = c.state.Params.Coverage
	}
	var err error
	if state.Lattice, err = wire.Unpack(c.bits, state.Params); err != nil {
		return err
	}
	twin := state.Lattice
	if c.twinBits != nil && state.Params.Resolved().Q == c.state.Params.Resolved().Q {
		if twin, err = wire.Unpack(c.twinBits, state.Params); err != nil {
			return err
		}
	}
	if err := s.reserve(state.Params); err != nil {
		return err
	}
	s.run, s.twin, s.unbuilt = nil, nil, &unbuilt{state, twin}
	s.params, s.epoch = state.Params, s.epochs.Add(1)
	s.builds++
	s.continues = wire.Moment{Epoch: c.epoch, Steps: state.Steps}
	s.timeline.track = c.track.kept()
	s.reproducible = c.reproducible && reflect.DeepEqual(state.Params, c.state.Params)
	return nil
}

// build makes the run and the twin, if restoreUnbuilt has left them to be made.
func (s *simulation) build() {
	u := s.unbuilt
	if u == nil {
		return
	}
	var err error
	if s.run, err = sim.Restore(u.state); err == nil {
		s.params, s.unbuilt = s.run.Params(), nil
		err = s.startTwin(u.twin)
	}
	if err != nil {
		panic(err) // a checkpoint is the state of a valid run
	}
}

// picture is what a frame shows. twinCounts is nil if there is no twin.
func (s *simulation) picture() (lattice sim.Lattice, steps int64, twinCounts []int32) {
	u := s.unbuilt
	if u == nil {
		return s.run.Lattice(), s.run.Steps(), s.twin.counts()
	}
	if s.needsTwin(s.params) {
		twinCounts = u.twin.Counts(s.params.Resolved().Q)
	}
	return u.state.Lattice, u.state.Steps, twinCounts
}
