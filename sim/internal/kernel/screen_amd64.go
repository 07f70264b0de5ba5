package kernel

// GatherBits runs this set's version of gatherBitsGo. Assembly does not check that the bits exist.
func (s Set) GatherBits(words []uint32, numbers *Group) uint64 {
	switch s {
	case AVX512:
		return gatherBitsAVX512(&words[0], numbers)
	case AVX2:
		return gatherBitsAVX2(&words[0], numbers)
	default:
		return gatherBitsGo(words, numbers)
	}
}

// Recurs runs this set's version of recursGo.
func (s Set) Recurs(a, b *Group, i int) bool {
	switch s {
	case AVX512:
		return matchesAVX512(a, b, a[i], b[i])>>(i%GroupSteps) > 1
	case AVX2:
		return matchesAVX2(a, b, a[i], b[i])>>(i%GroupSteps) > 1
	default:
		return recursGo(a, b, i)
	}
}

// DropFailing runs this set's version of dropFailingGo.
func (s Set) DropFailing(t *ColumnTest, first int, swaps, full uint64) uint64 {
	switch s {
	case AVX512:
		return dropFailingAVX512(t, first, swaps, full)
	case AVX2:
		return dropFailingAVX2(t, first, swaps, full)
	default:
		return dropFailingGo(t, first, swaps, full)
	}
}

//go:noescape
func gatherBitsAVX2(words *uint32, numbers *Group) uint64

//go:noescape
func gatherBitsAVX512(words *uint32, numbers *Group) uint64

// matchesAVX2 has a bit for each place at which a or b holds x or y.
//
//go:noescape
func matchesAVX2(a, b *Group, x, y uint32) uint64

//go:noescape
func matchesAVX512(a, b *Group, x, y uint32) uint64

//go:noescape
func dropFailingAVX2(t *ColumnTest, first int, swaps, full uint64) uint64

//go:noescape
func dropFailingAVX512(t *ColumnTest, first int, swaps, full uint64) uint64
