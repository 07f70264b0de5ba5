package field

import (
	"math"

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
	table    *table
	words    []uint64 // the strips, then one of zeros
	stride   int      // words in a strip
	strips   int
	columnOf []int32 // where each column starts, in half-words
	// What a particle adds when it leaves and arrives, or when it hops back and forth along x.
	addRemove, hopX [2]rowUpdate
	alongY          []uint64
	// stripAt is where each strip starts. It goes twice round the box, so that in an even one an update need not wrap.
	stripAt []int32
	kernels kernel.Set
}

// rowUpdate is what a change adds to a row, strip by strip, when its window starts at an even or an odd column.
type rowUpdate [2][]uint64

// newRowUpdates returns the update of a window with the given half-words, negated and as it is.
func newRowUpdates(width int, half func(i int) uint64) (updates [2]rowUpdate) {
	for odd := range 2 {
		minus, plus := make([]uint64, width/2+1), make([]uint64, width/2+1)
		for i := range width {
			minus[(i+odd)/2] -= half(i) << ((i + odd) % 2 * 32)
			plus[(i+odd)/2] += half(i) << ((i + odd) % 2 * 32)
		}
		updates[0][odd], updates[1][odd] = minus, plus
	}
	return updates
}

func newSeparable(t *table, level grid.Level, kernels kernel.Set) *separable {
	s := &separable{table: t, strips: (t.grid.Width + 1) / 2, kernels: kernels}
	var alongY [][2]int16
	for dy := t.window.Y.First; dy < t.window.Y.End(); dy++ {
		alongY = append(alongY, [2]int16{t.factors.alongY[0][abs(dy)], t.factors.alongY[1][abs(dy)]})
	}
	s.alongY = kernels.Weights(alongY)
	width := t.window.X.Len
	alongX := func(i int) uint64 {
		if i < 0 || i == width {
			return 0
		}
		dx := abs(t.window.X.First + i)
		return uint64(t.factors.alongX[0][dx]) | uint64(t.factors.alongX[1][dx])<<16
	}
	s.addRemove = newRowUpdates(width, alongX)
	s.hopX = newRowUpdates(width+1, func(i int) uint64 { return alongX(i-1) - alongX(i) })
	// An odd number of cache lines spreads a row's words over all of the cache.
	s.stride = kernel.RoundUp(t.grid.Height+len(s.alongY)) | kernel.Block
	s.words = make([]uint64, (s.strips+1)*s.stride)
	s.columnOf = make([]int32, t.grid.Width)
	for x := range s.columnOf {
		s.columnOf[x] = int32(x/2*s.stride*2 + x%2)
	}
	s.stripAt = s.stripStarts(s.stride)
	s.fill(level)
	return s
}

func (s *separable) stripStarts(stride int) []int32 {
	starts := make([]int32, 2*s.strips+1)
	for i := range starts {
		starts[i] = int32(i % s.strips * stride)
	}
	return starts
}

// fill convolves each row where it is contiguous, then copies it to the strips.
func (s *separable) fill(level grid.Level) {
	t := s.table
	counts, row := make([]int32, t.grid.Width), make([]uint64, s.strips)
	contiguous := s.stripStarts(1)
	for y := range t.grid.Height {
		level.Row(y, counts)
		clear(row)
		for x, count := range counts {
			if count != 0 {
				s.updateRow(row, contiguous, grid.Wrap(x+t.window.X.First, t.grid.Width), &s.addRemove[1], false)
			}
		}
		for at := s.rowIndex(y); at < t.grid.Height+t.window.Y.Len-1; at += t.grid.Height {
			for strip := range s.strips {
				s.words[strip*s.stride+at] = row[strip]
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
	return int(s.columnOf[site.X]) + 2*int(site.Y)
}

// middleRows narrows a look-up to the fewest blocks of rows that give a difference of φ to within
// tolerance. It returns the words and weights for that, and the most that the other rows can add.
func (s *separable) middleRows(tolerance float64) (words, weights []uint64, leftOut float64) {
	stencil := &s.table.stencil
	rowSize := func(j int) (sum float64) {
		for _, coupling := range stencil.Values[j*stencil.Stride:][:stencil.Stride] {
			sum += math.Abs(float64(coupling))
		}
		return sum
	}
	words, weights = s.words, s.alongY
	// The window loses a row at its bottom and its top in turn.
	for first, end, outside := 0, stencil.Height, 0.0; end-first > kernel.Block; {
		if first < stencil.Height-end {
			outside, first = outside+rowSize(first), first+1
		} else {
			outside, end = outside+rowSize(end-1), end-1
		}
		if outside > tolerance {
			break
		}
		if (end-first)%kernel.Block == 0 {
			words, weights, leftOut = s.words[first:], s.alongY[first:end], outside
		}
	}
	return words, weights, leftOut
}

func (s *separable) at(site grid.Site) int64 {
	return int64(s.kernels.Difference(s.words, s.column(site), 2*s.strips*s.stride, s.alongY))
}

func (s *separable) difference(a, b grid.Site) int64 {
	return int64(s.kernels.Difference(s.words, s.column(a), s.column(b), s.alongY))
}

func (s *separable) add(site grid.Site, change int32) {
	s.updateAt(site, &s.addRemove[(change+1)>>1&1], false)
}

func (s *separable) move(from, to grid.Site) {
	dx, dy := int(to.X)-int(from.X), int(to.Y)-int(from.Y)
	first := grid.Site{X: min(from.X, to.X), Y: min(from.Y, to.Y)}
	// The row after the last of a strip is its first, which an update cannot reach.
	if dx*dx+dy*dy != 1 || s.rowIndex(int(first.Y)) == s.table.grid.Height-1 {
		s.updateAt(from, &s.addRemove[0], false)
		s.updateAt(to, &s.addRemove[1], false)
		return
	}
	s.updateAt(first, &[2]*[2]rowUpdate{&s.hopX, &s.addRemove}[dy&1][(dx+dy+1)>>1&1], dy != 0)
}

// updateAt adds an update to each copy of a site's row, or passes it from that row to the next.
func (s *separable) updateAt(site grid.Site, update *rowUpdate, pass bool) {
	t := s.table
	// These wrap as grid.Wrap does, but from one side only.
	left := int(site.X) + t.window.X.First
	left += t.grid.Width & (left >> 63)
	at := int(site.Y) - t.window.Y.First - t.grid.Height
	for at += t.grid.Height & (at >> 63); at < t.grid.Height+t.window.Y.Len-1; at += t.grid.Height {
		if t.grid.Width&1 == 0 {
			s.kernels.Scatter(s.words[at:], s.stripAt[left>>1:], update[left&1], pass)
		} else {
			s.updateRow(s.words[at:], s.stripAt, left, update, pass)
		}
	}
}

// updateRow adds an update from column left on to a row whose words are at the given places.
func (s *separable) updateRow(row []uint64, places []int32, left int, update *rowUpdate, pass bool) {
	words := update[left&1]
	s.kernels.Scatter(row, places[left>>1:], words[:min(len(words), s.strips-left>>1)], pass)
	// What passes the edge belongs to the update's periodic image one box to the left.
	if left -= s.table.grid.Width; -(left >> 1) < len(words) {
		s.kernels.Scatter(row, places, update[left&1][-(left>>1):], pass)
	}
}
