package field

import (
	"math"
	"slices"

	"github.com/nanopattern/nanopattern/sim/internal/chance"
	"github.com/nanopattern/nanopattern/sim/internal/move"
)

// Screen passes quickly over swaps that are sure to change nothing: those of
// like sites, and those that the first stage rejects by a clear margin. Most
// swaps are of these kinds. A run is the same with or without a screen.
type Screen struct {
	// limits[luck] is the gap in φ above which a swap fails whatever its pair term.
	limits [256]int64
	places move.Ends // of each end's φ in a dense field

	batch     *move.Batch
	particles move.Particles
	field     *Field
	skip      func(from, to int) (next, rejected int)
}

// NewScreen returns a screen for the swaps of a batch, whose first stage is f.
func NewScreen(batch *move.Batch, particles move.Particles, f *Field) *Screen {
	s := &Screen{batch: batch, particles: particles, field: f}
	s.skip = func(from, _ int) (int, int) { return from, 0 }
	_, isSites := particles.(*move.Sites)
	switch f.store.(type) {
	case *dense:
		if s.skip = s.skipCells; isSites {
			s.skip = s.skipSites
		}
	case *separable:
		if isSites {
			s.skip = s.skipSeparable
		}
	}
	return s
}

// SetBeta must come before the first Skip.
func (s *Screen) SetBeta(beta float64) {
	leastPair := int64(slices.Min(s.field.table.stencil)) - s.field.table.self
	for luck := range s.limits {
		limit := chance.Luck(luck).Limit() / math.Abs(beta*s.field.Unit())
		s.limits[luck] = int64(math.Ceil(min(limit, 1<<40))) + 1 - leastPair
	}
}

// Aim readies the screen for a batch just drawn.
func (s *Screen) Aim() {
	if d, ok := s.field.store.(*dense); ok {
		s.batch.Locate(&s.places, s.field.side, d.stride)
	}
}

// Skip finds the first swap in [from, to) that may change something, or else
// returns to. It also counts the swaps before it that the first stage rejects.
func (s *Screen) Skip(from, to int) (next, rejected int) { return s.skip(from, to) }

// mayPass does not branch: whether two sites are alike is a coin toss, which
// would stall the CPU at every other step.
func (s *Screen) mayPass(i int, gives, gap int64) bool {
	return (gives*gap-s.limits[s.batch.Luck(i)])&-(gives&1) < 0
}

func (s *Screen) denseGap(phi []int32, i int) int64 {
	return int64(phi[s.places[0][uint8(i)]]) - int64(phi[s.places[1][uint8(i)]])
}

// skipSites and skipCells differ only in the Read that they inline.
func (s *Screen) skipSites(from, to int) (next, rejected int) {
	sites, phi := s.particles.(*move.Sites), s.field.store.(*dense).phi
	for next = from; next < to; next++ {
		a, b := sites.Read(next)
		if s.mayPass(next, int64(a-b), s.denseGap(phi, next)) {
			break
		}
		rejected += int(a ^ b)
	}
	return next, rejected
}

func (s *Screen) skipCells(from, to int) (next, rejected int) {
	cells, phi := s.particles.(*move.Cells), s.field.store.(*dense).phi
	for next = from; next < to; next++ {
		a, b := cells.Read(next)
		if s.mayPass(next, int64(a-b), s.denseGap(phi, next)) {
			break
		}
		rejected += int(a ^ b)
	}
	return next, rejected
}

// skipSeparable branches after all, since its look-up costs more than a stall.
func (s *Screen) skipSeparable(from, to int) (next, rejected int) {
	sites, rows := s.particles.(*move.Sites), s.field.store.(*separable)
	for next = from; next < to; next++ {
		a, b := sites.Read(next)
		if a == b {
			continue
		}
		if s.mayPass(next, int64(a-b), rows.gap(s.batch.Site(0, next), s.batch.Site(1, next))) {
			break
		}
		rejected++
	}
	return next, rejected
}
