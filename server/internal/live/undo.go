package live

import (
	"slices"

	"github.com/nanopattern/nanopattern/server/internal/wire"
	"github.com/nanopattern/nanopattern/sim"
)

// Undo and redo each keep up to undoDepth steps within undoBytes, and always the last one.
const (
	undoDepth = 30
	undoBytes = 1 << 19
)

// checkpoint is the run as it was before an action, or for redo as it was after.
type checkpoint struct {
	action       string
	state        sim.State // without its sites, which are in bits
	bits         []byte
	twinBits     []byte // nil if there was no twin
	reproducible bool
	epoch        int64
	track        track // the timeline that led to it
}

func (c *checkpoint) bytes() int { return len(c.bits) + len(c.twinBits) + 16*len(c.state.Params.Table) }

type checkpoints []checkpoint

// gesture names the commands of one stroke or drag, which make one step together.
type gesture struct {
	action string
	id     int64
}

type history struct {
	past, future checkpoints
	// open is the gesture that made the last checkpoint, if one did.
	open gesture
}

// last is the action of the newest checkpoint, or "".
func (c checkpoints) last() string {
	if len(c) == 0 {
		return ""
	}
	return c[len(c)-1].action
}

func (c checkpoints) with(newest checkpoint) checkpoints {
	c = append(c, newest)
	total := 0
	for age := range c {
		i := len(c) - 1 - age
		total += c[i].bytes()
		if age > 0 && (total > undoBytes || age == undoDepth) {
			return slices.Delete(c, 0, i+1)
		}
	}
	return c
}

func (s *simulation) checkpoint(action string) checkpoint {
	c := checkpoint{action: action, state: s.run.State(), reproducible: s.reproducible, epoch: s.epoch, track: s.timeline.track.kept()}
	c.bits, c.state.Lattice = wire.Pack(c.state.Lattice.Sites), sim.Lattice{}
	if s.twin != nil {
		c.twinBits = wire.Pack(s.twin.run.Lattice().Sites)
	}
	return c
}

// undoably makes a change, and remembers the run as it was if that succeeds.
func (s *simulation) undoably(action string, change func() error) error {
	before := s.checkpoint(action)
	if err := change(); err != nil {
		return err
	}
	s.history = history{past: s.history.past.with(before)}
	return nil
}

// undoablyAs is undoably for one command of a gesture.
func (s *simulation) undoablyAs(g gesture, change func() error) error {
	if s.history.open == g {
		return change()
	}
	if err := s.undoably(g.action, change); err != nil {
		return err
	}
	s.history.open = g
	return nil
}

// edit changes settings. Undo passes over the change unless the page has named it.
func (s *simulation) edit(id *int64, change func() error) error {
	if id == nil {
		return change()
	}
	return s.undoablyAs(gesture{"setting", *id}, change)
}

// travel makes one step of "undo" or "redo".
func (s *simulation) travel(direction string) error {
	from, to := &s.history.past, &s.history.future
	if direction == "redo" {
		from, to = to, from
	}
	if from.last() == "" {
		return wire.Errorf(wire.Invalid, "There is nothing to %s.", direction)
	}
	last := len(*from) - 1
	present := s.checkpoint(from.last())
	if err := s.restore((*from)[last]); err != nil {
		return err
	}
	*from, *to = slices.Delete(*from, last, last+1), to.with(present)
	s.history.open = gesture{}
	return nil
}
