package class

import (
	"cmp"
	"maps"
	"math"
	"slices"

	"github.com/nanopattern/nanopattern/server/internal/limit"
	"github.com/nanopattern/nanopattern/server/internal/phase"
	"github.com/nanopattern/nanopattern/server/internal/wire"
	"github.com/nanopattern/nanopattern/sim"
)

// maxPictureBytes bounds the packed lattices that a room keeps.
const maxPictureBytes = 2 * limit.MB

// Experiment deals the points of a phase map to students, and collects their pictures.
type Experiment struct {
	ID string
	// Results has the first picture of each point, in the order of arrival.
	Results []wire.Thumbnail

	points   []*point // in the order of dealing
	students map[string]assignment
}

type point struct {
	params sim.Params
	done   bool
	deals  int
}

// assignment is what one student has to run.
type assignment struct {
	point     *point
	submitted int
}

// NewExperiment lays out the grid that a deal command asks for.
func NewExperiment(r wire.Request, limits limit.Limits) (*Experiment, error) {
	grid, err := phase.Grid{Values: r.Values, Coverages: r.Coverages, Betas: r.Betas}.Points()
	if err != nil {
		return nil, err
	}
	if err := limits.Check(grid[0]); err != nil {
		return nil, err
	}
	if bytes := int64(len(grid) * grid[0].Sites() / 8); bytes > maxPictureBytes {
		return nil, wire.Errorf(wire.Invalid, "The pictures would take %s, and a room keeps %s. Choose smaller cells.",
			limit.Bytes(bytes), limit.Bytes(maxPictureBytes))
	}
	e := &Experiment{ID: r.ID, students: map[string]assignment{}}
	for _, i := range spread(len(r.Coverages), len(r.Betas)) {
		e.points = append(e.points, &point{params: grid[i], done: slices.Contains(r.Done, i)})
	}
	return e, nil
}

// spread orders the cells of a grid so that even the first few cover it. It starts in
// the middle, and goes on to the cell that is farthest from those before it and from the border.
func spread(columns, rows int) []int {
	space := make([]float64, columns*rows)
	for i := range space {
		x, y := i%columns, i/columns
		space[i] = 2 * float64(min(x+1, columns-x, y+1, rows-y))
	}
	order := make([]int, 0, len(space))
	for next := rows/2*columns + columns/2; len(order) < len(space); next = slices.Index(space, slices.Max(space)) {
		order = append(order, next)
		for i := range space {
			space[i] = min(space[i], math.Hypot(float64(i%columns-next%columns), float64(i/columns-next/columns)))
		}
	}
	return order
}

// Point is the run that a student has to make. The first call deals it. It is nil if there are too many students.
func (e *Experiment) Point(student string) *wire.Point {
	a, known := e.students[student]
	if !known {
		if len(e.students) >= wire.MaxStudents {
			return nil
		}
		a.point = e.deal()
		e.students[student] = a
	}
	return &wire.Point{Values: a.point.params.Values(), Sweeps: phase.Sweeps, Submitted: a.submitted}
}

// deal picks the point that has been dealt least often, of those with no picture while there are any.
func (e *Experiment) deal() *point {
	open := slices.DeleteFunc(slices.Clone(e.points), func(p *point) bool { return p.done })
	if len(open) == 0 {
		open = e.points
	}
	p := slices.MinFunc(open, func(a, b *point) int { return cmp.Compare(a.deals, b.deals) })
	p.deals++
	return p
}

// Run is what the server has read of a student's run.
type Run struct {
	State sim.State
	// Untouched says that it started from noise, and has only been stepped since.
	Untouched bool
}

// Check refuses a run that is not the student's point, run to its end.
func (e *Experiment) Check(student string, run Run) error {
	a, known := e.students[student]
	p := run.State.Params
	switch {
	case !known || !maps.Equal(p.Changed(), a.point.params.Changed()):
		return wire.Errorf(wire.Invalid, "This run does not have the settings of your point. Run your point again.")
	case !run.Untouched:
		return wire.Errorf(wire.Invalid, "This run was changed on the way. Run your point again.")
	case run.State.Steps < phase.Sweeps*int64(p.Sites()):
		return wire.Errorf(wire.Invalid, "This run has not made its %d sweeps yet.", phase.Sweeps)
	}
	return nil
}

// Submit takes a run with its picture, unless Check refuses it, and deals the student another point.
func (e *Experiment) Submit(student string, run Run, picture wire.Thumbnail) error {
	if err := e.Check(student, run); err != nil {
		return err
	}
	a := e.students[student]
	if !a.point.done {
		a.point.done, e.Results = true, append(e.Results, picture)
	}
	e.students[student] = assignment{point: e.deal(), submitted: a.submitted + 1}
	return nil
}
