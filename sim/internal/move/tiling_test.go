package move

import (
	"testing"

	"github.com/nanopattern/nanopattern/sim/internal/grid"
	"github.com/nanopattern/nanopattern/sim/internal/kernel"
	"github.com/nanopattern/nanopattern/sim/internal/rng"
)

// eachVisit draws one batch for each visit of a round.
func eachVisit(b *Batch, perSide int, round int64, visit func(v Visit)) {
	tiling, visits := Tiling{perSide, Steps}, int64(perSide*perSide)
	for step := round * visits * Steps; step < (round+1)*visits*Steps; step += Steps {
		counter := rng.Seed(1).After(step)
		v := tiling.VisitAt(step, counter)
		b.Draw(counter, v)
		visit(v)
	}
}

// A seam would be a line of pairs that are proposed more or less often than the others. There
// is none even within one round, wherever its tiles' edges fall among sites and blocks.
func TestOneRoundProposesEveryPairEqually(t *testing.T) {
	for _, c := range []struct{ size, side, perSide, partners int }{{7, 1, 4, 4}, {9, 3, 2, 36}, {15, 1, 6, 4}} {
		g, tiling := grid.New(2, c.size), Tiling{c.perSide, 100 * Steps}
		b, counts := NewBatch(g, c.side, kernel.Best()), map[[3]int]float64{}
		for step := int64(0); step < int64(c.perSide*c.perSide)*tiling.VisitSteps; step += Steps {
			counter := rng.Seed(1).After(step)
			b.Draw(counter, tiling.VisitAt(step, counter))
			for i := range Steps {
				counts[[3]int{g.Index(b.Site(0, i)), g.Index(b.Site(1, i))}]++
			}
		}
		checkEven(t, counts, g.Sites()*c.partners)
	}
}

// One proposal a visit keeps the counts nearly independent.
func TestGlobalSwapsJoinAllPairsEqually(t *testing.T) {
	g := grid.New(2, 6)
	b, counts := NewBatch(g, 6, kernel.Best()), map[[3]int]float64{}
	for round := range int64(20_000) {
		var pair [3]int
		eachVisit(b, 2, round, func(Visit) { pair = [3]int{g.Index(b.Site(0, 0)), g.Index(b.Site(1, 0))} })
		counts[pair]++
	}
	checkEven(t, counts, g.Sites()*g.Sites())
}

func TestGapBoundsTheRowsBetweenTiles(t *testing.T) {
	const size, perSide = 100, 6
	b := NewBatch(grid.New(2, size), 1, kernel.Best())
	var tiles []Tile
	var rows []map[int]bool
	for round := range int64(3) {
		eachVisit(b, perSide, round, func(v Visit) {
			tiles, rows = append(tiles, v.First), append(rows, map[int]bool{})
			for i := range Steps {
				rows[len(rows)-1][int(b.Site(0, i).Y)] = true
			}
		})
	}
	for i := range tiles {
		for j := range i {
			between := size
			for y := range rows[i] {
				for other := range rows[j] {
					between = min(between, grid.Distance(y-other, size)-1)
				}
			}
			if gap := tiles[i].Gap(tiles[j], size); gap > between || between > 3 && gap < between-3 {
				t.Fatalf("tiles %d and %d have %d rows between them, but their gap is %d", i, j, between, gap)
			}
		}
	}
}
