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
	particles move.Particles
	field     *Field
	dense     *dense // nil when a look-up is too dear to make twice
	// limits[luck] is the gap in φ above which a swap fails whatever its pair term.
	limits [256]int64
}

// NewScreen returns a screen for the swaps of particles whose first stage is f.
func NewScreen(particles move.Particles, f *Field, beta float64) *Screen {
	s := &Screen{particles: particles, field: f}
	if s.dense, _ = f.store.(*dense); s.dense == nil {
		return s
	}
	leastPair := int64(slices.Min(f.table.stencil)) - f.table.self
	for luck := range s.limits {
		limit := chance.Luck(luck).Limit() / (beta * f.Unit())
		s.limits[luck] = int64(math.Ceil(min(limit, 1<<40))) + 1 - leastPair
	}
	return s
}

// Skip counts the swaps at the head of batch that change nothing, and how many
// of those the first stage rejected. The dice are those of batch[0].
func (s *Screen) Skip(batch []move.Proposal, dice chance.Dice) (skipped, rejected int) {
	switch particles := s.particles.(type) {
	case *move.Sites:
		if s.dense == nil {
			return skipAlike(batch, particles), 0
		}
		return s.skipSites(batch, particles)
	case *move.Cells:
		if s.dense != nil {
			return s.skipCells(batch, dice, particles)
		}
	}
	return 0, 0
}

func skipAlike(batch []move.Proposal, sites *move.Sites) int {
	for i := range batch {
		if p := &batch[i]; sites.At(p.A) != sites.At(p.B) {
			return i
		}
	}
	return len(batch)
}

// The next two loops have a single unpredictable branch, seldom taken: whether
// sites are alike is a coin toss that would stall the CPU at every other step.

func (s *Screen) skipSites(batch []move.Proposal, sites *move.Sites) (skipped, rejected int) {
	for i := range batch {
		p := &batch[i]
		gives := int64(sites.At(p.A) - sites.At(p.B))
		gap := s.dense.gap(s.field.cell(p.A), s.field.cell(p.B))
		if (gives*gap-s.limits[p.Luck])&-(gives&1) < 0 {
			return i, rejected
		}
		rejected += int(gives & 1)
	}
	return len(batch), rejected
}

func (s *Screen) skipCells(batch []move.Proposal, dice chance.Dice, cells *move.Cells) (skipped, rejected int) {
	for i := range batch {
		p := &batch[i]
		a, b := cells.ReadCells(cells.Index(p.A), cells.Index(p.B), dice.After(int64(i)))
		gives := int64(a - b)
		gap := s.dense.gap(s.field.cell(p.A), s.field.cell(p.B))
		if (gives*gap-s.limits[p.Luck])&-(gives&1) < 0 {
			return i, rejected
		}
		rejected += int(gives & 1)
	}
	return len(batch), rejected
}
