package kernel

import "math/bits"

// GroupSteps is the number of proposals that the screen's kernels take at a time, a bit of a mask each.
const GroupSteps = 64

// Group is the part of a Lane for one group of proposals.
type Group [GroupSteps]uint32

// Group returns the group that starts at a proposal.
func (l *Lane) Group(first int) *Group { return (*Group)(l[first:]) }

// gatherBitsGo returns the bits of words that have the given numbers.
func gatherBitsGo(words []uint32, numbers *Group) (mask uint64) {
	for i := GroupSteps - 4; i >= 0; i -= 4 {
		a, b, c, d := numbers[i], numbers[i+1], numbers[i+2], numbers[i+3]
		mask = mask<<4 | uint64(words[a/32]>>(a%32)&1+words[b/32]>>(b%32)&1*2+words[c/32]>>(c%32)&1*4+words[d/32]>>(d%32)&1*8)
	}
	return mask
}

// recursGo reports whether a[i] or b[i] comes again, in either group, after place i.
func recursGo(a, b *Group, i int) bool {
	x, y := a[i], b[i]
	for j := uint(i + 1); j < GroupSteps; j++ {
		if u, v := a[j], b[j]; u == x || u == y || v == x || v == y {
			return true
		}
	}
	return false
}

// ColumnTest compares, for each swap of a batch, a weighted difference of two columns of words with a limit.
// Words and Weights are as for differenceGo, and no column may run past the end of Words.
type ColumnTest struct {
	Words, Weights []uint64
	// Site x, y has the column that starts at half-word ColumnOf[x] + 2y.
	ColumnOf []int32
	X, Y     *[2]Lane
	// The high byte of a swap's Random picks its limit.
	Random *Lane
	Limits *[256]int32
}

// dropFailingGo clears the bits of swaps, from the lowest, until it comes to one whose difference is below
// its limit. Bit i stands for swap first+i. The difference is that of end 0 less end 1 where full has a bit, and else the opposite.
func dropFailingGo(t *ColumnTest, first int, swaps, full uint64) uint64 {
	for ; swaps != 0; swaps &= swaps - 1 {
		bit := bits.TrailingZeros64(swaps)
		i, to := first+bit, full>>bit&1
		column := func(end uint64) int { return int(t.ColumnOf[t.X[end][i]]) + 2*int(t.Y[end][i]) }
		if differenceGo(t.Words, column(1-to), column(to), t.Weights) < t.Limits[t.Random[i]>>24] {
			break
		}
	}
	return swaps
}
