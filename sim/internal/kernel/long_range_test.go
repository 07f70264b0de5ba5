package kernel

import (
	"math/rand/v2"
	"slices"
	"testing"
)

func randomPairs(n int, random *rand.Rand) []TermPair {
	return fill(make([]TermPair, n), func() TermPair {
		return TermPair{{random.Uint64(), random.Uint64()}, {random.Uint64(), random.Uint64()}}
	})
}

func TestWeighTerms(t *testing.T) {
	eachSet(t, func(t *testing.T, s Set, random *rand.Rand) {
		for range 500 {
			weights := make([][TermCount]int16, 1+random.IntN(20))
			a, b, i, j := randomPairs(22, random), randomPairs(22, random), random.IntN(2), random.IntN(2)
			var want int32
			for row := range weights {
				for k := range TermCount {
					weights[row][k] = int16(random.Uint32())
					term := func(terms Terms) int32 { return int32(uint16(terms[k/4] >> (k % 4 * 16))) }
					want += int32(weights[row][k]) * (term(a[row][i]) - term(b[row][j]))
				}
			}
			if got := s.WeighTerms(a, i, b, j, weights); got != want {
				t.Fatalf("%d rows give %d, want %d", len(weights), got, want)
			}
		}
	})
}

func TestAddTerms(t *testing.T) {
	eachSet(t, func(t *testing.T, s Set, random *rand.Rand) {
		for range 200 {
			src, start, stride := randomPairs(1+random.IntN(30), random), random.IntN(9), 1+random.IntN(9)
			got := randomPairs(start+len(src)*stride+2, random)
			want := slices.Clone(got)
			for k := range 4 * len(src) {
				want[start+k/4*stride][k/2%2][k%2] += src[k/4][k/2%2][k%2]
			}
			if s.AddTerms(got[start:], stride, src); !slices.Equal(got, want) {
				t.Fatalf("%d pairs, %d apart, are wrong", len(src), stride)
			}
		}
	})
}

func TestAddLines(t *testing.T) {
	const lowest, highest = CounterZero - CounterLimit, CounterZero + CounterLimit - 1
	eachSet(t, func(t *testing.T, s Set, random *rand.Rand) {
		stopped := map[bool]int{}
		for range 1000 {
			// Extremes are rare, so that any one of them may be what stops the kernel.
			mostly := func(usual int, extremes ...int) func() uint16 {
				return func() uint16 {
					if random.IntN(60) == 0 {
						return uint16(extremes[random.IntN(len(extremes))])
					}
					return uint16(usual + random.IntN(3))
				}
			}
			n := 1 + random.IntN(8)
			lines := func() Lines {
				return Lines{fill(make([]uint16, 40*n), mostly(0, CounterLimit))[random.IntN(8):], random.IntN(40)}
			}
			got, plus, minus := make([]Line, n+1), lines(), lines()
			for row := range got {
				fill(got[row][:], mostly(CounterZero, lowest, highest))
			}
			want, wantRow := slices.Clone(got), n
			for row := 0; row < wantRow; row++ {
				for i := range LineWidth {
					sum := int(want[row][i]) + int(plus.Values[row*plus.Stride+i]) - int(minus.Values[row*minus.Stride+i])
					if want[row][i] = uint16(sum); sum < lowest || sum > highest {
						wantRow = row
					}
				}
			}
			if row := s.AddLines(got[:n], plus, minus); row != wantRow || !slices.Equal(got, want) {
				t.Fatalf("%d lines are wrong, or stop at %d and not %d", n, row, wantRow)
			}
			stopped[wantRow < n]++
		}
		if min(stopped[true], stopped[false]) < 50 {
			t.Errorf("the cases are one-sided: %v", stopped)
		}
	})
}
