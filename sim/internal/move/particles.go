package move

import (
	"encoding/binary"
	"math/rand/v2"

	"github.com/nanopattern/nanopattern/sim/internal/grid"
	"github.com/nanopattern/nanopattern/sim/internal/kernel"
)

// Particles is the state that moves act on: [Sites] or [Cells].
type Particles interface {
	// Prepare finds where the proposals of a batch just drawn are stored.
	Prepare(b *Batch)
	// Read tells whether the two sites of proposal i are full (1) or empty (0).
	Read(i int) (a, b int32)
	// Add puts a particle at the first site of proposal i (change 1) or takes one away (−1).
	Add(i int, change int32)
	// Move takes a particle from one site of proposal i to the other, which is the end to.
	Move(i, to int)
	// Fork returns the same particles, for another thread and its batches.
	Fork() Particles
	// Sigma returns σ, row by row. Only Cells uses random.
	Sigma(random *rand.Rand) []uint8
}

// Sites holds σ, a bit a site, so that even a large lattice stays in cache.
type Sites struct {
	grid grid.Grid
	bits []uint32
	ends Ends

	// What Unlike found for the group of proposals that starts at group, or −1 once that is out of date.
	group        int
	unlike, full uint64
	kernels      kernel.Set
}

// NewSites copies σ.
func NewSites(g grid.Grid, sigma []uint8) *Sites {
	s := &Sites{grid: g, bits: make([]uint32, (len(sigma)+31)/32)}
	for i, full := range sigma {
		s.bits[i/32] |= uint32(full) << (i % 32)
	}
	return s
}

// Prepare implements [Particles].
func (s *Sites) Prepare(b *Batch) {
	b.Locate(&s.ends, 1, s.grid.Width)
	s.group, s.kernels = -1, b.kernels
}

// Read implements [Particles].
func (s *Sites) Read(i int) (a, b int32) {
	// The screen has usually just read both sites.
	if bit := uint(i - s.group); s.group >= 0 && bit < kernel.GroupSteps {
		return int32(s.full >> bit & 1), int32((s.full ^ s.unlike) >> bit & 1)
	}
	x, y := s.ends[0][i], s.ends[1][i]
	return int32(s.bits[x/32] >> (x % 32) & 1), int32(s.bits[y/32] >> (y % 32) & 1)
}

// Unlike has a bit for each proposal of the group that starts at first: in unlike if its sites differ, and in
// full if its first site is full. Only the bits of proposals after the last one made are right.
func (s *Sites) Unlike(first int) (unlike, full uint64) {
	if s.group != first {
		s.readGroup(first)
	}
	return s.unlike, s.full
}

func (s *Sites) readGroup(first int) {
	s.group, s.full = first, s.kernels.GatherBits(s.bits, s.ends[0].Group(first))
	s.unlike = s.full ^ s.kernels.GatherBits(s.bits, s.ends[1].Group(first))
}

// Add implements [Particles].
func (s *Sites) Add(i int, _ int32) {
	s.flip(s.ends[0][i])
	s.group = -1
}

// Move implements [Particles].
func (s *Sites) Move(i, _ int) {
	s.flip(s.ends[0][i])
	s.flip(s.ends[1][i])
	// A move seldom touches the sites of the proposals that follow it, and checking that is quicker than reading them again.
	if first := i &^ (kernel.GroupSteps - 1); s.kernels.Recurs(s.ends[0].Group(first), s.ends[1].Group(first), i-first) {
		s.group = -1
	}
}

func (s *Sites) flip(site uint32) { s.bits[site/32] ^= 1 << (site % 32) }

// Fork implements [Particles].
func (s *Sites) Fork() Particles { return new(*s) }

// Sigma implements [Particles].
func (s *Sites) Sigma(*rand.Rand) []uint8 {
	sigma := make([]uint8, 32*len(s.bits))
	for i, word := range s.bits {
		for j := range 8 {
			// The product repeats four bits at every seventh place, which puts each at the start of a byte.
			binary.LittleEndian.PutUint32(sigma[32*i+4*j:], word>>(4*j)&0xf*0x204081&0x01010101)
		}
	}
	return sigma[:s.grid.Sites():s.grid.Sites()]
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
func (c *Cells) Add(i int, change int32) { c.counts[c.ends[0][i]] += change }

// Move implements [Particles].
func (c *Cells) Move(i, to int) {
	c.counts[c.ends[to&1][i]]++
	c.counts[c.ends[^to&1][i]]--
}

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
