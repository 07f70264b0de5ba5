package move

import (
	"math"
	"slices"
	"testing"

	"gonum.org/v1/gonum/stat/distuv"

	"github.com/nanopattern/nanopattern/sim/internal/grid"
	"github.com/nanopattern/nanopattern/sim/internal/kernel"
	"github.com/nanopattern/nanopattern/sim/internal/rng"
)

// checkUniform fails unless the outcomes of many proposals fill the bins evenly.
func checkUniform(t *testing.T, b *Batch, bins int, outcome func(i int) [3]int) {
	t.Helper()
	const batches = 1000
	counts, counter := map[[3]int]float64{}, rng.Seed(1)
	for range batches {
		b.Draw(counter, Visit{})
		counter = counter.After(Steps)
		for i := 0; i < Steps; i += 2 {
			counts[outcome(i)]++
		}
	}
	checkEven(t, counts, bins)
}

// checkEven fails unless the counts fill so many bins evenly.
// Counts that are too even are as much a sign of a poor generator as uneven ones.
func checkEven(t *testing.T, counts map[[3]int]float64, bins int) {
	t.Helper()
	var expected, chiSquare float64
	for _, count := range counts {
		expected += count / float64(bins)
	}
	for _, count := range counts {
		chiSquare += (count - expected) * (count - expected) / expected
	}
	if p := (distuv.ChiSquared{K: float64(bins - 1)}).Survival(chiSquare); len(counts) != bins || p < 1e-4 || p > 1-1e-4 {
		t.Errorf("%d outcomes of %d, with p-value %g", len(counts), bins, p)
	}
}

func TestProposalsAreUniformOverNeighbouringBlocks(t *testing.T) {
	for _, c := range []struct{ dim, size, side, partners int }{{2, 5, 1, 4}, {2, 9, 3, 36}, {2, 6, 6, 36}, {1, 35, 7, 14}} {
		g := grid.New(c.dim, c.size)
		b := NewBatch(g, c.side, kernel.Best())
		checkUniform(t, b, g.Sites()*c.partners, func(i int) [3]int {
			x, y := b.Site(0, i), b.Site(1, i)
			apart := func(x, y uint16) int { return grid.Distance(int(x)/c.side-int(y)/c.side, c.size/c.side) }
			if c.side < c.size && apart(x.X, y.X)+apart(x.Y, y.Y) != 1 {
				t.Fatalf("%v and %v are not in neighbouring blocks of side %d", x, y, c.side)
			}
			return [3]int{g.Index(x), g.Index(y)}
		})
	}
}

func TestAcceptNumbersAndSuccessiveStepsAreIndependent(t *testing.T) {
	b := NewBatch(grid.New(2, 16), 16, kernel.Best())
	checkUniform(t, b, 16*16*16, func(i int) [3]int {
		return [3]int{int(b.Site(0, i).X), int(b.Site(0, i+1).X), int(b.LeadingByte(i) / 16)}
	})
	checkUniform(t, b, 16*256, func(i int) [3]int { return [3]int{int(b.Site(1, i).Y), int(b.LeadingByte(i))} })
}

func TestCellsReadFullInProportionToTheirCount(t *testing.T) {
	for _, q := range []int{3, 300} { // the larger has too many sites for the vector kernels
		g := grid.New(2, 3*q)
		b, cells := NewBatch(g, q, kernel.Best()), NewCells(g, q, slices.Repeat([]int32{int32(q * q / 2)}, 9))
		share := float64(q*q/2) / float64(q*q)
		const batches, trials = 200, 200 * Steps
		var fullToEmpty float64
		for n := range int64(batches) {
			b.Draw(rng.Seed(1).After(n*Steps), Visit{})
			cells.Prepare(b)
			for i := range Steps {
				first, second := cells.Read(i)
				fullToEmpty += float64(first &^ second)
			}
		}
		if want := share * (1 - share); math.Abs(fullToEmpty/trials-want) > 4*math.Sqrt(want*(1-want)/trials) {
			t.Errorf("q=%d: %v of swaps are from full to empty, want %v", q, fullToEmpty/trials, want)
		}
	}
}
