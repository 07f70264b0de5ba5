package field

import (
	"github.com/nanopattern/nanopattern/sim/internal/grid"
	"github.com/nanopattern/nanopattern/sim/internal/kernel"
)

// separable caches only the convolution of each row with the alongX factors. An
// update changes one row and a look-up sums one column, so both cost O(L) where
// a dense update costs O(L²).
//
// A word holds both terms of two neighbouring columns, as four 16-bit numbers
// that never overflow, so one addition updates all four. The words of a pair of
// columns lie together in a strip. A strip starts at the window's first row and
// repeats its rows at the end, so that a look-up never wraps.
type separable struct {
	table  *table
	words  []uint64 // the strips, then one of zeros
	stride int      // words in a strip
	strips int
	// What a particle adds when it leaves and arrives, or when it hops back and forth along x and y.
	addRemove, hopX, hopY [2]rowUpdate
	alongY                []uint64
	kernels               kernel.Set
}

// rowUpdate is what a change adds to two successive rows, strip by strip, when its
// window starts at an even or an odd column.
type rowUpdate [2][][2]uint64

// newRowUpdates returns the update of a window with the given half-words, negated and as it is.
func newRowUpdates(width int, halves func(i int) [2]uint64) (updates [2]rowUpdate) {
	for odd := range 2 {
		minus, plus := make([][2]uint64, width/2+1), make([][2]uint64, width/2+1)
		for i := range width {
			for row, half := range halves(i) {
				minus[(i+odd)/2][row] -= half << ((i + odd) % 2 * 32)
				plus[(i+odd)/2][row] += half << ((i + odd) % 2 * 32)
			}
		}
		updates[0][odd], updates[1][odd] = minus, plus
	}
	return updates
}

func newSeparable(t *table, level grid.Level, kernels kernel.Set) *separable {
	s := &separable{table: t, strips: (t.grid.Width + 1) / 2, kernels: kernels}
	pack := func(factor [2][]int16, d int) uint64 {
		d = max(d, -d)
		return uint64(uint16(factor[0][d])) | uint64(uint16(factor[1][d]))<<16
	}
	s.alongY = make([]uint64, kernel.RoundUp(t.window.Y.Len))
	for j := range t.window.Y.Len {
		s.alongY[j] = pack(t.factors.alongY, t.window.Y.First+j)
	}
	width := t.window.X.Len
	alongX := func(i int) uint64 {
		if i < 0 || i == width {
			return 0
		}
		return pack(t.factors.alongX, t.window.X.First+i)
	}
	s.addRemove = newRowUpdates(width, func(i int) [2]uint64 { return [2]uint64{alongX(i), 0} })
	s.hopX = newRowUpdates(width+1, func(i int) [2]uint64 { return [2]uint64{alongX(i-1) - alongX(i), 0} })
	s.hopY = newRowUpdates(width, func(i int) [2]uint64 { return [2]uint64{-alongX(i), alongX(i)} })
	// An odd number of cache lines spreads a row's words over all of the cache.
	s.stride = kernel.RoundUp(t.grid.Height+len(s.alongY)) | kernel.Block
	s.words = make([]uint64, (s.strips+1)*s.stride)
	s.fill(level)
	return s
}

// fill convolves each row where it is contiguous, then copies it to the strips.
func (s *separable) fill(level grid.Level) {
	t := s.table
	counts, row := make([]int32, t.grid.Width), make([]uint64, 2*s.strips)
	for y := range t.grid.Height {
		level.Row(y, counts)
		clear(row)
		for x, count := range counts {
			if count != 0 {
				s.updateRow(row, 2, x, &s.addRemove[1])
			}
		}
		for at := s.rowIndex(y); at < t.grid.Height+t.window.Y.Len-1; at += t.grid.Height {
			for strip := range s.strips {
				s.words[strip*s.stride+at] = row[2*strip]
			}
		}
	}
}

// rowIndex is the index of row y's first copy in a strip.
func (s *separable) rowIndex(y int) int {
	return grid.Wrap(y-s.table.window.Y.First, s.table.grid.Height)
}

// column is where the window of a site starts, in half-words.
func (s *separable) column(site grid.Site) int {
	return (int(site.X/2)*s.stride+int(site.Y))*2 + int(site.X%2)
}

func (s *separable) at(site grid.Site) int64 {
	return int64(s.kernels.Difference(s.words, s.column(site), 2*s.strips*s.stride, s.alongY))
}

func (s *separable) difference(a, b grid.Site) int64 {
	return int64(s.kernels.Difference(s.words, s.column(a), s.column(b), s.alongY))
}

func (s *separable) add(site grid.Site, change int32) {
	s.updateAt(site, &s.addRemove[(change+1)>>1&1])
}

func (s *separable) move(from, to grid.Site) {
	dx, dy := int(to.X)-int(from.X), int(to.Y)-int(from.Y)
	first := grid.Site{X: min(from.X, to.X), Y: min(from.Y, to.Y)}
	// The row after the last of a strip is its first, which an update cannot reach.
	if dx*dx+dy*dy != 1 || s.rowIndex(int(first.Y)) == s.table.grid.Height-1 {
		s.add(from, -1)
		s.add(to, 1)
		return
	}
	s.updateAt(first, &[2]*[2]rowUpdate{&s.hopX, &s.hopY}[dy&1][(dx+dy+1)>>1&1])
}

func (s *separable) updateAt(site grid.Site, update *rowUpdate) {
	t := s.table
	for at := s.rowIndex(int(site.Y)); at < t.grid.Height+t.window.Y.Len-1; at += t.grid.Height {
		s.updateRow(s.words[at:], s.stride, int(site.X), update)
	}
}

// updateRow adds an update at x to a row whose words are stride apart.
func (s *separable) updateRow(row []uint64, stride, x int, update *rowUpdate) {
	t := s.table
	left := grid.Wrap(x+t.window.X.First, t.grid.Width)
	pairs := update[left&1]
	s.kernels.AddPairs(row[left>>1*stride:], stride, pairs[:min(len(pairs), s.strips-left>>1)])
	// What passes the edge belongs to the update's periodic image one box to the left.
	if left -= t.grid.Width; -(left >> 1) < len(pairs) {
		s.kernels.AddPairs(row, stride, update[left&1][-(left>>1):])
	}
}
