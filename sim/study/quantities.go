package study

import (
	"github.com/nanopattern/nanopattern/sim"
	"github.com/nanopattern/nanopattern/sim/measure"
)

// The names of the observables.
const (
	Wavelength      = "wavelength"
	DiscDiameter    = "disc_diameter"
	CoarseEnergy    = "coarse_energy"
	Coverage        = "coverage"
	Histogram       = "histogram"
	StructureFactor = "structure_factor"
)

// A Quantity describes an observable to people.
type Quantity struct{ Name, Label, Help string }

// A gauge reads one number off a run, or nil where it has no meaning. Each gets
// error bars and a verdict in every comparison.
type gauge struct {
	Quantity
	read func(run *sim.Run, a measure.Analysis) *float64
}

var gauges = []gauge{{
	Quantity{Wavelength, "wavelength", "The period of the pattern in sites, from the peak of S(k)."},
	func(_ *sim.Run, a measure.Analysis) *float64 { return a.Wavelength },
}, {
	Quantity{DiscDiameter, "disc diameter", "The mean diameter of the discs or holes, in sites."},
	func(_ *sim.Run, a measure.Analysis) *float64 {
		if a.Discs == nil {
			return nil
		}
		return &a.Discs.Mean
	},
}, {
	Quantity{Coverage, "coverage", "The share of sites that hold a particle."},
	func(run *sim.Run, _ measure.Analysis) *float64 {
		if run.Params().Dynamics != sim.Flip {
			return nil
		}
		return new(run.Coverage())
	},
}}

// Quantities lists the observables in the order in which to show them.
func Quantities() []Quantity {
	var quantities []Quantity
	for _, g := range gauges {
		quantities = append(quantities, g.Quantity)
	}
	return append(quantities,
		Quantity{CoarseEnergy, "coarse energy", "The coarse energy per site, with both methods seen on the same grid of cells."},
		Quantity{Histogram, "cell histogram", "The share of cells in the range of coverage where the two differ most."},
		Quantity{StructureFactor, "S(k)", "The share of the structure factor in the band of k where the two differ most."},
	)
}

// QuantityNamed returns one of [Quantities], or the zero Quantity.
func QuantityNamed(name string) Quantity {
	for _, quantity := range Quantities() {
		if quantity.Name == name {
			return quantity
		}
	}
	return Quantity{}
}
