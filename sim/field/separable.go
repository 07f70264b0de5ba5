package field

import (
	"github.com/nanopattern/nanopattern/sim/internal/grid"
	"github.com/nanopattern/nanopattern/sim/internal/kernel"
)

// separable caches only the convolution of each row with the along factors. An
// update changes one row and a look-up sums one column, so both cost O(L) where
// a dense update costs O(L²).
//
// A word holds both terms of two neighbouring columns, as four 16-bit numbers
// that never overflow, so one addition updates all four. The words of a pair of
// columns lie together in a strip. A strip starts at the window's first row and
// repeats its rows at the end, so that a look-up never wraps.
type separable struct {
	table   *table
	words   []uint64 // the strips, then one of zeros
	stride  int      // words in a strip
	strips  int
	along   [2][]uint64 // what a particle adds to a row, when its window starts at an even or an odd column
	down    []uint64
	kernels kernel.Set
}

func newSeparable(t *table, level grid.Level, kernels kernel.Set) *separable {
	s := &separable{table: t, strips: (t.grid.Width + 1) / 2, kernels: kernels}
	pack := func(factor [2][]int16, d int) uint64 {
		d = max(d, -d)
		return uint64(uint16(factor[0][d])) | uint64(uint16(factor[1][d]))<<16
	}
	s.down = make([]uint64, kernel.RoundUp(t.window.Y.Len))
	for j := range t.window.Y.Len {
		s.down[j] = pack(t.factors.down, t.window.Y.First+j)
	}
	for odd := range s.along {
		s.along[odd] = make([]uint64, t.window.X.Len/2+1)
		for i := range t.window.X.Len {
			s.along[odd][(i+odd)/2] |= pack(t.factors.along, t.window.X.First+i) << ((i + odd) % 2 * 32)
		}
	}
	// An odd number of cache lines spreads a row's words over all of the cache.
	s.stride = kernel.RoundUp(t.grid.Height+len(s.down)) | kernel.Block
	s.words = make([]uint64, (s.strips+1)*s.stride)
	s.fill(level)
	return s
}

// fill convolves each row where it is contiguous, then deals it out to the strips.
func (s *separable) fill(level grid.Level) {
	t := s.table
	counts, row := make([]int32, t.grid.Width), make([]uint64, s.strips)
	for y := range t.grid.Height {
		level.Row(y, counts)
		clear(row)
		for x, count := range counts {
			if count != 0 {
				s.addToRow(row, 1, x, 1)
			}
		}
		for at := s.place(y); at < t.grid.Height+t.window.Y.Len-1; at += t.grid.Height {
			for strip, word := range row {
				s.words[strip*s.stride+at] = word
			}
		}
	}
}

// place is where a row first stands in a strip.
func (s *separable) place(y int) int { return grid.Wrap(y-s.table.window.Y.First, s.table.grid.Height) }

// column is where the window of a site starts, in half-words.
func (s *separable) column(site grid.Site) int {
	return (int(site.X/2)*s.stride+int(site.Y))*2 + int(site.X%2)
}

func (s *separable) at(site grid.Site) int64 {
	return int64(s.kernels.Gap(s.words, s.column(site), 2*s.strips*s.stride, s.down))
}

func (s *separable) gap(a, b grid.Site) int64 {
	return int64(s.kernels.Gap(s.words, s.column(a), s.column(b), s.down))
}

func (s *separable) add(site grid.Site, change int32) {
	t := s.table
	for at := s.place(int(site.Y)); at < t.grid.Height+t.window.Y.Len-1; at += t.grid.Height {
		s.addToRow(s.words[at:], s.stride, int(site.X), uint64(change))
	}
}

func (s *separable) move(from, to grid.Site) {
	s.add(from, -1)
	s.add(to, 1)
}

// addToRow adds scale times the particle at x to a row whose words are stride apart.
func (s *separable) addToRow(row []uint64, stride, x int, scale uint64) {
	t := s.table
	left := grid.Wrap(x+t.window.X.First, t.grid.Width)
	along := s.along[left&1]
	addStrided(row[left/2*stride:], stride, along[:min(len(along), s.strips-left/2)], scale)
	if left+t.window.X.Len > t.grid.Width {
		// The rest of the window is that of the particle's image one box to the left.
		left -= t.grid.Width
		addStrided(row, stride, s.along[left&1][-(left>>1):], scale)
	}
}

func addStrided(dst []uint64, stride int, src []uint64, scale uint64) {
	at := 0
	for _, word := range src {
		dst[at] += scale * word
		at += stride
	}
}
