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

// AddRect runs this set's twin of addRectGo.
func (s Set) AddRect(dst []int32, dstStride int, src []int32, srcStride, width, height int, scale int32) {
	_, _ = dst[(height-1)*dstStride+width-1], src[(height-1)*srcStride+width-1] // assembly checks no bounds
	switch {
	case s == Go:
		addRectGo(dst, dstStride, src, srcStride, width, height, scale)
	case s == AVX2 || width == Block:
		addRectAVX2(&dst[0], dstStride, &src[0], srcStride, width, height, scale)
	default:
		addRectAVX512(&dst[0], dstStride, &src[0], srcStride, width, height, scale)
	}
}

// Gap runs this set's twin of gapGo. A spare word must follow each column.
func (s Set) Gap(words []uint64, a, b int, weights []uint64) int32 {
	_, _ = words[a>>1+len(weights)], words[b>>1+len(weights)]
	switch s {
	case AVX512:
		return gapAVX512(&words[0], a, b, &weights[0], len(weights))
	case AVX2:
		return gapAVX2(&words[0], a, b, &weights[0], len(weights))
	default:
		return gapGo(words, a, b, weights)
	}
}

// Noise runs this set's twin of noiseGo.
func (s Set) Noise(dst *Lane, start, gamma uint32) {
	[...]func(*Lane, uint32, uint32){noiseGo, noiseAVX2, noiseAVX512}[s](dst, start, gamma)
}

// Pair runs this set's twin of pairGo.
func (s Set) Pair(a, b, ways *Lane, axis *Axis) {
	[...]func(_, _, _ *Lane, _ *Axis){pairGo, pairAVX2, pairAVX512}[s](a, b, ways, axis)
}

// Locate runs this set's twin of locateGo.
func (s Set) Locate(dst, x, y *Lane, reciprocal, stride uint32) {
	[...]func(_, _, _ *Lane, _, _ uint32){locateGo, locateAVX2, locateAVX512}[s](dst, x, y, reciprocal, stride)
}

//go:noescape
func addRectAVX2(dst *int32, dstStride int, src *int32, srcStride, width, height int, scale int32)

//go:noescape
func addRectAVX512(dst *int32, dstStride int, src *int32, srcStride, width, height int, scale int32)

//go:noescape
func gapAVX2(words *uint64, a, b int, weights *uint64, n int) int32

//go:noescape
func gapAVX512(words *uint64, a, b int, weights *uint64, n int) int32

func noiseAVX2(dst *Lane, start, gamma uint32)
func noiseAVX512(dst *Lane, start, gamma uint32)
func pairAVX2(a, b, ways *Lane, axis *Axis)
func pairAVX512(a, b, ways *Lane, axis *Axis)
func locateAVX2(dst, x, y *Lane, reciprocal, stride uint32)
func locateAVX512(dst, x, y *Lane, reciprocal, stride uint32)
