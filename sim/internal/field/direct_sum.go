package field

import "github.com/nanopattern/nanopattern/sim/internal/grid"

// directSum caches nothing, and sums φ over the window at each look-up. It is the
// paper's cost model, and the reference that the cached fields are tested against.
type directSum struct {
	table      *table
	counts     []int32
	operations int64
}

func newDirectSum(t *table, level grid.Level) *directSum {
	return &directSum{table: t, counts: level.Counts()}
}

func (s *directSum) at(cell grid.Site) int64 {
	t := s.table
	stencil := t.stencilAt(cell)
	left, top := t.corner(cell)
	beforeEdge := min(t.window.X.Len, t.grid.Width-left)
	var phi int64
	for j := range t.window.Y.Len {
		couplings := stencil.Values[j*stencil.Stride:][:t.window.X.Len]
		counts := s.counts[grid.Wrap(top+j, t.grid.Height)*t.grid.Width:]
		phi += dot(couplings[:beforeEdge], counts[left:]) + dot(couplings[beforeEdge:], counts)
	}
	s.operations += int64(t.window.Len())
	return phi
}

func dot(couplings, counts []int32) (sum int64) {
	counts = counts[:len(couplings)]
	for i, coupling := range couplings {
		sum += int64(coupling) * int64(counts[i])
	}
	return sum
}

func (s *directSum) difference(a, b grid.Site) int64 { return s.at(a) - s.at(b) }

func (s *directSum) add(cell grid.Site, change int32) { s.counts[s.table.grid.Index(cell)] += change }

func (s *directSum) move(from, to grid.Site) {
	s.add(from, -1)
	s.add(to, 1)
}

func (s *directSum) particleCount() (particles int) {
	for _, count := range s.counts {
		particles += int(count)
	}
	s.operations += int64(len(s.counts))
	return particles
}
