package move

import (
	"math/rand/v2"

	"github.com/nanopattern/nanopattern/sim/internal/grid"
)

// Particles is the state that moves act on: [Sites] or [Cells].
type Particles interface {
	// Prepare finds where the proposals of a batch just drawn are stored.
	Prepare(b *Batch)
	// Read tells whether the two sites of proposal i are full (1) or empty (0).
	Read(i int) (a, b int32)
	// Add puts a particle at one end of proposal i (change 1) or takes one away (−1).
	Add(end, i int, change int32)
	// Fork returns the same particles, for another thread and its batches.
	Fork() Particles
	// Sigma returns σ, row by row. Only Cells uses random.
	Sigma(random *rand.Rand) []uint8
}

// Sites holds σ, a bit a site, so that even a large lattice stays in cache.
type Sites struct {
	grid grid.Grid
	bits []uint64
	ends Ends
}

// NewSites copies σ.
func NewSites(g grid.Grid, sigma []uint8) *Sites {
	s := &Sites{grid: g, bits: make([]uint64, (len(sigma)+63)/64)}
	for i, full := range sigma {
		s.bits[i/64] |= uint64(full) << (i % 64)
	}
	return s
}

// Prepare implements [Particles].
func (s *Sites) Prepare(b *Batch) { b.Locate(&s.ends, 1, s.grid.Width) }

// Read implements [Particles].
func (s *Sites) Read(i int) (a, b int32) {
	x, y := s.ends[0][i], s.ends[1][i]
	return int32(s.bits[x/64] >> (x % 64) & 1), int32(s.bits[y/64] >> (y % 64) & 1)
}

// The next two functions are not inlined, so that their loops keep their variables in registers.

// NextUnlike finds the first proposal in [from, to) whose sites differ, or else returns to.
//
//go:noinline
func (s *Sites) NextUnlike(from, to int) int {
	bits, seconds := s.bits, s.ends[1][:to]
	for ; uint(from) < uint(len(seconds)); from++ {
		if x, y := s.ends[0][from], seconds[from]; (bits[x/64]>>(x%64)^bits[y/64]>>(y%64))&1 != 0 {
			break
		}
	}
	return from
}

// Unlike has a bit for each of the up to 64 proposals in [from, to), set if its sites differ.
//
//go:noinline
func (s *Sites) Unlike(from, to int) (mask uint64) {
	bits, firsts, seconds := s.bits, s.ends[0][from:to], s.ends[1][from:to]
	for i, x := range firsts {
		y := seconds[i]
		mask = mask>>1 | (bits[x/64]>>(x%64)^bits[y/64]>>(y%64))<<63
	}
	return mask >> (64 - len(firsts))
}

// Add implements [Particles].
func (s *Sites) Add(end, i int, _ int32) {
	x := s.ends[end&1][i]
	s.bits[x/64] ^= 1 << (x % 64)
}

// Fork implements [Particles].
func (s *Sites) Fork() Particles { return new(*s) }

// Sigma implements [Particles].
func (s *Sites) Sigma(*rand.Rand) []uint8 {
	sigma := make([]uint8, s.grid.Sites())
	for i := range uint(len(sigma)) {
		sigma[i] = uint8(s.bits[i/64] >> (i % 64) & 1)
	}
	return sigma
}

// Cells holds η alone. A site of cell k reads as full with probability η(k)/Q.
type Cells struct {
	fine, coarse, cell grid.Grid
	counts             []int32
	ends               Ends
	// A site is full when its uniform rank in the cell is below the cell's count.
	ranks Ends
}

// NewCells takes over the counts of cells of side q on the grid g of sites.
func NewCells(g grid.Grid, q int, counts []int32) *Cells {
	return &Cells{fine: g, coarse: g.Coarsen(q), cell: g.Cell(q), counts: counts}
}

// Counts is η itself, not a copy.
func (c *Cells) Counts() []int32 { return c.counts }

// Prepare implements [Particles].
func (c *Cells) Prepare(b *Batch) {
	b.Locate(&c.ends, c.cell.Width, c.coarse.Width)
	b.uniform(&c.ranks, c.cell.Sites())
}

// Read implements [Particles]. Two sites of one cell get the same value, since
// swapping them changes nothing.
func (c *Cells) Read(i int) (a, b int32) {
	k, l := c.ends[0][i], c.ends[1][i]
	a = int32((c.ranks[0][i] - uint32(c.counts[k])) >> 31)
	b = int32((c.ranks[1][i] - uint32(c.counts[l])) >> 31)
	if k == l {
		b = a
	}
	return a, b
}

// Add implements [Particles].
func (c *Cells) Add(end, i int, change int32) { c.counts[c.ends[end&1][i]] += change }

// Fork implements [Particles].
func (c *Cells) Fork() Particles { return new(*c) }

// Sigma implements [Particles] by placing each cell's particles uniformly in it.
func (c *Cells) Sigma(random *rand.Rand) []uint8 {
	sigma := make([]uint8, c.fine.Sites())
	for k, particlesLeft := range c.counts {
		corner := k/c.coarse.Width*c.cell.Height*c.fine.Width + k%c.coarse.Width*c.cell.Width
		sitesLeft := int32(c.cell.Sites())
		for y := range c.cell.Height {
			for x := range c.cell.Width {
				if particlesLeft > 0 && random.Int32N(sitesLeft) < particlesLeft {
					sigma[corner+y*c.fine.Width+x] = 1
					particlesLeft--
				}
				sitesLeft--
			}
		}
	}
	return sigma
}
