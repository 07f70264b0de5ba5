//go:build !amd64

package kernel

// Best is the fastest set that this CPU runs. It runs all slower ones too.
func Best() Set { return Go }

// AddRect runs this set's version of addRectGo.
func (Set) AddRect(dst *Rows, x, y int, src *Rows, i, width int, scale int32) {
	addRectGo(dst, x, y, src, i, width, scale)
}

// Difference runs this set's version of differenceGo.
func (Set) Difference(words []uint64, a, b int, weights []uint64) int32 {
	return differenceGo(words, a, b, weights)
}

// AddPairs runs this set's version of addPairsGo.
func (Set) AddPairs(dst []uint64, stride int, src [][2]uint64) { addPairsGo(dst, stride, src) }

// Random runs this set's version of randomGo.
func (Set) Random(dst *Lane, start, gamma uint32) { randomGo(dst, start, gamma) }

// Confine runs this set's version of confineGo.
func (Set) Confine(fractions *Lane, start, width uint32) { confineGo(fractions, start, width) }

// Pair runs this set's version of pairGo.
func (Set) Pair(a, b, directions *Lane, axis *Axis) { pairGo(a, b, directions, axis) }

// Locate runs this set's version of locateGo.
func (Set) Locate(dst, x, y *Lane, reciprocal, stride uint32) {
	locateGo(dst, x, y, reciprocal, stride)
}
