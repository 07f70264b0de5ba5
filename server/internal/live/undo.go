package live

import (
	"reflect"
	"slices"

	"github.com/nanopattern/nanopattern/server/internal/wire"
	"github.com/nanopattern/nanopattern/sim"
)

// Undo keeps up to undoDepth steps within undoBytes, and always the last one.
const (
	undoDepth = 30
	undoBytes = 1 << 19
)

// checkpoint is the run as it was before something that undo can take back.
type checkpoint struct {
	action       string
	state        sim.State // without its sites, which are in bits
	bits         []byte
	reproducible bool
	epoch        int64
}

type history struct {
	checkpoints []checkpoint
	// stroke names the brush stroke that made the last checkpoint, if one did.
	stroke *int64
}

// last is the action that undo would take back, or "".
func (h *history) last() string {
	if len(h.checkpoints) == 0 {
		return ""
	}
	return h.checkpoints[len(h.checkpoints)-1].action
}

func (h *history) push(c checkpoint) {
	h.checkpoints, h.stroke = append(h.checkpoints, c), nil
	total := 0
	for age := range h.checkpoints {
		i := len(h.checkpoints) - 1 - age
		total += len(h.checkpoints[i].bits) + 16*len(h.checkpoints[i].state.Params.Table)
		if age > 0 && (total > undoBytes || age == undoDepth) {
			h.checkpoints = slices.Delete(h.checkpoints, 0, i+1)
			return
		}
	}
}

// undoably makes a change, and remembers the run as it was if that succeeds.
func (s *simulation) undoably(action string, change func() error) error {
	before := checkpoint{action: action, state: s.run.State(), reproducible: s.reproducible, epoch: s.epoch}
	before.bits, before.state.Lattice = wire.Pack(before.state.Lattice.Sites), sim.Lattice{}
	if err := change(); err != nil {
		return err
	}
	s.history.push(before)
	return nil
}

func (s *simulation) undo() error {
	h := &s.history
	if h.last() == "" {
		return wire.Errorf(wire.Invalid, "There is nothing to undo.")
	}
	last := len(h.checkpoints) - 1
	c := h.checkpoints[last]
	state := c.state
	if c.action == "stroke" {
		// Sliders moved since the stroke stay where they are.
		state.Params = s.params
		state.Params.Coverage = c.state.Params.Coverage
	}
	var err error
	if state.Lattice, err = wire.Unpack(c.bits, state.Params); err != nil {
		return err
	}
	if err := s.load(state); err != nil {
		return err
	}
	s.continues = wire.Moment{Epoch: c.epoch, Steps: state.Steps}
	s.reproducible = c.reproducible && reflect.DeepEqual(state.Params, c.state.Params)
	h.checkpoints, h.stroke = slices.Delete(h.checkpoints, last, last+1), nil
	return nil
}
