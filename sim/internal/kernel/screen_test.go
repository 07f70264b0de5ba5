package kernel

import (
	"math"
	"math/bits"
	"math/rand/v2"
	"slices"
	"testing"
)

func TestGatherBits(t *testing.T) {
	eachSet(t, func(t *testing.T, s Set, random *rand.Rand) {
		for range 100 {
			words := fill(make([]uint32, 9), random.Uint32)
			numbers := Group(fill(make([]uint32, GroupSteps), func() uint32 { return random.Uint32N(9 * 32) }))
			got := s.GatherBits(words, &numbers)
			for i, number := range numbers {
				if uint32(got>>i&1) != words[number/32]>>(number%32)&1 {
					t.Fatalf("bit %d of the mask is not bit %d of the words", i, number)
				}
			}
		}
	})
}

func TestRecurs(t *testing.T) {
	eachSet(t, func(t *testing.T, s Set, random *rand.Rand) {
		for range 100 {
			var a, b Group
			for i := range a {
				a[i], b[i] = random.Uint32N(200), random.Uint32N(200)
			}
			for i := range a {
				later := slices.Concat(a[i+1:], b[i+1:])
				if want := slices.Contains(later, a[i]) || slices.Contains(later, b[i]); s.Recurs(&a, &b, i) != want {
					t.Fatalf("place %d of %v and %v: want %v", i, a, b, want)
				}
			}
		}
	})
}

func TestDropFailing(t *testing.T) {
	eachSet(t, func(t *testing.T, s Set, random *rand.Rand) {
		for range 300 {
			rows, words := randomColumns(random)
			c := ColumnTest{
				Words: words, Weights: s.Weights(rows), ColumnOf: fill(make([]int32, 10), func() int32 { return random.Int32N(40) }),
				X: new([2]Lane), Y: new([2]Lane), Random: new(Lane), Limits: new([256]int32),
			}
			for end := range 2 {
				fill(c.X[end][:], func() uint32 { return random.Uint32N(10) })
				fill(c.Y[end][:], func() uint32 { return random.Uint32N(20) })
			}
			fill(c.Random[:], random.Uint32)
			fill(c.Limits[:], func() int32 { return math.MinInt32 + random.Int32N(1<<28) }) // so that most swaps fail
			first, swaps, full := GroupSteps*random.IntN(Steps/GroupSteps), random.Uint64()>>random.IntN(65), random.Uint64()

			want := swaps
			for ; want != 0; want &= want - 1 {
				i := first + bits.TrailingZeros64(want)
				difference := termByTerm(words, int(c.ColumnOf[c.X[0][i]])+2*int(c.Y[0][i]), int(c.ColumnOf[c.X[1][i]])+2*int(c.Y[1][i]), rows)
				if full>>(i-first)&1 == 0 {
					difference = -difference
				}
				if difference < c.Limits[c.Random[i]>>24] {
					break
				}
			}
			if got := s.DropFailing(&c, first, swaps, full); got != want {
				t.Fatalf("of %b, %b are left, want %b", swaps, got, want)
			}
		}
	})
}
