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
func (s Set) AddRect(dst *Rows, x, y int, src *Rows, i, width int, scale int32) {
	// Assembly checks no bounds.
	_, _ = dst.Values[(dst.Height-1)*dst.Stride+x+width-1], src.Values[(src.Height-1)*src.Stride+i+width-1]
	switch {
	case s == Go:
		addRectGo(dst, x, y, src, i, width, scale)
	case s == AVX2 || width == Block:
		addRectAVX2(dst, x, y, src, i, width, scale)
	default:
		addRectAVX512(dst, x, y, src, i, width, scale)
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

// AddPairs runs this set's twin of addPairsGo. A pair is too short to gain from AVX-512.
func (s Set) AddPairs(dst []uint64, stride int, src [][2]uint64) {
	if _ = dst[(len(src)-1)*stride+1]; s == Go {
		addPairsGo(dst, stride, src)
	} else {
		addPairsAVX2(&dst[0], stride, &src[0], len(src))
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
func addRectAVX2(dst *Rows, x, y int, src *Rows, i, width int, scale int32)

//go:noescape
func addRectAVX512(dst *Rows, x, y int, src *Rows, i, width int, scale int32)

//go:noescape
func gapAVX2(words *uint64, a, b int, weights *uint64, n int) int32

//go:noescape
func gapAVX512(words *uint64, a, b int, weights *uint64, n int) int32

//go:noescape
func addPairsAVX2(dst *uint64, stride int, src *[2]uint64, n int)

func noiseAVX2(dst *Lane, start, gamma uint32)
func noiseAVX512(dst *Lane, start, gamma uint32)
func pairAVX2(a, b, ways *Lane, axis *Axis)
func pairAVX512(a, b, ways *Lane, axis *Axis)
func locateAVX2(dst, x, y *Lane, reciprocal, stride uint32)
func locateAVX512(dst, x, y *Lane, reciprocal, stride uint32)
