package move

import (
	"math/rand/v2"

	"github.com/nanopattern/nanopattern/sim/internal/chance"
	"github.com/nanopattern/nanopattern/sim/internal/grid"
)

// Particles is the state that moves act on: [Sites] or [Cells].
type Particles interface {
	// Read tells whether the two sites of a proposal are full (1) or empty (0).
	Read(p Proposal, dice chance.Dice) (a, b int32)
	// Add puts a particle at a site (change 1) or takes one away (−1).
	Add(at grid.Site, change int32)
	// Picture returns σ, row by row. Only Cells uses random.
	Picture(random *rand.Rand) []uint8
}

// Sites holds σ, a bit a site, so that even a large lattice stays in cache.
type Sites struct {
	grid grid.Grid
	bits []uint64
}

// NewSites copies σ.
func NewSites(g grid.Grid, sigma []uint8) *Sites {
	s := &Sites{g, make([]uint64, (len(sigma)+63)/64)}
	for i, full := range sigma {
		s.bits[i/64] |= uint64(full) << (i % 64)
	}
	return s
}

// At is σ at a site.
func (s *Sites) At(site grid.Site) int32 {
	i := uint(s.grid.Index(site))
	return int32(s.bits[i/64] >> (i % 64) & 1)
}

// Read implements [Particles].
func (s *Sites) Read(p Proposal, _ chance.Dice) (a, b int32) { return s.At(p.A), s.At(p.B) }

// Add implements [Particles].
func (s *Sites) Add(at grid.Site, _ int32) {
	i := uint(s.grid.Index(at))
	s.bits[i/64] ^= 1 << (i % 64)
}

// Picture implements [Particles].
func (s *Sites) Picture(*rand.Rand) []uint8 {
	sigma := make([]uint8, s.grid.Sites())
	for i := range uint(len(sigma)) {
		sigma[i] = uint8(s.bits[i/64] >> (i % 64) & 1)
	}
	return sigma
}

// Cells holds η alone. A site of cell k reads as full with probability η(k)/Q.
type Cells struct {
	fine, coarse, cell grid.Grid
	cellOf             []uint16
	counts             []int32
}

// NewCells keeps the counts of cells of side q on the grid g of sites.
func NewCells(g grid.Grid, q int, counts []int32) *Cells {
	return &Cells{fine: g, coarse: g.Coarsen(q), cell: g.Cell(q), cellOf: g.CellOf(q), counts: counts}
}

// Counts is η itself, not a copy.
func (c *Cells) Counts() []int32 { return c.counts }

// Index numbers the cell of a site.
func (c *Cells) Index(site grid.Site) int {
	return int(c.cellOf[site.Y])*c.coarse.Width + int(c.cellOf[site.X])
}

// Read implements [Particles]. Two sites of one cell read alike, since to swap
// them changes nothing.
func (c *Cells) Read(p Proposal, dice chance.Dice) (a, b int32) {
	return c.ReadCells(c.Index(p.A), c.Index(p.B), dice)
}

// ReadCells is Read for sites of the cells numbered k and l.
func (c *Cells) ReadCells(k, l int, dice chance.Dice) (a, b int32) {
	draw, sites := dice.Occupancy(), uint64(c.cell.Sites())
	rankA, rankB := int32(draw>>32*sites>>32), int32(draw&0xffffffff*sites>>32)
	if k == l {
		rankB = rankA
	}
	return int32(uint32(rankA-c.counts[k]) >> 31), int32(uint32(rankB-c.counts[l]) >> 31)
}

// Add implements [Particles].
func (c *Cells) Add(at grid.Site, change int32) { c.counts[c.Index(at)] += change }

// Picture implements [Particles] by placing each cell's particles uniformly in it.
func (c *Cells) Picture(random *rand.Rand) []uint8 {
	sigma := make([]uint8, c.fine.Sites())
	for k, left := range c.counts {
		corner := k/c.coarse.Width*c.cell.Height*c.fine.Width + k%c.coarse.Width*c.cell.Width
		unseen := int32(c.cell.Sites())
		for y := range c.cell.Height {
			for x := range c.cell.Width {
				if left > 0 && random.Int32N(unseen) < left {
					sigma[corner+y*c.fine.Width+x] = 1
					left--
				}
				unseen--
			}
		}
	}
	return sigma
}
