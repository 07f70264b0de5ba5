package kernel

// Terms holds eight 16-bit numbers, four to a word, the first in the low bits.
type Terms [2]uint64

// TermCount is the length of [Terms].
const TermCount = 8

// TermPair is the [Terms] of two neighbouring columns.
type TermPair [2]Terms

// weighTermsGo is a weighted sum down column i of a, less that down column j of b.
// The terms are unsigned, the weights are not empty, and the sum wraps around.
func weighTermsGo(a []TermPair, i int, b []TermPair, j int, weights [][TermCount]int16) (sum int32) {
	a, b = a[:len(weights)], b[:len(weights)]
	for row := range weights {
		l, r, w := &a[row][i&1], &b[row][j&1], &weights[row]
		sum += weighWord(l[0], r[0], (*[4]int16)(w[:4])) + weighWord(l[1], r[1], (*[4]int16)(w[4:]))
	}
	return sum
}

func weighWord(l, r uint64, w *[4]int16) int32 {
	return int32(w[0])*int32(l&0xffff-r&0xffff) + int32(w[1])*int32(l>>16&0xffff-r>>16&0xffff) +
		int32(w[2])*int32(l>>32&0xffff-r>>32&0xffff) + int32(w[3])*int32(l>>48-r>>48)
}

// addTermsGo adds src, which is not empty, word by word to elements of dst that lie stride apart.
func addTermsGo(dst []TermPair, stride int, src []TermPair) {
	for i := range src {
		to, from := &dst[i*stride], &src[i]
		to[0][0] += from[0][0]
		to[0][1] += from[0][1]
		to[1][0] += from[1][0]
		to[1][1] += from[1][1]
	}
}

// Line is a cache line of 16-bit counters.
type Line [LineWidth]uint16

const (
	// LineWidth is the length of a [Line].
	LineWidth = 32
	// CounterZero is the middle of a counter's range.
	CounterZero = 1 << 15
	// CounterLimit bounds a counter's distance from CounterZero, and what one addition may
	// change. So a counter that has just passed the limit has not wrapped around.
	CounterLimit = 1 << 14
)

// Lines is a column of lines that start Stride apart. They may overlap.
type Lines struct {
	Values []uint16
	Stride int
}

// addLinesGo adds plus less minus to the lines of dst, which is not empty. It stops after the first line that it
// takes out of [CounterZero−CounterLimit, CounterZero+CounterLimit), and returns that line's index, or else len(dst).
func addLinesGo(dst []Line, plus, minus Lines) int {
	const eachCounter = 0x0001_0001_0001_0001
	for row := range dst {
		line, p, m := &dst[row], (*Line)(plus.Values[row*plus.Stride:]), (*Line)(minus.Values[row*minus.Stride:])
		var outside uint64
		// No counter wraps around, so four can be added as one word.
		for i := 0; i <= LineWidth-4; i += 4 {
			counters := (*[4]uint16)(line[i:])
			sum := word(counters) + word((*[4]uint16)(p[i:])) - word((*[4]uint16)(m[i:]))
			counters[0], counters[1], counters[2], counters[3] = uint16(sum), uint16(sum>>16), uint16(sum>>32), uint16(sum>>48)
			outside |= sum - CounterLimit*eachCounter
		}
		if outside&(CounterZero*eachCounter) != 0 {
			return row
		}
	}
	return len(dst)
}

// word compiles to one load.
func word(v *[4]uint16) uint64 {
	return uint64(v[0]) | uint64(v[1])<<16 | uint64(v[2])<<32 | uint64(v[3])<<48
}
