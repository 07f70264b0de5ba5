package live

import (
	"math"
	"slices"
	"sort"

	"github.com/nanopattern/nanopattern/server/internal/wire"
	"github.com/nanopattern/nanopattern/sim"
)

// startStripes is the number of stripes when linear theory prefers no wavelength.
const startStripes = 4

func (s *simulation) brush(stroke wire.Request) error {
	return s.undoablyAs(gesture{"stroke", stroke.Stroke}, func() error {
		run, changed, err := painted(s.run, stroke)
		if err != nil {
			return err
		}
		if changed {
			s.run, s.reproducible = run, false
			s.changed(true)
		}
		return s.twin.brush(stroke, s.params)
	})
}

// painted gives the run with a stroke on it. Under flips it keeps its starting
// coverage, which Reset and leaving flips go back to.
func painted(run *sim.Run, stroke wire.Request) (_ *sim.Run, changed bool, err error) {
	state := run.State()
	if !paint(state.Lattice, stroke) {
		return run, false, nil
	}
	run, err = sim.Restore(state)
	return run, true, err
}

// paint sets the sites whose centres lie within the radius of the stroke's path,
// and reports whether any changed. Site (x, y) covers [x, x+1) × [y, y+1).
func paint(lattice sim.Lattice, stroke wire.Request) (changed bool) {
	var value uint8
	if stroke.Add {
		value = 1
	}
	size, rows := lattice.Size, len(lattice.Sites)/lattice.Size
	// Half a diagonal reaches the centre of the site under any point.
	radius := min(max(stroke.Radius, math.Sqrt2/2), float64(size))
	fill := func(y, left, right int) {
		row := lattice.Sites[wrap(y, rows)*size:][:size]
		for x := left; x <= min(right, left+size-1); x++ {
			site := &row[wrap(x, size)]
			changed = changed || *site != value
			*site = value
		}
	}
	// Wherever the points lie, a message may visit each site only a few times.
	visitsLeft := 8*len(lattice.Sites) + 1<<20
	for x, y := range pointsAlong(stroke.Points, max(radius/4, 0.5)) {
		if lattice.Dim == 1 {
			y = 0.5
		}
		for row := math.Ceil(y - 0.5 - radius); row <= y-0.5+radius; row++ {
			if lattice.Dim == 1 && row != 0 {
				visitsLeft--
				continue
			}
			half := math.Sqrt(max(0, radius*radius-(row+0.5-y)*(row+0.5-y)))
			fill(int(row), int(math.Ceil(x-0.5-half)), int(math.Floor(x-0.5+half)))
			visitsLeft -= 1 + int(2*half)
		}
		if visitsLeft < 0 {
			break
		}
	}
	return changed
}

// pointsAlong yields points along a path, at most spacing apart.
func pointsAlong(path []float64, spacing float64) func(yield func(x, y float64) bool) {
	return func(yield func(x, y float64) bool) {
		x, y := path[0], path[1]
		for point := range slices.Chunk(path, 2) {
			dx, dy := point[0]-x, point[1]-y
			count := max(1, math.Ceil(math.Hypot(dx, dy)/spacing))
			for i := 1.0; i <= count; i++ {
				if !yield(x+dx*i/count, y+dy*i/count) {
					return
				}
			}
			x, y = point[0], point[1]
		}
	}
}

func wrap(i, n int) int { return (i%n + n) % n }

// shapedStart is a start with the coverage of p: one "disc" in the middle, or
// "stripes" as near as the box allows to the wavelength of linear theory.
func shapedStart(p sim.Params, start string) sim.Lattice {
	size := p.Size
	// The sites of lowest rank are filled.
	rank := func(x, y int) int {
		dx, dy := 2*x+1-size, (2*y+1-size)*(p.Dim-1)
		return dx*dx + dy*dy
	}
	if start == "stripes" {
		stripes := startStripes
		if wavelength, _ := p.Coupling().Peak(); wavelength > 0 {
			stripes = max(1, int(math.Round(float64(size)/wavelength)))
		}
		rank = func(x, _ int) int {
			phase := (2*x+1)*stripes%(2*size) - size
			return phase * phase
		}
	}
	count := func(below int) (n int) {
		for y := range p.Sites() / size {
			for x := range size {
				if rank(x, y) < below {
					n++
				}
			}
		}
		return n
	}
	particles := int(math.Round(p.Coverage * float64(p.Sites())))
	threshold := sort.Search(2*size*size, func(threshold int) bool { return count(threshold+1) >= particles })
	remaining := particles - count(threshold)
	lattice := sim.Lattice{Dim: p.Dim, Size: size, Sites: make([]uint8, p.Sites())}
	for i := range lattice.Sites {
		switch r := rank(i%size, i/size); {
		case r < threshold:
			lattice.Sites[i] = 1
		case r == threshold && remaining > 0:
			lattice.Sites[i] = 1
			remaining--
		}
	}
	return lattice
}
