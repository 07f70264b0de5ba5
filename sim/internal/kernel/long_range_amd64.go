package kernel

// WeighTerms runs this set's version of weighTermsGo. The cache bounds its speed, so it has none for AVX-512.
func (s Set) WeighTerms(a []TermPair, i int, b []TermPair, j int, weights [][TermCount]int16) int32 {
	// Assembly checks no bounds.
	if _, _ = a[len(weights)-1], b[len(weights)-1]; s == Go {
		return weighTermsGo(a, i, b, j, weights)
	}
	return weighTermsAVX2(&a[0][i&1], &b[0][j&1], &weights[0], len(weights))
}

// AddTerms runs this set's version of addTermsGo. A pair is too short to gain from AVX-512.
func (s Set) AddTerms(dst []TermPair, stride int, src []TermPair) {
	if _ = dst[(len(src)-1)*stride]; s == Go {
		addTermsGo(dst, stride, src)
	} else {
		addTermsAVX2(&dst[0], stride, &src[0], len(src))
	}
}

// AddLines runs this set's version of addLinesGo.
func (s Set) AddLines(dst []Line, plus, minus Lines) int {
	_, _ = plus.Values[(len(dst)-1)*plus.Stride+LineWidth-1], minus.Values[(len(dst)-1)*minus.Stride+LineWidth-1]
	switch s {
	case AVX512:
		return addLinesAVX512(&dst[0], len(dst), &plus.Values[0], plus.Stride, &minus.Values[0], minus.Stride)
	case AVX2:
		return addLinesAVX2(&dst[0], len(dst), &plus.Values[0], plus.Stride, &minus.Values[0], minus.Stride)
	default:
		return addLinesGo(dst, plus, minus)
	}
}

//go:noescape
func weighTermsAVX2(a, b *Terms, weights *[TermCount]int16, n int) int32

//go:noescape
func addTermsAVX2(dst *TermPair, stride int, src *TermPair, n int)

//go:noescape
func addLinesAVX2(dst *Line, n int, plus *uint16, plusStride int, minus *uint16, minusStride int) int

//go:noescape
func addLinesAVX512(dst *Line, n int, plus *uint16, plusStride int, minus *uint16, minusStride int) int
