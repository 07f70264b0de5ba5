package sim

import (
	"math"
	"slices"

	"github.com/nanopattern/nanopattern/sim/potential"
)

// WithPotential returns p with the interaction j(r) for pairs up to cutoff sites
// apart, and none beyond. Positive j attracts. It calls j once for each distance
// that a lattice of p's dimension has, and stores the results as the table of the
// potential [Custom], so the run can be saved and linked like any other. The table
// limits cutoff to 120 in two dimensions, and 4096 in one. The error is a [*ParamError].
func (p Params) WithPotential(j func(r float64) float64, cutoff float64) (Params, error) {
	// A square lattice has 3859 distances up to this one, which fit in maxTablePoints.
	longest := 120.0
	if p.Dim == 1 {
		longest = maxTablePoints
	}
	switch {
	case j == nil:
		return p, refuse([]string{"potential"}, "the potential must be a function of r, not nil")
	case !(cutoff >= 1 && cutoff <= longest):
		return p, refuse([]string{"cutoff"}, "the cut-off of your own potential must be from 1 to %v with dim %d, not %v", longest, p.Dim, cutoff)
	}
	own := p.clone()
	own.Potential, own.Table = Custom, nil
	for _, r := range latticeDistances(p.Dim, cutoff) {
		point := potential.Point{R: r, J: j(r)}
		if !(math.Abs(point.J) <= maxCoupling) {
			return p, refuse([]string{"potential"}, "the potential must be within ±%s, but is %v at r = %v", formatNumber(maxCoupling), point.J, r)
		}
		own.Table = append(own.Table, point)
	}
	if err := own.Validate(); err != nil {
		return p, err
	}
	return own, nil
}

// latticeDistances lists the distances between sites up to cutoff, in order.
func latticeDistances(dim int, cutoff float64) (distances []float64) {
	for dx := 1; dx <= int(cutoff); dx++ {
		for dy := 0; dy == 0 || dy <= dx && dim != 1; dy++ {
			if r := math.Sqrt(float64(dx*dx + dy*dy)); r <= cutoff {
				distances = append(distances, r)
			}
		}
	}
	slices.Sort(distances)
	return slices.Compact(distances)
}
