// Package move draws proposals and holds the particles that they move.
package move

import (
	"math/bits"

	"github.com/nanopattern/nanopattern/sim/internal/chance"
	"github.com/nanopattern/nanopattern/sim/internal/grid"
)

// Proposal is a pair of sites to swap. A flip uses A alone.
type Proposal struct {
	A, B grid.Site
	Luck chance.Luck // for the first stage
}

// Proposer pairs a uniform site with a uniform site of a uniform neighbouring
// block. Blocks of side one give hops, and a single block gives global swaps.
// Proposals never depend on the lattice, so they are symmetric, and can be drawn ahead.
type Proposer struct {
	grid, block grid.Grid
	// neighbours[x][way] is where the next block that way starts, for the
	// coordinate x of either axis.
	neighbours [][4]grid.Site
}

// NewProposer returns a proposer for blocks of a side that divides the grid's.
func NewProposer(g grid.Grid, side int) *Proposer {
	p := &Proposer{grid: g, block: g.Cell(side), neighbours: make([][4]grid.Site, g.Width)}
	ways := [4][2]int{{1, 0}, {-1, 0}, {0, 1}, {0, -1}}
	if g.Height == 1 {
		ways[2], ways[3] = ways[0], ways[1]
	}
	for x := range p.neighbours {
		start := func(blocks int) uint16 { return uint16(grid.Wrap((x/side+blocks)*side, g.Width)) }
		for i, way := range ways {
			p.neighbours[x][i] = grid.Site{X: start(way[0]), Y: start(way[1])}
		}
	}
	return p
}

// Draw fills batch with the proposals of successive steps, from that of dice on.
func (p *Proposer) Draw(batch []Proposal, dice chance.Dice) {
	neighbours := p.neighbours
	for i := range batch {
		draw := dice.Proposal()
		dice = dice.After(1)
		// Each product's high word is a uniform index, and its low word feeds the next.
		x, rest := bits.Mul64(draw&^0x3ff, uint64(p.grid.Width))
		y, rest := bits.Mul64(rest, uint64(p.grid.Height))
		dx, rest := bits.Mul64(rest, uint64(p.block.Width))
		dy, _ := bits.Mul64(rest, uint64(p.block.Height))
		way := draw >> 8 & 3
		batch[i] = Proposal{
			A:    grid.Site{X: uint16(x), Y: uint16(y)},
			B:    grid.Site{X: neighbours[x][way].X + uint16(dx), Y: neighbours[y][way].Y + uint16(dy)},
			Luck: chance.Luck(draw),
		}
	}
}
