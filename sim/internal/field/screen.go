package field

import (
	"math"
	"math/bits"
	"slices"

	"github.com/nanopattern/nanopattern/sim/internal/move"
	"github.com/nanopattern/nanopattern/sim/internal/rng"
)

// Screen is a quick test that skips swaps that are sure to change nothing: those of two
// full or two empty sites, and those that the first stage rejects by a clear margin. Most
// swaps are of these kinds. A run is the same with or without a screen.
type Screen struct {
	// limits[leading byte] is the difference in φ above which a swap fails whatever its pair term.
	limits  [256]int32
	indices move.Ends // where each end's φ is in a dense field

	batch     *move.Batch
	particles move.Particles
	field     *Field
	skip      func(from, to int) (next, rejected int)
	leastPair float64 // the smallest pair term of any swap
}

// NewScreen returns a screen for the swaps of a batch, whose first stage is f.
func NewScreen(batch *move.Batch, particles move.Particles, f *Field) *Screen {
	s := &Screen{batch: batch, particles: particles, field: f}
	s.leastPair = float64(slices.Min(f.table.stencil.Values)) - float64(f.table.self)
	s.skip = func(from, _ int) (int, int) { return from, 0 }
	sites, isSites := particles.(*move.Sites)
	switch f.store.(type) {
	case *dense:
		if s.skip = s.skipCells; isSites {
			s.skip = s.skipSites
		}
	case *separable:
		if isSites && batch.Hops() {
			// Most hops pass, and would be looked up twice.
			s.skip = func(from, to int) (int, int) { return sites.NextUnlike(from, to), 0 }
		} else if isSites {
			s.skip = s.skipSeparable
		}
	case lowRank, *buffered:
		if isSites {
			s.skip = func(from, to int) (int, int) { return sites.NextUnlike(from, to), 0 }
		}
	}
	return s
}

// SetBeta must come before the first Skip.
func (s *Screen) SetBeta(beta float64) {
	for leading := range s.limits {
		limit := rng.LeadingByte(leading).Limit() / math.Abs(beta*s.field.Unit())
		s.limits[leading] = int32(min(math.Ceil(limit)+1-s.leastPair, math.MaxInt32))
	}
}

// Prepare finds where φ is stored for each proposal of a batch just drawn.
func (s *Screen) Prepare() {
	if d, ok := s.field.store.(*dense); ok {
		s.batch.Locate(&s.indices, s.field.side, d.phi.Stride)
	}
}

// Skip finds the first swap in [from, to) that may change something, or else
// returns to. It also counts the swaps before it that the first stage rejects.
func (s *Screen) Skip(from, to int) (next, rejected int) { return s.skip(from, to) }

// mayPass reports whether a swap of sites that hold a and b may be accepted. It does not branch: whether
// they are equal is random, so the CPU would mispredict a branch at every other step.
func mayPass(a, b, difference, limit int32) bool {
	change := (a - b) * difference
	if a == b {
		change = math.MaxInt32
	}
	return change < limit
}

// skipSites and skipCells differ only in the Read that they inline.
func (s *Screen) skipSites(from, to int) (next, rejected int) {
	sites, phi, batch := s.particles.(*move.Sites), s.field.store.(*dense).phi.Values, s.batch
	firsts := s.indices[0][:to]
	for next = from; uint(next) < uint(len(firsts)); next++ {
		a, b := sites.Read(next)
		if mayPass(a, b, phi[firsts[next]]-phi[s.indices[1][next]], s.limits[batch.LeadingByte(next)]) {
			break
		}
		rejected += int(a ^ b)
	}
	return next, rejected
}

func (s *Screen) skipCells(from, to int) (next, rejected int) {
	cells, phi, batch := s.particles.(*move.Cells), s.field.store.(*dense).phi.Values, s.batch
	firsts := s.indices[0][:to]
	for next = from; uint(next) < uint(len(firsts)); next++ {
		a, b := cells.Read(next)
		if mayPass(a, b, phi[firsts[next]]-phi[s.indices[1][next]], s.limits[batch.LeadingByte(next)]) {
			break
		}
		rejected += int(a ^ b)
	}
	return next, rejected
}

// skipSeparable looks up unlike sites only, since a look-up is slow. It finds them
// many at a time, so that no mispredicted branch separates one look-up from the next.
func (s *Screen) skipSeparable(from, to int) (next, rejected int) {
	sites, rows := s.particles.(*move.Sites), s.field.store.(*separable)
	for ; from < to; from += 64 {
		for unlike := sites.Unlike(from, min(from+64, to)); unlike != 0; unlike &= unlike - 1 {
			next = from + bits.TrailingZeros64(unlike)
			a, b := sites.Read(next)
			if mayPass(a, b, int32(rows.difference(s.batch.Site(0, next), s.batch.Site(1, next))), s.limits[s.batch.LeadingByte(next)]) {
				return next, rejected
			}
			rejected++
		}
	}
	return to, rejected
}
