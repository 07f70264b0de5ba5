package study

import "github.com/nanopattern/nanopattern/sim/measure"

// The names of the observables.
const (
	Wavelength      = measure.Wavelength
	DiscDiameter    = measure.DiscDiameter
	CoarseEnergy    = "coarse_energy"
	Coverage        = measure.Coverage
	Histogram       = "histogram"
	StructureFactor = "structure_factor"
)

// A Quantity describes an observable to people.
type Quantity struct{ Name, Label, Help string }

// Quantities lists the observables in the order in which to show them.
func Quantities() []Quantity {
	var quantities []Quantity
	for _, m := range measure.Measurements() {
		quantities = append(quantities, Quantity{m.Name, m.Label, m.Help})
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
