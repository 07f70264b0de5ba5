package potential

import "math"

// Transform is Ĵ(k) = Σ J(d) cos(k·d) over the offsets d ≠ 0 between sites, with
// k in radians a site. The mean field counts at k = 0 alone. For a coupling
// between cells, J is J̄ and d is the offset of the two sites' cells.
func (c *Coupling) Transform(kx, ky float64) float64 {
	sum := c.alongX(ky)(kx)
	if kx == 0 && ky == 0 {
		sum += c.meanField * float64(c.grid.Sites()*c.cellSites-1)
	}
	return sum
}

// Peak gives linear theory: the wavelength 2π/k* at which Ĵ is largest, and that
// height. A uniform state of coverage c is unstable where β·height·c(1−c) > 1.
// The wavelength is zero when k* is, and the phases then separate.
//
// The search runs along an axis and, for potentials that favour a chequerboard,
// takes in the corner of the Brillouin zone.
func (c *Coupling) Peak() (wavelength, height float64) {
	along, edge := c.alongX(0), math.Pi/float64(c.cellSide)

	// Scan the axis, then ever narrower ranges around the best point.
	const points = 256
	best, low, high := 0.0, 0.0, edge
	height = c.Transform(0, 0)
	for range 3 {
		step := (high - low) / points
		for i := range points + 1 {
			k := low + float64(i)*step
			// The margin keeps rounding from moving a maximum off k = 0.
			if value := along(k); value > height+1e-12*math.Abs(height) {
				best, height = k, value
			}
		}
		low, high = max(best-step, 0), min(best+step, edge)
	}
	if corner := c.Transform(edge, edge); c.grid.Height > 1 && corner > height {
		best, height = edge*math.Sqrt2, corner
	}
	if best == 0 {
		return 0, height
	}
	return 2 * math.Pi / best, height
}

// alongX is the transform at one ky as a function of kx, without the mean field.
func (c *Coupling) alongX(ky float64) func(kx float64) float64 {
	side := float64(c.cellSide)
	sums := c.columnSums(ky * side)
	// A site meets all the sites of each cell, but not itself.
	return func(kx float64) float64 {
		return float64(c.cellSites)*cosineSum(sums, kx*side, c.grid.Width) - c.table[0]
	}
}

// columnSums transforms the table along y.
func (c *Coupling) columnSums(ky float64) []float64 {
	sums := make([]float64, c.reach+1)
	for dy := range len(c.table) / len(sums) {
		weight := mirrorImages(dy, c.grid.Height) * math.Cos(ky*float64(dy))
		for dx := range sums {
			sums[dx] += weight * c.table[dy*len(sums)+dx]
		}
	}
	return sums
}

// cosineSum transforms an even function, given for d ≥ 0, on an axis of n sites.
func cosineSum(values []float64, k float64, n int) float64 {
	sum := 0.0
	for d, value := range values {
		sum += mirrorImages(d, n) * value * math.Cos(k*float64(d))
	}
	return sum
}

// mirrorImages counts the distinct offsets among d and −d.
func mirrorImages(d, n int) float64 {
	if d == 0 || 2*d == n {
		return 1
	}
	return 2
}
