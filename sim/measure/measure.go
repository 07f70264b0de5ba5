// Package measure describes lattices (wavelength, discs, pattern) and puts
// error bars on time series and replicas.
//
// A figure that cannot be measured is a nil pointer, which JSON writes as null.
// Nothing here returns NaN, changes its input, or draws random numbers.
package measure

import "github.com/nanopattern/nanopattern/sim"

// Analysis is what one lattice looks like.
type Analysis struct {
	// Pattern is empty in one dimension.
	Pattern Pattern `json:"pattern"`
	// Wavelength is in sites, and nil for an empty or a full lattice.
	Wavelength *float64 `json:"wavelength"`
	// Discs is nil unless the pattern is DiscPattern or InvertedDiscs.
	Discs     *Discs    `json:"discs"`
	Structure Structure `json:"-"`
	// Measurements has a key for each of [Measurements], whose value is nil where
	// it has no meaning. [Analyse] knows no parameters, and leaves the map nil.
	Measurements map[string]*float64 `json:"measurements"`
}

// AnalyseRun measures the present lattice of a run.
func AnalyseRun(run *sim.Run) Analysis { return AnalyseState(run.State()) }

// AnalyseState is [AnalyseRun] for a copy, which another goroutine can analyse
// while the run goes on. A state that defines no run gives the zero Analysis.
func AnalyseState(s sim.State) Analysis {
	if s.Params.Validate() != nil || s.Lattice.Validate() != nil || s.Lattice.Dim != s.Params.Dim || s.Lattice.Size != s.Params.Size {
		return Analysis{}
	}
	a := Analyse(s.Lattice, Resolution(s.Params))
	a.Measurements = readMeasurements(s, a)
	return a
}

// Analyse measures a valid lattice. cell is the side below which the lattice
// carries no information, as [Resolution] gives it; it must divide the size.
func Analyse(lattice sim.Lattice, cell int) Analysis {
	var a Analysis
	spectrum := powerOf(lattice)
	a.Structure, a.Wavelength = spectrum.structure()
	if lattice.Dim != 2 {
		return a
	}
	a.Pattern = Disordered
	if a.Wavelength != nil {
		a.Pattern = shapesOf(lattice, cell, spectrum, *a.Wavelength).pattern()
	}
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
// there are never more bins than that.
func CoverageHistogram(counts []int32, cellSites, bins int) []float64 {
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
