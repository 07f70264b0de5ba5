package wording

import (
	"fmt"
	"strconv"
)

// A Limit is how coarse one method may be for one observable.
type Limit struct {
	Method, Observable string
	Tolerance          float64
	// LargestQ is 0 if even the smallest side is beyond the tolerance.
	LargestQ int
	// Certain reports that the whole intervals are within the tolerance too.
	Certain bool
	// Unsettled reports that a figure behind the limit may depend on the rate of cooling.
	Unsettled bool
	// Beyond is the finding at the first side that is not within the tolerance, if there is one.
	Beyond *Finding
}

func (l Limit) String() string {
	tolerance := percent(l.Tolerance)
	text := fmt.Sprintf("%s keeps the %s within %s up to q=%d", l.Method, l.Observable, tolerance, l.LargestQ)
	switch {
	case l.Beyond == nil:
		text += ", the largest tried"
	case l.LargestQ == 0:
		text = fmt.Sprintf("%s is not within %s on the %s at q=%d, the smallest tried", l.Method, tolerance, l.Observable, l.Beyond.Q)
	}
	if l.LargestQ > 0 && !l.Certain {
		text += ", though its error bars reach further"
	}
	switch {
	case l.Beyond == nil, l.Beyond.Kind == Biased:
	case l.Beyond.Kind == Lagging:
		text += fmt.Sprintf("; at q=%d it is exact but has not converged", l.Beyond.Q)
	case l.Beyond.Kind == NoFigure:
		text += fmt.Sprintf("; at q=%d there is no figure to compare", l.Beyond.Q)
	default:
		text += fmt.Sprintf("; the error at q=%d may be noise", l.Beyond.Q)
	}
	if l.Unsettled {
		return sentence(text) + " Not all of these figures have settled."
	}
	return sentence(text)
}

func percent(share float64) string { return strconv.FormatFloat(100*share, 'g', 4, 64) + "%" }
