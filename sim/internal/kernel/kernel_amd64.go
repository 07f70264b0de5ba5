package kernel

import "golang.org/x/sys/cpu"

// Best is the fastest set that this CPU runs. It runs all slower ones too.
func Best() Set {
	switch {
	case !cpu.X86.HasAVX2:
		return Go
	case cpu.X86.HasAVX512F && cpu.X86.HasAVX512BW:
		return AVX512
	}
	return AVX2
}

// AddRect runs this set's version of addRectGo.
func (s Set) AddRect(dst *Rows, x, y int, src *Rows, i, width int, scale int32) {
	// Assembly checks no bounds. These checks read nothing, since the last row may be another thread's.
	_, _ = &dst.Values[(dst.Height-1)*dst.Stride+x+width-1], &src.Values[(src.Height-1)*src.Stride+i+width-1]
	switch {
	case s == Go:
		addRectGo(dst, x, y, src, i, width, scale)
	case s == AVX2 || width == Block:
		addRectAVX2(dst, x, y, src, i, width, scale)
	default:
		addRectAVX512(dst, x, y, src, i, width, scale)
	}
}

// Difference runs this set's version of differenceGo. A spare word must follow each column.
func (s Set) Difference(words []uint64, a, b int, weights []uint64) int32 {
	_, _ = words[a>>1+len(weights)], words[b>>1+len(weights)]
	switch s {
	case AVX512:
		return differenceAVX512(&words[0], a, b, &weights[0], len(weights))
	case AVX2:
		return differenceAVX2(&words[0], a, b, &weights[0], len(weights))
	default:
		return differenceGo(words, a, b, weights)
	}
}

// Scatter runs this set's version of scatterGo. Its assembly needs no vectors, and does not check the places.
func (s Set) Scatter(dst []uint64, places []int32, words []uint64, pass bool) {
	if _ = &places[len(words)-1]; s == Go {
		scatterGo(dst, places, words, pass)
	} else {
		scatterAMD64(&dst[0], &places[0], &words[0], len(words), pass)
	}
}

// Random runs this set's version of randomGo.
func (s Set) Random(dst *Lane, start, gamma uint32) {
	[...]func(*Lane, uint32, uint32){randomGo, randomAVX2, randomAVX512}[s](dst, start, gamma)
}

// Confine runs this set's version of confineGo.
func (s Set) Confine(fractions *Lane, start, width uint32) {
	[...]func(*Lane, uint32, uint32){confineGo, confineAVX2, confineAVX512}[s](fractions, start, width)
}

// Pair runs this set's version of pairGo.
func (s Set) Pair(a, b, directions *Lane, axis *Axis) {
	[...]func(_, _, _ *Lane, _ *Axis){pairGo, pairAVX2, pairAVX512}[s](a, b, directions, axis)
}

// Locate runs this set's version of locateGo.
func (s Set) Locate(dst, x, y *Lane, reciprocal, stride uint32) {
	[...]func(_, _, _ *Lane, _, _ uint32){locateGo, locateAVX2, locateAVX512}[s](dst, x, y, reciprocal, stride)
}

//go:noescape
func addRectAVX2(dst *Rows, x, y int, src *Rows, i, width int, scale int32)

//go:noescape
func addRectAVX512(dst *Rows, x, y int, src *Rows, i, width int, scale int32)

//go:noescape
func differenceAVX2(words *uint64, a, b int, weights *uint64, n int) int32

//go:noescape
func differenceAVX512(words *uint64, a, b int, weights *uint64, n int) int32

//go:noescape
func scatterAMD64(dst *uint64, places *int32, words *uint64, n int, pass bool)

func randomAVX2(dst *Lane, start, gamma uint32)
func randomAVX512(dst *Lane, start, gamma uint32)
func confineAVX2(fractions *Lane, start, width uint32)
func confineAVX512(fractions *Lane, start, width uint32)
func pairAVX2(a, b, directions *Lane, axis *Axis)
func pairAVX512(a, b, directions *Lane, axis *Axis)
func locateAVX2(dst, x, y *Lane, reciprocal, stride uint32)
func locateAVX512(dst, x, y *Lane, reciprocal, stride uint32)
