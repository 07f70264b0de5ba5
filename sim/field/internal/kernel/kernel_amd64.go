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
func (s Set) AddRect(dst, src []int32, r Rect, scale int32) {
	// Assembly checks no bounds.
	_, _ = dst[(r.Height-1)*r.DstStride+r.Width-1], src[(r.Height-1)*r.SrcStride+r.Width-1]
	switch {
	case s == Go:
		addRectGo(dst, src, r, scale)
	case s == AVX2 || r.Width == Block:
		addRectAVX2(&dst[0], &src[0], r, scale)
	default:
		addRectAVX512(&dst[0], &src[0], r, scale)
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

//go:noescape
func addRectAVX2(dst, src *int32, r Rect, scale int32)

//go:noescape
func addRectAVX512(dst, src *int32, r Rect, scale int32)

//go:noescape
func gapAVX2(words *uint64, a, b int, weights *uint64, n int) int32

//go:noescape
func gapAVX512(words *uint64, a, b int, weights *uint64, n int) int32
