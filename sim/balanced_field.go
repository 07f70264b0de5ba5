package sim

import (
	"math"
	"slices"

	"github.com/nanopattern/nanopattern/sim/internal/field"
)

// balanceSites is about how many sites of a large lattice BalancedField looks at.
const balanceSites = 1 << 16

// BalancedField is the field h at which flips would fill as many sites of the
// present lattice as they empty. With φ(x) the binding energy of a particle at x,
// it solves
//
//	Σ_x 1/(1 + exp(−β(φ(x) − h))) = Σ_x σ(x).
//
// At β = 0 no field has any effect, and it is the mean of φ.
func (r *Run) BalancedField() float64 {
	binding, particles := r.bindingEnergies()
	beta := r.params.Beta
	if beta == 0 {
		var sum float64
		for _, phi := range binding {
			sum += phi
		}
		return sum / float64(len(binding))
	}
	// Half a particle keeps the field finite for an empty or a full lattice.
	sites := float64(len(binding))
	target := min(max(float64(particles), 0.5), sites-0.5)
	margin := min(math.Log(2*sites)/beta, maxCoupling)
	low, high := max(slices.Min(binding)-margin, -maxCoupling), min(slices.Max(binding)+margin, maxCoupling)
	for range 24 {
		h, expected := (low+high)/2, 0.0
		for _, phi := range binding {
			expected += 1 / (1 + math.Exp(beta*(h-phi)))
		}
		if expected > target {
			low = h
		} else {
			high = h
		}
	}
	return min(max((low+high)/2, -maxCoupling), maxCoupling)
}

// bindingEnergies gives φ at evenly spread sites, and counts the particles on them.
func (r *Run) bindingEnergies() (binding []float64, particles int) {
	lattice, side := r.Lattice(), 1
	if r.params.Method == CGMC {
		side = r.params.Resolved().Q
	}
	f := field.New(lattice.level(side), r.coupling.Coarsen(side), false)
	// An odd stride does not fall in step with the cells.
	for i := 0; i < len(lattice.Sites); i += len(lattice.Sites)/balanceSites | 1 {
		full := int(lattice.Sites[i])
		gain := int32(1 - 2*full)
		pairs := f.Flip(r.params.grid().Site(i), gain)
		meanField := r.sampler.meanField * float64(r.sampler.particleCount-full)
		binding = append(binding, meanField-float64(gain)*float64(pairs)*f.Unit())
		particles += full
	}
	return binding, particles
}
