package study

import (
	"math"
	"slices"

	"github.com/nanopattern/nanopattern/sim/internal/wording"
)

// A Limit says how coarse one method may be for one observable.
type Limit struct {
	// Key and Label are the method's, as in [Entrant].
	Key        string `json:"key"`
	Label      string `json:"label"`
	Observable string `json:"observable"`
	// LargestQ is the largest side tried up to which every error is within the
	// tolerance, or nil if that of the smallest is not.
	LargestQ *int `json:"largest_q"`
	// Certain reports that the errors' whole 95% intervals are within it too.
	Certain  bool   `json:"certain"`
	Sentence string `json:"sentence"`
}

// limits has an entry for each method and each observable that it measures.
func (t table) limits() (limits []Limit) {
	var methods []Variant
	for _, row := range t.rows {
		if !slices.Contains(methods, row.variant()) {
			methods = append(methods, row.variant())
		}
	}
	for _, quantity := range Quantities() {
		for _, method := range methods {
			rows := slices.DeleteFunc(slices.Clone(t.rows), func(row Row) bool { return row.variant() != method })
			if slices.ContainsFunc(rows, func(row Row) bool { return row.Observables[quantity.Name].HasFigure }) {
				limits = append(limits, limitOf(rows, quantity, t.tolerance))
			}
		}
	}
	return limits
}

// limitOf takes the rows of one method, by cell side.
func limitOf(rows []Row, quantity Quantity, tolerance float64) Limit {
	found := wording.Limit{Method: rows[0].Label, Observable: quantity.Label, Tolerance: tolerance, Certain: true}
	for _, row := range rows {
		o := row.Observables[quantity.Name]
		found.Unsettled = found.Unsettled || o.measured() && o.Settled != nil && !*o.Settled
		if size, _, _ := o.shares(); math.IsInf(size, 1) || !(size <= tolerance) {
			found.Beyond = new(row.finding(quantity.Name))
			break
		}
		found.LargestQ, found.Certain = row.Q, found.Certain && o.WithinTolerance
	}
	limit := Limit{Key: rows[0].variant().String(), Label: found.Method, Observable: quantity.Name, Sentence: found.String()}
	if found.LargestQ > 0 {
		limit.LargestQ, limit.Certain = &found.LargestQ, found.Certain
	}
	return limit
}
