package kernel

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"
)

// eachSet runs a test for every set that this CPU has, the Go one included.
func eachSet(t *testing.T, test func(t *testing.T, s Set, random *rand.Rand)) {
	t.Helper()
	for s := range Best() + 1 {
		t.Run(s.String(), func(t *testing.T) { test(t, s, rand.New(rand.NewPCG(1, 2))) })
	}
}

func fill[T any](dst []T, draw func() T) []T {
	for i := range dst {
		dst[i] = draw()
	}
	return dst
}

// The whole of dst is compared, so the elements around the rectangle are sentinels.
func TestAddRect(t *testing.T) {
	eachSet(t, func(t *testing.T, s Set, random *rand.Rand) {
		for range 500 {
			width, height := Block*(1+random.IntN(7)), 1+random.IntN(5)
			rows := func(height int) *Rows {
				stride := width + 16 + random.IntN(9)
				return &Rows{fill(make([]int32, height*stride+16), random.Int32), stride, height}
			}
			dst, src := rows(height+random.IntN(4)), rows(height)
			x, y, i, scale := random.IntN(17), random.IntN(dst.Height), random.IntN(17), random.Int32N(200)-100
			want := slices.Clone(dst.Values)
			for k := range width * height {
				want[(y+k/width)%dst.Height*dst.Stride+x+k%width] += scale * src.Values[k/width*src.Stride+i+k%width]
			}
			if s.AddRect(dst, x, y, src, i, width, scale); !slices.Equal(dst.Values, want) {
				t.Fatalf("a %d×%d rectangle at (%d, %d) is wrong", width, height, x, y)
			}
		}
	})
}

func TestScatter(t *testing.T) {
	eachSet(t, func(t *testing.T, s Set, random *rand.Rand) {
		for range 400 {
			words, pass := fill(make([]uint64, 1+random.IntN(30)), random.Uint64), random.IntN(2) == 0
			places := fill(make([]int32, len(words)+3), func() int32 { return random.Int32N(99) })
			got := fill(make([]uint64, 100), random.Uint64)
			want := slices.Clone(got)
			for i, word := range words {
				if want[places[i]] += word; pass {
					want[places[i]] -= 2 * word
					want[places[i]+1] += word
				}
			}
			if s.Scatter(got, places, words, pass); !slices.Equal(got, want) {
				t.Fatalf("%d words are wrong, with pass %v", len(words), pass)
			}
		}
	})
}

// randomColumns returns weights for some rows, and words in which a column can start at any of 80 half-words.
func randomColumns(random *rand.Rand) (rows [][2]int16, words []uint64) {
	weight := func() int16 { return int16(random.IntN(2*math.MaxInt16+1) - math.MaxInt16) }
	rows = fill(make([][2]int16, 1+random.IntN(70)), func() [2]int16 { return [2]int16{weight(), weight()} })
	return rows, fill(make([]uint64, RoundUp(len(rows))+41), func() uint64 { return random.Uint64() & 0x7fff7fff7fff7fff })
}

func termByTerm(words []uint64, a, b int, rows [][2]int16) (sum int32) {
	number := func(half, term int) int32 { return int32(uint16(words[half/2] >> (half%2*32 + term*16))) }
	for i, weights := range rows {
		for term, weight := range weights {
			sum += int32(weight) * (number(a+2*i, term) - number(b+2*i, term))
		}
	}
	return sum
}

func TestDifference(t *testing.T) {
	eachSet(t, func(t *testing.T, s Set, random *rand.Rand) {
		for range 500 {
			rows, words := randomColumns(random)
			a, b := random.IntN(80), random.IntN(80)
			if got, want := s.Difference(words, a, b, s.Weights(rows)), termByTerm(words, a, b, rows); got != want {
				t.Fatalf("difference of half-words %d and %d over %d rows = %d, want %d", a, b, len(rows), got, want)
			}
		}
	})
}

func TestRandomEqualsTheGoLoop(t *testing.T) {
	eachSet(t, func(t *testing.T, s Set, random *rand.Rand) {
		for range 100 {
			var got, want [2]Lane // the second is a sentinel
			start, gamma := random.Uint32(), random.Uint32()
			s.Random(&got[0], start, gamma)
			if randomGo(&want[0], start, gamma); got != want {
				t.Fatalf("the sequence from %#x by %#x differs from the Go loop", start, gamma)
			}
		}
	})
}

func TestConfine(t *testing.T) {
	eachSet(t, func(t *testing.T, s Set, random *rand.Rand) {
		var before Lane
		fill(before[:], random.Uint32)
		got, start := before, random.Uint32()
		s.Confine(&got, start, 1<<13)
		for i := range got {
			if want := start + before[i]&^0xffff/8; got[i] != want {
				t.Fatalf("%#x in the eighth from %#x is %#x, want %#x", before[i], start, got[i], want)
			}
		}
	})
}

func TestPair(t *testing.T) {
	eachSet(t, func(t *testing.T, s Set, random *rand.Rand) {
		for _, shape := range [][2]int{{1, 1}, {1, 7}, {2, 3}, {32, 8}, {1001, 1}, {1, 1 << 15}, {1 << 15, 1}, {181, 181}} {
			blocks, side := shape[0], shape[1]
			axis := Axis{uint32(blocks), uint32(side), [4]int32{int32(side), 0, -int32(side), 0}}
			var a, b, directions Lane
			for _, lane := range []*Lane{&a, &b, &directions} {
				fill(lane[:], random.Uint32)
			}
			a[0], b[0], a[1], b[1] = 0, 0, math.MaxUint32, math.MaxUint32
			x, y := a, b
			s.Pair(&x, &y, &directions, &axis)
			for i := range a {
				wantX := int(a[i]) * blocks * side >> 32
				wantY := (wantX/side*side + int(axis.Shift[directions[i]%4]) + int(b[i])*side>>32 + blocks*side) % (blocks * side)
				if int(x[i]) != wantX || int(y[i]) != wantY {
					t.Fatalf("%d blocks of %d: pair (%d, %d), want (%d, %d)", blocks, side, x[i], y[i], wantX, wantY)
				}
			}
		}
	})
}

func TestLocate(t *testing.T) {
	eachSet(t, func(t *testing.T, s Set, random *rand.Rand) {
		for _, q := range []uint32{1, 2, 3, 7, 8, 100, 255, 4096, 32767, 32768} {
			var got, x, y Lane
			// Division goes wrong, if at all, next to multiples of q.
			fill(x[:], func() uint32 { return (1+random.Uint32N(1<<15/q))*q - 1 })
			fill(y[:], func() uint32 { return random.Uint32N(1<<15/q) * q })
			s.Locate(&got, &x, &y, math.MaxUint32/q, 1000)
			for i := range got {
				if want := y[i]/q*1000 + x[i]/q; got[i] != want {
					t.Fatalf("cell of (%d, %d) with q=%d is %d, want %d", x[i], y[i], q, got[i], want)
				}
			}
		}
	})
}

func BenchmarkDifference(b *testing.B) {
	for s := range Best() + 1 {
		words, weights := make([]uint64, 256), s.Weights(make([][2]int16, 49))
		b.Run(s.String(), func(b *testing.B) {
			for b.Loop() {
				s.Difference(words, 7, 202, weights)
			}
		})
	}
}
