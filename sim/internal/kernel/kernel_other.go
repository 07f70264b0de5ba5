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

// Scatter runs this set's version of scatterGo.
func (Set) Scatter(dst []uint64, places []int32, words []uint64, pass bool) {
	scatterGo(dst, places, words, pass)
}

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

// GatherBits runs this set's version of gatherBitsGo.
func (Set) GatherBits(words []uint32, numbers *Group) uint64 { return gatherBitsGo(words, numbers) }

// Recurs runs this set's version of recursGo.
func (Set) Recurs(a, b *Group, i int) bool { return recursGo(a, b, i) }

// DropFailing runs this set's version of dropFailingGo.
func (Set) DropFailing(t *ColumnTest, first int, swaps, full uint64) uint64 {
	return dropFailingGo(t, first, swaps, full)
}
