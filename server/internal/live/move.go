package live

import (
	"time"

	"github.com/nanopattern/nanopattern/server/internal/wire"
	"github.com/nanopattern/nanopattern/sim"
)

// A search for a move gives up after maxSearchSteps or maxSearchTime, since a frozen lattice may have none.
const (
	maxSearchSteps = 1 << 20
	maxSearchTime  = 100 * time.Millisecond
	// stepsPerReading is small because one step can cost as much as a pass over the lattice.
	stepsPerReading = 16
)

// stepToMove pauses, and steps on to the next move that is "proposed", reaches the "fine" level, or is "made".
func (r *liveRun) stepToMove(until string) error {
	s := r.sim
	if coverage := s.run.Coverage(); s.params.Dynamics != sim.Flip && (coverage == 0 || coverage == 1) {
		kind := "empty"
		if coverage == 1 {
			kind = "full"
		}
		return wire.Errorf(wire.Invalid, "The lattice is %s, so no swap can change it. Change the coverage, or draw on it.", kind)
	}
	r.pace.pause(0)
	r.recordIfDue()

	var cells []int
	for _, stage := range s.run.Tally().Stages {
		cells = append(cells, stage.Cell)
	}
	reach, wanted := 1, "would change the lattice"
	switch until {
	case "fine":
		reach, wanted = len(cells), "reached the last level"
	case "made":
		wanted = "was made"
	}
	var steps, skipped int64
	defer func() { r.countSteps(steps) }()
	deadline := time.Now().Add(maxSearchTime)
	for steps < maxSearchSteps && (steps%stepsPerReading != 0 || time.Now().Before(deadline)) {
		m := s.run.Step()
		if steps++; s.twin != nil {
			s.twin.run.Advance(1)
		}
		if len(m.Stages) >= reach && (m.Made || until != "made") {
			r.move = &wire.Move{Steps: s.run.Steps(), Skipped: skipped, From: m.From, To: m.To, Cells: cells, Made: m.Made}
			for _, test := range m.Stages {
				r.move.Tests = append(r.move.Tests, wire.StageTest(test))
			}
			return nil
		}
		if len(m.Stages) > 0 {
			skipped++
		}
	}
	return wire.Errorf(wire.Invalid, "None of the next %d proposals %s. Ask again to look further.", steps, wanted)
}
