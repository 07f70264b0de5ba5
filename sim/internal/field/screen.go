package field

import (
	"math"
	"math/bits"
	"slices"

	"github.com/nanopattern/nanopattern/sim/internal/kernel"
	"github.com/nanopattern/nanopattern/sim/internal/move"
	"github.com/nanopattern/nanopattern/sim/internal/rng"
)

// looseness is the most, in units of 1/β, that a screen may leave out of an energy change to look it up sooner.
const looseness = 0.55

// Screen is a quick test that skips swaps that are sure to change nothing: those of two
// full or two empty sites, and those that the first stage rejects by a clear margin. Most
// swaps are of these kinds. A run is the same with or without a screen.
type Screen struct {
	// limits[leading byte] is the difference in φ above which a swap fails whatever its pair term.
	limits  [256]int32
	indices move.Ends // where each end's φ is in a dense field

	batch     *move.Batch
	sites     *move.Sites // nil for CGMC
	cells     *move.Cells // nil for the other methods
	field     *Field
	leastPair float64 // the smallest pair term of any swap

	// The first stage's store, if it is of a kind that the screen looks into.
	dense     *dense
	separable *separable
	columns   kernel.ColumnTest
}

// NewScreen returns a screen for the swaps of a batch, whose first stage is f.
func NewScreen(batch *move.Batch, particles move.Particles, f *Field) *Screen {
	s := &Screen{batch: batch, field: f}
	s.leastPair = float64(slices.Min(f.table.stencil.Values)) - float64(f.table.self)
	s.sites, _ = particles.(*move.Sites)
	s.cells, _ = particles.(*move.Cells)
	s.dense, _ = f.store.(*dense)
	// Most hops pass, and would be looked up twice.
	if rows, ok := f.store.(*separable); ok && !batch.Hops() {
		s.separable, s.columns = rows, kernel.ColumnTest{ColumnOf: rows.columnOf, Limits: &s.limits}
		batch.Describe(&s.columns)
	}
	return s
}

// SetBeta must come before the first Skip.
func (s *Screen) SetBeta(beta float64) {
	perUnit, margin := math.Abs(beta*s.field.Unit()), 1-s.leastPair
	if s.separable != nil {
		var leftOut float64
		s.columns.Words, s.columns.Weights, leftOut = s.separable.middleRows(looseness / perUnit)
		margin += leftOut
	}
	for leading := range s.limits {
		s.limits[leading] = int32(min(math.Ceil(rng.LeadingByte(leading).Limit()/perUnit)+margin, math.MaxInt32))
	}
}

// Prepare finds where φ is stored for each proposal of a batch just drawn.
func (s *Screen) Prepare() {
	if s.dense != nil {
		s.batch.Locate(&s.indices, s.field.side, s.dense.phi.Stride)
	}
}

// Skip finds the first swap in [from, to) that may change something, or else
// returns to. It also counts the swaps before it that the first stage rejects.
func (s *Screen) Skip(from, to int) (next, rejected int) {
	if s.sites == nil {
		return s.skipCells(from, to)
	}
	// Whether two sites differ is random, so a branch on it would often be mispredicted. A mask needs none.
	for first := from &^ (kernel.GroupSteps - 1); first < to; first += kernel.GroupSteps {
		unlike, full := s.sites.Unlike(first)
		unlike &= math.MaxUint64 << uint(max(from-first, 0)) & (1<<uint(to-first) - 1)
		left := unlike
		if s.dense != nil {
			left = s.dropFailing(first, unlike, full)
		} else if s.separable != nil {
			left = s.separable.kernels.DropFailing(&s.columns, first, unlike, full)
		}
		if rejected += bits.OnesCount64(unlike ^ left); left != 0 {
			return first + bits.TrailingZeros64(left), rejected
		}
	}
	return to, rejected
}

// dropFailing is [kernel.Set.DropFailing] for a dense field.
func (s *Screen) dropFailing(first int, swaps, full uint64) uint64 {
	phi := s.dense.phi.Values
	for ; swaps != 0; swaps &= swaps - 1 {
		bit := bits.TrailingZeros64(swaps) % kernel.GroupSteps
		i, to := uint(first+bit)%move.Steps, full>>bit&1
		if phi[s.indices[to^1][i]]-phi[s.indices[to][i]] < s.limits[s.batch.LeadingByte(int(i))] {
			break
		}
	}
	return swaps
}

// skipCells is Skip for CGMC. Its one branch is seldom taken.
func (s *Screen) skipCells(from, to int) (next, rejected int) {
	if s.dense == nil {
		return from, 0
	}
	cells, phi, batch := s.cells, s.dense.phi.Values, s.batch
	firsts := s.indices[0][:to]
	for next = from; uint(next) < uint(len(firsts)); next++ {
		a, b := cells.Read(next)
		change := (a - b) * (phi[firsts[next]] - phi[s.indices[1][next]])
		if a == b {
			change = math.MaxInt32
		}
		if change < s.limits[batch.LeadingByte(next)] {
			break
		}
		rejected += int(a ^ b)
	}
	return next, rejected
}
