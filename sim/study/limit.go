package study

import (
	"cmp"
	"fmt"
	"math"
	"strconv"
)

// A Limit says how coarse one method may be for one observable.
type Limit struct {
	Label      string `json:"label"`
	Observable string `json:"observable"`
	// LargestQ is the largest side tried up to which every error is within the
	// tolerance, or nil if that of the smallest is not.
	LargestQ *int `json:"largest_q"`
	// Certain reports that the errors' whole 95% intervals are within it too.
	Certain  bool   `json:"certain"`
	Sentence string `json:"sentence"`
}

func (c Comparison) limit(label string, quantity Quantity) (limit Limit, measured bool) {
	limit = Limit{Label: label, Observable: quantity.Name, Certain: true}
	var outside *Row
	for _, row := range c.Rows {
		o, present := row.Observables[quantity.Name]
		if row.Label != label {
			continue
		}
		measured = measured || present
		allowed := c.Tolerance * o.scale
		if o.Stderr == nil || math.Abs(*o.Value-*o.Reference) > allowed {
			outside = cmp.Or(outside, &row)
		} else if outside == nil {
			limit.LargestQ, limit.Certain = new(row.Q), limit.Certain && o.worst <= allowed
		}
	}
	tolerance := strconv.FormatFloat(100*c.Tolerance, 'g', 4, 64) + "%"
	text := fmt.Sprintf("%s keeps the %s within %s", label, quantity.Label, tolerance)
	switch {
	case limit.LargestQ == nil:
		limit.Certain = false
		text = fmt.Sprintf("%s is not within %s on the %s at q=%d, the smallest tried", label, tolerance, quantity.Label, outside.Q)
	case outside == nil:
		text += fmt.Sprintf(" up to q=%d, the largest tried", *limit.LargestQ)
	default:
		text += fmt.Sprintf(" up to q=%d", *limit.LargestQ)
	}
	if limit.LargestQ != nil && !limit.Certain {
		text += ", though its error bars reach further"
	}
	if outside != nil {
		switch o := outside.Observables[quantity.Name]; {
		case o.Cause == NotConverged:
			text += fmt.Sprintf("; at q=%d it is exact but has not converged", outside.Q)
		case o.Stderr == nil:
			text += fmt.Sprintf("; at q=%d there is no figure to compare", outside.Q)
		case o.Cause != Coarsening:
			text += fmt.Sprintf("; the error at q=%d may be noise", outside.Q)
		}
	}
	limit.Sentence = sentence(text)
	return limit, measured
}
