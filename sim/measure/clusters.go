package measure

import (
	"bytes"
	"math"

	"gonum.org/v1/gonum/stat"

	"github.com/nanopattern/nanopattern/sim"
)

// smallestDisc is the area, in sites, below which a cluster counts as noise.
const smallestDisc = 10

// Discs describes the 4-connected periodic clusters of the minority phase that
// cover at least 10 sites. A cluster of area A has diameter 2√(A/π).
type Discs struct {
	Count int     `json:"count"`
	Mean  float64 `json:"mean_diameter"`
	// Std is the spread of these discs about their mean, so 0 for a single one.
	Std       float64   `json:"std_diameter"`
	Diameters []float64 `json:"-"`
}

// findDiscs returns nil when no cluster is large enough.
func findDiscs(lattice sim.Lattice, cell int, holes bool) *Discs {
	var diameters []float64
	eachCluster(minorityCells(lattice, cell, holes), lattice.Size/cell, 1, func(c cluster) {
		if area := c.area * float64(cell*cell); area >= smallestDisc {
			diameters = append(diameters, 2*math.Sqrt(area/math.Pi))
		}
	})
	if len(diameters) == 0 {
		return nil
	}
	mean, variance := stat.PopMeanVariance(diameters, nil)
	return &Discs{Count: len(diameters), Mean: mean, Std: math.Sqrt(max(0, variance)), Diameters: diameters}
}

// minorityCells marks with 1 the cells that are more than half particles, or holes.
func minorityCells(lattice sim.Lattice, cell int, holes bool) []uint8 {
	if cell == 1 {
		mask := bytes.Clone(lattice.Sites)
		if holes {
			for i := range mask {
				mask[i] ^= 1
			}
		}
		return mask
	}
	counts, sites := lattice.Counts(cell), int32(cell*cell)
	mask := make([]uint8, len(counts))
	for i, count := range counts {
		if holes {
			count = sites - count
		}
		if 2*count > sites {
			mask[i] = 1
		}
	}
	return mask
}

// cluster holds the moments of a connected set of sites, unwrapped across the
// periodic edges and taken about its first site.
type cluster struct {
	area, sumX, sumY, sumSquares float64
}

// gyration is the squared radius of gyration, with each site a unit square.
func (c cluster) gyration() float64 {
	x, y := c.sumX/c.area, c.sumY/c.area
	return c.sumSquares/c.area - x*x - y*y + 1.0/6
}

// elongation is 1 for a disc, 1.05 for a square and 1.75 for a 3:1 rectangle.
func (c cluster) elongation() float64 { return 2 * math.Pi * c.gyration() / c.area }

// width is the diameter of the disc with the same radius of gyration.
func (c cluster) width() float64 { return math.Sqrt(8 * c.gyration()) }

// visited replaces the mask's value at the sites of clusters already reported.
const visited = 0xff

// eachCluster reports the 4-connected periodic clusters of the sites where a
// square mask equals phase, and overwrites them. The search is breadth first,
// so it holds only a cluster's frontier, never a label for each site.
func eachCluster(mask []uint8, size int, phase uint8, report func(cluster)) {
	type site struct{ x, y, dx, dy int32 }
	var frontier, next []site
	side := int32(size)
	claim := func(x, y, dx, dy int32) {
		if i := int(y)*size + int(x); mask[i] == phase {
			mask[i] = visited
			next = append(next, site{x, y, dx, dy})
		}
	}
	for start := range mask {
		if mask[start] != phase {
			continue
		}
		var c cluster
		claim(int32(start%size), int32(start/size), 0, 0)
		for len(next) > 0 {
			frontier, next = next, frontier[:0]
			for _, s := range frontier {
				dx, dy := float64(s.dx), float64(s.dy)
				c = cluster{c.area + 1, c.sumX + dx, c.sumY + dy, c.sumSquares + dx*dx + dy*dy}
				claim(wrap(s.x+1, side), s.y, s.dx+1, s.dy)
				claim(wrap(s.x-1, side), s.y, s.dx-1, s.dy)
				claim(s.x, wrap(s.y+1, side), s.dx, s.dy+1)
				claim(s.x, wrap(s.y-1, side), s.dx, s.dy-1)
			}
		}
		report(c)
	}
}

// wrap brings a coordinate that is less than one period outside back onto the ring.
func wrap[T int | int32](x, size T) T {
	if x < 0 {
		return x + size
	}
	if x >= size {
		return x - size
	}
	return x
}
