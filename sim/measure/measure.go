// Package measure describes lattices (wavelength, discs, pattern) and puts
// error bars on time series and replicas.
//
// A figure that cannot be measured is a nil pointer, which JSON writes as null.
// Nothing here changes its input or draws random numbers, and only the mean of
// values that are not all finite can be NaN.
package measure

import (
	"cmp"
	"math"
	"slices"

	"github.com/nanopattern/nanopattern/sim"
)

// Analysis is what one lattice looks like.
type Analysis struct {
	// Pattern is empty in one dimension.
	Pattern Pattern `json:"pattern"`
	// Wavelength is in sites, and nil when no ring of S(k) stands out, as in noise.
	Wavelength *float64 `json:"wavelength"`
	// Discs is nil unless the pattern is DiscPattern or InvertedDiscs.
	Discs     *Discs    `json:"discs"`
	Structure Structure `json:"-"`
	// Measurements has a key for each of [Measurements], whose value is nil where
	// it has no meaning. [Analyse] knows no parameters, and leaves the map nil.
	Measurements map[string]*float64 `json:"measurements"`

	noStripes bool // the potential cannot make any
}

// AnalyseRun measures the present lattice of a run. If the transform of the run's
// potential peaks at k = 0, the pattern is never [Stripes] or [Mixed]. Like
// the methods of a run, it panics if that is nil or zero.
func AnalyseRun(run *sim.Run) Analysis { return AnalyseState(run.State()) }

// AnalyseState is [AnalyseRun] for a copy, which another goroutine can analyse
// while the run goes on. A state that defines no run gives the zero Analysis.
func AnalyseState(s sim.State) Analysis {
	if s.Params.Validate() != nil || s.Lattice.Validate() != nil || s.Lattice.Dim != s.Params.Dim || s.Lattice.Size != s.Params.Size {
		return Analysis{}
	}
	a := analyse(s.Lattice, Resolution(s.Params), s.Params.Dim == 2 && peaksAtZero(s.Params))
	a.Measurements = readMeasurements(s, a)
	return a
}

// peaksAtZero reports whether Ĵ is largest at k = 0, so that the potential selects no period.
func peaksAtZero(p sim.Params) bool {
	wavelength, _ := p.Coupling().Peak()
	return wavelength == 0
}

// Analyse measures a lattice by its looks alone; for a run, use [AnalyseRun].
// cell is the side below which the lattice carries no information, as
// [Resolution] gives it, and 0 stands for 1. An invalid lattice, or a cell that
// does not divide its size, gives the zero Analysis.
func Analyse(lattice sim.Lattice, cell int) Analysis {
	cell = cmp.Or(cell, 1)
	if lattice.Validate() != nil || cell < 0 || lattice.Size%cell != 0 {
		return Analysis{}
	}
	return analyse(lattice, cell, false)
}

func analyse(lattice sim.Lattice, cell int, noStripes bool) Analysis {
	a := Analysis{noStripes: noStripes}
	size, spectrum := float64(lattice.Size), powerOf(lattice)
	radial := spectrum.radial()
	ring := radial.mainRing()
	if lattice.Dim == 2 {
		a.Pattern = Disordered
		if ring.k > 0 {
			domains := shapesOf(lattice, cell, spectrum, size/ring.k)
			if a.Pattern = domains.pattern(noStripes); a.Pattern.hasDiscs() && ring.sloping {
				ring.k = radial.topOfDiscRing(ring.k, domains.count)
			}
		}
	}
	peak := 0
	// Thermal clumps lift S at all small k, which is no ring.
	if ring.standsOut && (ring.hollow || a.Pattern != Disordered) {
		a.Wavelength, peak = new(size/ring.k), int(math.Round(ring.k))
	}
	a.Structure = spectrum.structure(radial, peak)
	if a.Pattern.hasDiscs() {
		a.Discs = findDiscs(lattice, cell, a.Pattern == InvertedDiscs)
	}
	return a
}

// Resolution is the side of the smallest unit that a method holds: q for cgmc,
// whose sites are only a reconstruction, and 1 for the others.
func Resolution(p sim.Params) int {
	if p.Method == sim.CGMC {
		return p.Resolved().Q
	}
	return 1
}

// CoverageHistogram gives the share of cells in each of bins equal ranges of
// coverage, from empty to full. A cell has only cellSites+1 possible counts, so
// there are never more bins than that, nor fewer than one. It is nil unless
// cellSites is a positive int32, and every count is from 0 to cellSites.
func CoverageHistogram(counts []int32, cellSites, bins int) []float64 {
	impossible := func(count int32) bool { return count < 0 || int(count) > cellSites }
	if cellSites < 1 || cellSites > math.MaxInt32 || slices.ContainsFunc(counts, impossible) {
		return nil
	}
	bins = max(1, min(bins, cellSites+1))
	shares := make([]float64, bins)
	for _, count := range counts {
		// Binning the middle of each count's range treats holes and particles alike.
		shares[(2*int(count)+1)*bins/(2*(cellSites+1))]++
	}
	for i := range shares {
		shares[i] /= float64(max(1, len(counts)))
	}
	return shares
}
