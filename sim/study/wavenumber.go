package study

import (
	"math"

	"gonum.org/v1/gonum/floats"

	"github.com/nanopattern/nanopattern/sim"
)

// Ratios between the edges of bins of wavenumber.
const (
	plotRatio = 1.04
	bandRatio = math.Sqrt2
)

// wavenumberEdges cuts the wavenumbers from 1 to size/2 into bins that widen by
// a ratio. Bin i runs from edge i up to, but without, edge i+1.
func wavenumberEdges(size int, ratio float64) []int {
	edges := []int{1}
	for k := 1; k <= size/2; {
		k = min(max(k+1, int(math.Round(float64(k)*ratio))), size/2+1)
		edges = append(edges, k)
	}
	return edges
}

// thinned averages the radial S(k) over bins, so that a large lattice gives a short curve.
func thinned(radial []float64) []float64 {
	edges := wavenumberEdges(2*(len(radial)-1), plotRatio)
	means := make([]float64, len(edges)-1)
	for i := range means {
		means[i] = floats.Sum(radial[edges[i]:edges[i+1]]) / float64(edges[i+1]-edges[i])
	}
	return means
}

// bandShares gives the share of the fluctuations that lies in each half-octave of k.
func bandShares(radial []float64, dim int) []float64 {
	edges := wavenumberEdges(2*(len(radial)-1), bandRatio)
	shares := make([]float64, len(edges)-1)
	for i := range shares {
		for k := edges[i]; k < edges[i+1]; k++ {
			shares[i] += radial[k] * math.Pow(float64(k), float64(dim-1)) // a ring holds more modes as it widens
		}
	}
	if total := floats.Sum(shares); total > 0 {
		floats.Scale(1/total, shares)
	}
	return shares
}

// radians gives the edges of bins of k, each halfway between two whole wavenumbers.
func radians(p sim.Params, ratio float64) []float64 {
	var edges []float64
	for _, k := range wavenumberEdges(p.Size, ratio) {
		edges = append(edges, 2*math.Pi*(float64(k)-0.5)/float64(p.Size))
	}
	return edges
}
