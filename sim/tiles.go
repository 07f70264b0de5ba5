package sim

import (
	"github.com/nanopattern/nanopattern/sim/internal/kernel"
	"github.com/nanopattern/nanopattern/sim/internal/move"
)

const (
	// largestUntiled is the largest size whose fields fit a core's cache well enough as they are.
	largestUntiled = 512
	// smallestTile is a tile's least side. A smaller one would load more of its surroundings than of itself.
	smallestTile = 128
)

// tiling is the order of a run's proposals. It depends on the model alone, and not on how fields are
// stored, so direct and cached runs agree. The parameters are resolved.
func (p Params) tiling(meanField float64) move.Tiling {
	// Under flips, a mean field couples every site to all others.
	if p.Dim == 1 || p.Size <= largestUntiled || p.Dynamics == Flip && meanField != 0 {
		return move.Tiling{}
	}
	// A tile is wide enough to keep apart all that is done in the two tiles beside it.
	rounding := 2 * kernel.Block // fields read whole blocks of rows, or whole cells
	if p.Method != Metropolis {
		rounding = max(rounding, 3*p.Q)
	}
	perSide := p.Size / max(smallestTile, 2*(p.moveReach()+p.reach()+rounding)) &^ 1
	if perSide < 4 {
		return move.Tiling{}
	}
	return move.Tiling{PerSide: perSide, VisitSteps: p.visitSteps()}
}

// visitSteps bounds how far a tile gets ahead of its neighbours: by a sweep, or by a quarter of one under
// flips. These change a lattice so fast that a whole sweep would shift the energy of the first few by 0.3%.
func (p Params) visitSteps() int64 {
	if p.Dynamics == Flip {
		return smallestTile * smallestTile / 4
	}
	return smallestTile * smallestTile
}

// moveReach is how far, along an axis, a proposal's partner can lie outside its visit's tiles.
func (p Params) moveReach() int {
	switch p.Dynamics {
	case Hop:
		return 1
	case Cell:
		return 2*p.MoveCell - 1
	}
	return 0
}

// margin is the most rows beyond its tiles that a visit reads or writes.
func margin(p Params, stages []stage) int {
	rows := 1 + 31/p.Size // σ is kept in words of 32 sites, which run on into the next row
	for _, st := range stages {
		rows = max(rows, st.field.Reach())
	}
	return p.moveReach() + rows
}
