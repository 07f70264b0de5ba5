package measure

import (
	"math"
	"slices"

	"github.com/nanopattern/nanopattern/sim"
)

// The names of the measurements.
const (
	Wavelength   = "wavelength"
	DiscDiameter = "disc_diameter"
	Coverage     = "coverage"
)

// A Measurement is one number that is read off a run. Name is its key in
// [Analysis.Measurements]; Label and Help describe it to people.
type Measurement struct {
	Name, Label, Help string
	// read returns nil where the number has no meaning.
	read func(s sim.State, a Analysis) *float64
}

// measurements is the one table from which every command and page takes them.
var measurements = []Measurement{{
	Name: Wavelength, Label: "wavelength", Help: "The period of the pattern in sites, from the main ring of S(k).",
	read: func(_ sim.State, a Analysis) *float64 { return a.Wavelength },
}, {
	Name: DiscDiameter, Label: "disc diameter", Help: "The mean diameter of the discs or holes, in sites.",
	read: func(_ sim.State, a Analysis) *float64 {
		if a.Discs == nil {
			return nil
		}
		return &a.Discs.Mean
	},
}, {
	Name: Coverage, Label: "coverage", Help: "The share of sites that hold a particle.",
	read: func(s sim.State, _ Analysis) *float64 {
		if s.Params.Dynamics != sim.Flip {
			return nil // it is a setting, not a result
		}
		return new(s.Lattice.Coverage())
	},
}}

// Measurements lists the measurements in the order in which to show them.
func Measurements() []Measurement { return slices.Clone(measurements) }

func isFinite(x float64) bool { return !math.IsNaN(x) && !math.IsInf(x, 0) }

func readMeasurements(s sim.State, a Analysis) map[string]*float64 {
	values := make(map[string]*float64, len(measurements))
	for _, m := range measurements {
		values[m.Name] = nil
		// JSON has no NaN or infinity.
		if value := m.read(s, a); value != nil && isFinite(*value) {
			values[m.Name] = new(*value)
		}
	}
	return values
}
