//go:build !amd64

package kernel

// WeighTerms runs this set's version of weighTermsGo.
func (Set) WeighTerms(a []TermPair, i int, b []TermPair, j int, weights [][TermCount]int16) int32 {
	return weighTermsGo(a, i, b, j, weights)
}

// AddTerms runs this set's version of addTermsGo.
func (Set) AddTerms(dst []TermPair, stride int, src []TermPair) { addTermsGo(dst, stride, src) }

// AddLines runs this set's version of addLinesGo.
func (Set) AddLines(dst []Line, plus, minus Lines) int { return addLinesGo(dst, plus, minus) }
