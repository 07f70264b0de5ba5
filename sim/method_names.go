package sim

import "strconv"

// MethodNames names a method for people, at three lengths. They are not keys,
// and their wording may change.
type MethodNames struct {
	// Label is the method and its strategy: "CGMC", or "two-level with splitting".
	Label string
	// Title adds the cell sides: "CGMC, q=8".
	Title string
	// Description adds whether it is exact: "CGMC, q=8 (approximate)".
	Description string
}

// MethodNames names the method of p.
func (p Params) MethodNames() MethodNames {
	label, exactness := string(p.Method), " (approximate)"
	if p.Exact() {
		exactness = " (exact)"
	}
	switch {
	case p.Method == Metropolis:
		return MethodNames{"Metropolis", "Metropolis", "Metropolis" + exactness}
	case p.Method == CGMC:
		label = "CGMC"
	case p.Strategy == Approximate:
		label, exactness = "approximate "+label, ""
	case p.Strategy == Splitting:
		label += " with splitting"
	case p.CorrectionCutoff > 0:
		label += " cut off at " + strconv.Itoa(p.CorrectionCutoff)
	}
	title := label + ", q=" + joinList(p.Cells(), strconv.Itoa)
	return MethodNames{label, title, title + exactness}
}
