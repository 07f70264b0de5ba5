package potential

import (
	"cmp"
	"math"
	"slices"
	"sort"
)

// MorseShape is an attraction of strength J0 and range Ra, less a repulsion Chi
// times as strong, of range Rr. It is zero outside the square |dx|, |dy| ≤ Cutoff.
type MorseShape struct {
	J0, Ra, Rr, Chi float64
	Cutoff          int
}

// Gaussian is the term Height·exp(−(r/Range)²).
type Gaussian struct{ Height, Range float64 }

// Gaussians returns the terms whose sum is the coupling within its reach, or nil
// when it has no such form. A Gaussian is a product of one factor for each axis,
// which makes its field much cheaper to keep.
func (c *Coupling) Gaussians() []Gaussian { return slices.Clone(c.gaussians) }

// Morse is the paper's potential, J0 (exp(−(r/Ra)²) − Chi exp(−(r/Rr)²)).
func Morse(box Box, s MorseShape) *Coupling {
	c := Radial(box, s.Cutoff, func(r float64) float64 {
		return s.J0 * (math.Exp(-(r/s.Ra)*(r/s.Ra)) - s.Chi*math.Exp(-(r/s.Rr)*(r/s.Rr)))
	})
	c.gaussians = []Gaussian{{s.J0, s.Ra}, {-s.J0 * s.Chi, s.Rr}}
	return c
}

// MorseExp is the classical form, J0 (exp(−r/Ra) − Chi exp(−r/Rr)).
func MorseExp(box Box, s MorseShape) *Coupling {
	return Radial(box, s.Cutoff, func(r float64) float64 {
		return s.J0 * (math.Exp(-r/s.Ra) - s.Chi*math.Exp(-r/s.Rr))
	})
}

// Kac falls as r^(−3/2) across the whole box, and sums to j0.
func Kac(box Box, j0 float64) *Coupling {
	decay := func(r float64) float64 { return 1 / (r * math.Sqrt(r)) }
	total := 0.0
	for dx, dy := range box.grid().Window(box.Size).Offsets {
		if dx != 0 || dy != 0 {
			total += decay(length(dx, dy))
		}
	}
	// No two sites are nearer than 1, so the profile is level below that.
	return Radial(box, box.Size, func(r float64) float64 { return j0 / total * decay(max(r, 1)) })
}

// IsingCW couples nearest neighbours by k, which is its short-range part
// whatever box.Split says, and all pairs by j0/N.
func IsingCW(box Box, k, j0 float64) *Coupling {
	box.Split = 1
	c := Radial(box, 1, func(r float64) float64 {
		if r > 1 {
			return 0
		}
		return k
	})
	c.meanField = finite("j0", j0) / float64(c.grid.Sites())
	return c
}

// Point is one row of a tabulated potential: the coupling J at distance R.
type Point struct {
	R float64 `json:"r"`
	J float64 `json:"j"`
}

// Tabulated joins points, in order of R, with straight lines. It is
// level before the first and zero after the last.
func Tabulated(box Box, points []Point) *Coupling {
	points = slices.Clone(points)
	slices.SortStableFunc(points, func(a, b Point) int { return cmp.Compare(a.R, b.R) })
	cutoff := 0
	for _, point := range points {
		cutoff = int(max(0, min(finite("R", point.R), float64(box.Size))))
	}
	return Radial(box, cutoff, func(r float64) float64 {
		i := sort.Search(len(points), func(i int) bool { return points[i].R >= r })
		switch i {
		case len(points):
			return 0
		case 0:
			return points[0].J
		}
		below, above := points[i-1], points[i]
		return below.J + (above.J-below.J)*(r-below.R)/(above.R-below.R)
	})
}
