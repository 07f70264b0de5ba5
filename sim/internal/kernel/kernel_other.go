//go:build !amd64

package kernel

// Best is the fastest set that this CPU runs. It runs all slower ones too.
func Best() Set { return Go }

// AddRect runs this set's twin of addRectGo.
func (Set) AddRect(dst *Rows, x, y int, src *Rows, i, width int, scale int32) {
	addRectGo(dst, x, y, src, i, width, scale)
}

// Gap runs this set's twin of gapGo.
func (Set) Gap(words []uint64, a, b int, weights []uint64) int32 { return gapGo(words, a, b, weights) }

// AddPairs runs this set's twin of addPairsGo.
func (Set) AddPairs(dst []uint64, stride int, src [][2]uint64) { addPairsGo(dst, stride, src) }

// Noise runs this set's twin of noiseGo.
func (Set) Noise(dst *Lane, start, gamma uint32) { noiseGo(dst, start, gamma) }

// Pair runs this set's twin of pairGo.
func (Set) Pair(a, b, ways *Lane, axis *Axis) { pairGo(a, b, ways, axis) }

// Locate runs this set's twin of locateGo.
func (Set) Locate(dst, x, y *Lane, reciprocal, stride uint32) {
	locateGo(dst, x, y, reciprocal, stride)
}
