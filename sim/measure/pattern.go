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

func (p Pattern) hasStripes() bool { return p == Stripes || p == Mixed }

// The thresholds of the label, which docs/measurements.md explains.
const (
	leastContrast    = 0.1  // correlation of neighbours below which domains drown in noise
	leastHalfWidth   = 1.75 // in sites; narrower clumps are grain, not domains
	blurPerHalfWidth = 0.3

	roundElongation = 1.25 // a 2:1 ellipse: compact at any size
	stubElongation  = 2    // a 3.5:1 rectangle: compact if it is also small
	stubArea        = 16   // in squared half-widths: about three typical discs

	discScore, stripeScore = 0.65, 0.25
	evenShare, leaning     = 0.35, 1.5 // a minority share at which discs and stripes are equally likely

	longWave           = 8    // in half-widths: about twice the period of stripes or discs
	longWaveShare      = 0.2  // of the domains' power, above which they have no period
	broadLongWaveShare = 0.06 // the same for broad domains, which a box holds too few of to average
	broadHalfWidth     = 10   // in sites
	clumpHalfWidth     = 3    // in sites; narrower domains with no period are thermal clumps

	interlockedShare = 0.4  // of the box, above which the minority phase is no longer islands
	boxWidth         = 0.4  // of the size
	dominantShare    = 0.8  // of the minority phase in its two largest domains
	boxWavelength    = 0.55 // of the size; longer waves do not repeat in the box
)

// shapes is the evidence for a label.
type shapes struct {
	size, wavelength, halfWidth float64

	islands   Pattern // the label if the domains are compact
	longWaves float64 // the share of the domains' power in long waves

	// These describe the domains of the minority phase. compact is an area too.
	count           int
	area, compact   float64
	largest, second cluster
}

// shapesOf blurs away the noise, splits the picture into two phases, and
// measures the rarer one. It finds no domains in a disordered lattice.
func shapesOf(lattice sim.Lattice, cell int, spectrum power, wavelength float64) shapes {
	s := shapes{size: float64(lattice.Size), wavelength: wavelength, islands: DiscPattern}
	coverage := lattice.Coverage()
	contrast := correlation(lattice, coverage, 1)
	// Noise alone gives a correlation of about 1/√(2N), which matters on tiny lattices.
	if contrast < max(leastContrast, 3/s.size) {
		return s
	}
	if s.halfWidth = halfWidth(lattice, coverage, contrast); s.halfWidth < leastHalfWidth {
		return s
	}
	domainPower := s.size * s.size * coverage * (1 - coverage) * contrast
	s.longWaves = spectrum.within(max(1, s.size/(longWave*s.halfWidth))) / domainPower

	phases, minority := blur(lattice, int(math.Round(blurPerHalfWidth*s.halfWidth))), uint8(1)
	if segment(phases) > 0.5 {
		minority, s.islands = 0, InvertedDiscs
	}
	eachCluster(phases, lattice.Size, minority, func(c cluster) { s.add(c, cell) })
	return s
}

func (s *shapes) add(c cluster, cell int) {
	if c.area < smallestDisc {
		return
	}
	s.count++
	s.area += c.area
	// A few whole cells can only make a ragged disc, so cgmc gets some slack.
	slack := min(1, 4*float64(cell*cell-1)/c.area)
	stub := c.elongation() <= stubElongation+slack && c.area <= stubArea*s.halfWidth*s.halfWidth
	if stub || c.elongation() <= roundElongation {
		s.compact += c.area
	}
	if c.area > s.largest.area {
		s.largest, c = c, s.largest
	}
	if c.area > s.second.area {
		s.second = c
	}
}

// pattern takes noStripes for a potential that selects no period. Its long
// domains look like stripes for a while, but are phases on their way apart.
func (s shapes) pattern(noStripes bool) Pattern {
	share := s.area / (s.size * s.size)
	if share == 0 || s.aperiodic() && s.halfWidth < clumpHalfWidth && share > evenShare/2 {
		return Disordered
	}
	// A small box holds few domains, so one odd shape should not decide. The eye
	// leans to discs when one phase is rare, and to stripes when they are even.
	compact := s.compact / s.area
	score := compact + min(compact, leaning*(evenShare-share))
	switch {
	case s.separated(share):
		return Separated
	case score >= discScore:
		return s.islands
	case noStripes && score > stripeScore && share < evenShare:
		return s.islands
	case noStripes && s.halfWidth < clumpHalfWidth:
		return Disordered
	case noStripes:
		return Separated
	case score <= stripeScore:
		return Stripes
	}
	return Mixed
}

func (s shapes) aperiodic() bool {
	return s.longWaves >= longWaveShare || s.halfWidth >= broadHalfWidth && s.longWaves >= broadLongWaveShare
}

// separated also covers separation that is under way in a large box, where the
// phases interlock as stripes do but have no period.
func (s shapes) separated(share float64) bool {
	fillsBox := s.largest.width() >= boxWidth*s.size && s.largest.area+s.second.area >= dominantShare*s.area
	if s.aperiodic() {
		return fillsBox || share >= interlockedShare
	}
	// A slab can also lie along a diagonal, with no power in the longest waves.
	return fillsBox && s.wavelength >= boxWavelength*s.size && s.halfWidth >= broadHalfWidth
}
