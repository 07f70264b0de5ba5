// Package move draws proposals and holds the particles that they move.
package move

import (
	"math"

	"github.com/nanopattern/nanopattern/sim/internal/grid"
	"github.com/nanopattern/nanopattern/sim/internal/kernel"
	"github.com/nanopattern/nanopattern/sim/internal/rng"
)

// Steps is the number of steps in a batch. Batches start at multiples of it.
const Steps = kernel.Steps

// Ends holds one number for each of the two sites (ends 0 and 1) of every proposal of a batch.
type Ends [2]kernel.Lane

// Batch holds the proposals of successive steps. Each pairs a uniform site with
// a uniform site of a uniform neighbouring block: blocks of side one give hops,
// and a single block gives global swaps. A flip uses the first site alone.
// Proposals never depend on the lattice, so they are symmetric, and can be drawn ahead.
type Batch struct {
	x, y       Ends
	randomBits kernel.Lane // the direction in the low bits, and the accept test's leading byte in the high ones

	xAxis, yAxis kernel.Axis
	global       bool
	scratchAxis  kernel.Axis
	start, gamma uint32
	kernels      kernel.Set
}

// NewBatch returns a batch, yet to be drawn, for blocks of a side that divides the grid's.
func NewBatch(g grid.Grid, side int, kernels kernel.Set) *Batch {
	blocks, shift := uint32(g.Width/side), int32(side)
	b := &Batch{
		xAxis:   kernel.Axis{Blocks: blocks, Side: uint32(side), Shift: [4]int32{shift, -shift, 0, 0}},
		yAxis:   kernel.Axis{Blocks: blocks, Side: uint32(side), Shift: [4]int32{0, 0, shift, -shift}},
		global:  blocks == 1,
		kernels: kernels,
	}
	if g.Height == 1 {
		b.xAxis.Shift, b.yAxis = [4]int32{shift, -shift, shift, -shift}, kernel.Axis{Blocks: 1, Side: 1}
	}
	return b
}

// Draw makes the proposals of the batch that starts at counter, within a visit.
func (b *Batch) Draw(counter rng.Counter, visit Visit) {
	key := counter.Batch()
	b.start, b.gamma = uint32(key>>32), uint32(key)|1
	for _, axis := range [...]*Ends{&b.x, &b.y} {
		b.fillRandom(&axis[0])
		if b.Hops() { // a block of one site leaves nothing to choose
			b.start += Steps * b.gamma
		} else {
			b.fillRandom(&axis[1])
		}
	}
	b.fillRandom(&b.randomBits)
	b.confine(0, visit.First)
	if b.global {
		b.confine(1, visit.Second)
	}
	b.kernels.Pair(&b.x[0], &b.x[1], &b.randomBits, &b.xAxis)
	b.kernels.Pair(&b.y[0], &b.y[1], &b.randomBits, &b.yAxis)
}

// confine moves the random bits that will become one end's coordinates into a tile.
func (b *Batch) confine(end int, tile Tile) {
	if tile.side != 0 {
		b.kernels.Confine(&b.x[end], tile.x, tile.side)
		b.kernels.Confine(&b.y[end], tile.y, tile.side)
	}
}

// fillRandom fills a lane with the batch's next uniform numbers.
func (b *Batch) fillRandom(lane *kernel.Lane) {
	b.kernels.Random(lane, b.start, b.gamma)
	b.start += Steps * b.gamma
}

// uniform fills both lanes with the batch's next whole numbers below n.
func (b *Batch) uniform(dst *Ends, n int) {
	b.fillRandom(&dst[0])
	b.fillRandom(&dst[1])
	kernels := b.kernels
	if n >= 1<<16 {
		kernels = kernel.Go // the vector kernels take only shorter axes
	}
	b.scratchAxis = kernel.Axis{Blocks: 1, Side: uint32(n)}
	kernels.Pair(&dst[0], &dst[1], &b.randomBits, &b.scratchAxis)
}

// Hops reports whether the proposals are between nearest neighbours.
func (b *Batch) Hops() bool { return b.xAxis.Side == 1 }

// Site is one end, 0 or 1, of proposal i.
func (b *Batch) Site(end, i int) grid.Site {
	return grid.Site{X: uint16(b.x[end&1][i]), Y: uint16(b.y[end&1][i])}
}

// LeadingByte is the leading byte of the first stage's random number for proposal i.
func (b *Batch) LeadingByte(i int) rng.LeadingByte { return rng.LeadingByte(b.randomBits[i] >> 24) }

// Describe gives a test the sites and random bits of this and every later draw.
func (b *Batch) Describe(t *kernel.ColumnTest) {
	t.X, t.Y, t.Random = (*[2]kernel.Lane)(&b.x), (*[2]kernel.Lane)(&b.y), &b.randomBits
}

// Locate numbers the cell of side q that each end lies in, with rows of cells stride apart.
func (b *Batch) Locate(cells *Ends, q, stride int) {
	for end := range cells {
		b.kernels.Locate(&cells[end], &b.x[end], &b.y[end], math.MaxUint32/uint32(q), uint32(stride))
	}
}
