package field

import (
	"slices"

	"github.com/nanopattern/nanopattern/sim/internal/grid"
	"github.com/nanopattern/nanopattern/sim/internal/kernel"
)

// lowRank is the field of a sum of separable terms, which it caches eight at a time.
type lowRank []*termRows

func newLowRank(t *table, level grid.Level, kernels kernel.Set) (parts lowRank) {
	for _, factors := range t.terms {
		parts = append(parts, newTermRows(t, factors, level, kernels))
	}
	return parts
}

// at subtracts φ in the strip of an empty lattice.
func (parts lowRank) at(site grid.Site) int64 {
	return parts.difference(site, grid.Site{X: uint16(2 * parts[0].strips), Y: site.Y})
}

func (parts lowRank) difference(a, b grid.Site) int64 {
	var sum int32 // a part may wrap around, but the whole does not
	for _, part := range parts {
		sum += part.difference(a, b)
	}
	return int64(sum)
}

func (parts lowRank) add(site grid.Site, change int32) {
	for _, part := range parts {
		part.updateRow(part.pairs[site.Y:], part.stride, int(site.X), &part.updates[(change+1)>>1&1])
	}
}

func (parts lowRank) move(from, to grid.Site) {
	parts.add(from, -1)
	parts.add(to, 1)
}

func (parts lowRank) reach() int { return parts[0].table.window.Y.End() - 1 }

// termRows caches the convolution of each row with the alongX factors of eight terms. As in
// [separable], an update changes one row and a look-up sums one column, so both cost O(L).
//
// A cache line holds two columns of two rows, so that an update and a look-up touch equally many
// lines. Each pair of columns is a strip. Rows are not repeated, since the field barely fits the cache.
type termRows struct {
	table  *table
	pairs  []kernel.TermPair // the strips, then one of an empty lattice
	stride int               // pairs in a strip
	strips int
	// What a particle adds when it leaves and arrives, if its window starts at an even or an odd column.
	updates [2][2][]kernel.TermPair
	weights [][kernel.TermCount]int16 // alongY, over the window
	kernels kernel.Set
}

func newTermRows(t *table, factors *terms, level grid.Level, kernels kernel.Set) *termRows {
	s := &termRows{table: t, strips: (t.grid.Width + 1) / 2, kernels: kernels}
	// An odd number of cache lines spreads a row over all of the cache.
	s.stride = (t.grid.Height+1)&^1 | 2
	s.pairs = make([]kernel.TermPair, (s.strips+1)*s.stride)
	for dy := t.window.Y.First; dy < t.window.Y.End(); dy++ {
		s.weights = append(s.weights, factors.alongY[abs(dy)])
	}

	// Every sum starts at the most that it can lose. It is then never negative, and so never
	// borrows from the next one in its word.
	var empty kernel.Terms
	for odd := range 2 {
		leave, arrive := make([]kernel.TermPair, t.window.X.Len/2+1), make([]kernel.TermPair, t.window.X.Len/2+1)
		for i := range t.window.X.Len {
			for term, factor := range factors.alongX[abs(t.window.X.First+i)] {
				word, shifted := term/4, uint64(factor)<<(term%4*16)
				leave[(i+odd)/2][(i+odd)%2][word] -= shifted
				arrive[(i+odd)/2][(i+odd)%2][word] += shifted
				if factor < 0 && odd == 0 {
					empty[word] -= shifted
				}
			}
		}
		s.updates[0][odd], s.updates[1][odd] = leave, arrive
	}
	s.fill(level, slices.Repeat([]kernel.TermPair{{empty, empty}}, s.strips+1))
	return s
}

// fill convolves each row where it is contiguous, then copies it to the strips.
func (s *termRows) fill(level grid.Level, emptyRow []kernel.TermPair) {
	counts, row := make([]int32, s.table.grid.Width), slices.Clone(emptyRow)
	for y := range s.table.grid.Height {
		level.Row(y, counts)
		copy(row, emptyRow)
		for x, count := range counts {
			if count != 0 {
				s.updateRow(row, 1, x, &s.updates[1])
			}
		}
		for strip, pair := range row {
			s.pairs[strip*s.stride+y] = pair
		}
	}
}

func (s *termRows) difference(a, b grid.Site) (sum int32) {
	height, first := s.table.grid.Height, s.table.window.Y.First
	stripA, stripB := s.pairs[int(a.X/2)*s.stride:], s.pairs[int(b.X/2)*s.stride:]
	rowA, rowB := int(a.Y)+first, int(b.Y)+first
	// Each pass ends where one of the two columns wraps around.
	for weights := s.weights; len(weights) > 0; {
		rowA, rowB = grid.Wrap(rowA, height), grid.Wrap(rowB, height)
		rows := min(len(weights), height-max(rowA, rowB))
		sum += s.kernels.WeighTerms(stripA[rowA:], int(a.X), stripB[rowB:], int(b.X), weights[:rows])
		rowA, rowB, weights = rowA+rows, rowB+rows, weights[rows:]
	}
	return sum
}

// updateRow adds an update at x to a row whose pairs are stride apart.
func (s *termRows) updateRow(row []kernel.TermPair, stride, x int, update *[2][]kernel.TermPair) {
	t := s.table
	left := grid.Wrap(x+t.window.X.First, t.grid.Width)
	pairs := update[left&1]
	s.kernels.AddTerms(row[left>>1*stride:], stride, pairs[:min(len(pairs), s.strips-left>>1)])
	// What passes the edge belongs to the update's periodic image one box to the left.
	if left -= t.grid.Width; -(left >> 1) < len(pairs) {
		s.kernels.AddTerms(row, stride, update[left&1][-(left>>1):])
	}
}
