package move

import (
	"github.com/nanopattern/nanopattern/sim/internal/rng"
)

// Tiling orders the proposals of a large lattice tile by tile, so that they stay in the CPU's cache.
//
// A visit draws its first sites from one tile. Their partners are drawn as ever, and may lie outside it.
// A round visits every tile once, and each round shifts the tiles by a new uniform offset. Tiles have
// four colours, so that two of one colour never touch, and a round takes one colour after another.
//
// The order never depends on the lattice, so each step keeps the target measure.
// The zero Tiling has no tiles: every proposal is uniform over the box.
type Tiling struct {
	// PerSide is the number of tiles along an axis. It is even.
	PerSide int
	// VisitSteps is the length of a visit, in whole batches' steps.
	VisitSteps int64
}

// Tile is a square of the box. Its corner is in units of 2⁻³² of the box's side, so it wraps
// round as the box does, and its edges need not fall between sites. The zero Tile is the whole box.
type Tile struct {
	x, y uint32
	side uint32 // in units of 2⁻¹⁶
}

// Visit is where a stretch of steps draws its proposals.
type Visit struct {
	// First holds the first sites. Global swaps draw their partners from Second, a tile with a shift of its own.
	First, Second Tile
}

// VisitAt is the visit that a step belongs to, given the step's counter.
func (t Tiling) VisitAt(step int64, counter rng.Counter) Visit {
	if t.PerSide == 0 {
		return Visit{}
	}
	inRound := step % (int64(t.PerSide*t.PerSide) * t.VisitSteps)
	key, number := counter.After(-inRound).Round(), int(inRound/t.VisitSteps)
	return Visit{t.tile(key, number), t.tile(rng.Mix(key), number)}
}

// tile is the one that a round visits after so many others. The round's key is its shift.
func (t Tiling) tile(key uint64, number int) Tile {
	half := t.PerSide / 2
	colour := number / (half * half)
	// Two colours make a chessboard, and the key says which of the other two comes first, so that neither axis is special.
	oddRow, oddColumn := colour&1, colour&1
	if colour >= 2 {
		oddRow ^= int(key & 1)
		oddColumn = 1 - oddRow
	}
	// Successive visits lie in different rows, which threads can take at once.
	row, column := 2*(number%half)+oddRow, 2*(number/half%half)+oddColumn
	side := uint32((1<<16 + half) / t.PerSide)
	return Tile{x: uint32(key>>32) + uint32(column)*side<<16, y: uint32(key) + uint32(row)*side<<16, side: side}
}

// Gap is the number of rows between two tiles, or a little less, in a box of so many rows.
// It is not positive if they share one.
func (t Tile) Gap(other Tile, rows int) int {
	apart := int64(min(t.y-other.y, other.y-t.y))
	return int((apart-int64(t.side)<<16)*int64(rows)>>32) - 1
}
