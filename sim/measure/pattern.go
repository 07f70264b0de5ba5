package measure

import (
	"encoding/json"
	"math"

	"github.com/nanopattern/nanopattern/sim"
)

// Pattern names what a two-dimensional lattice looks like.
type Pattern string

// The patterns.
const (
	Disordered    Pattern = "disordered"     // no domains above the noise
	DiscPattern   Pattern = "discs"          // compact islands
	InvertedDiscs Pattern = "inverted-discs" // compact holes
	Stripes       Pattern = "stripes"        // labyrinths too
	Mixed         Pattern = "mixed"          // islands and stripes are both common
	Separated     Pattern = "separated"      // a domain or two as wide as the box
)

// MarshalJSON writes the empty pattern of a one-dimensional lattice as null.
func (p Pattern) MarshalJSON() ([]byte, error) {
	if p == "" {
		return []byte("null"), nil
	}
	return json.Marshal(string(p))
}

func (p Pattern) hasDiscs() bool { return p == DiscPattern || p == InvertedDiscs }

// The thresholds of classify; docs/measurements.md shows where the presets fall.
const (
	leastContrast     = 0.1  // correlation of neighbours below which domains drown in noise
	leastHalfWidth    = 1.75 // in sites; narrower clumps are grain, not domains
	blurPerHalfWidth  = 0.3
	compactElongation = 1.6  // a 2.7:1 rectangle
	discShare         = 0.7  // of the minority phase in compact domains, for discs
	stripeShare       = 0.3  // and at most this for stripes
	boxWavelength     = 0.55 // of the size; longer waves do not repeat in the box
	boxWidth          = 0.4  // of the size
	dominantShare     = 0.8  // of the minority phase in its two largest domains
)

// classify blurs away the noise, splits the picture into two phases, and judges
// the shapes of the rarer one.
func classify(lattice sim.Lattice, wavelength float64) Pattern {
	coverage, size := lattice.Coverage(), float64(lattice.Size)
	contrast := correlation(lattice, coverage, 1)
	// Noise alone gives a correlation of about 1/√(2N), which matters on tiny lattices.
	if contrast < max(leastContrast, 3/size) {
		return Disordered
	}
	width := halfWidth(lattice, coverage, contrast)
	if width < leastHalfWidth {
		return Disordered
	}
	phases := blur(lattice, int(math.Round(blurPerHalfWidth*width)))
	minority, islands := uint8(1), DiscPattern
	if segment(phases) > 0.5 {
		minority, islands = 0, InvertedDiscs
	}
	var d domains
	eachCluster(phases, lattice.Size, minority, d.add)
	switch {
	case d.area == 0:
		return Disordered
	case wavelength >= boxWavelength*size && d.largest.width() >= boxWidth*size &&
		d.largest.area+d.second.area >= dominantShare*d.area:
		return Separated
	case d.compact >= discShare*d.area:
		return islands
	case d.compact <= stripeShare*d.area:
		return Stripes
	}
	return Mixed
}

// domains sums up the clusters of one phase by area.
type domains struct {
	area, compact   float64
	largest, second cluster
}

func (d *domains) add(c cluster) {
	if c.area < smallestDisc {
		return
	}
	d.area += c.area
	if c.elongation() <= compactElongation {
		d.compact += c.area
	}
	if c.area > d.largest.area {
		d.largest, c = c, d.largest
	}
	if c.area > d.second.area {
		d.second = c
	}
}
