package field

import (
	"math"

	"github.com/nanopattern/nanopattern/sim/internal/grid"
	"github.com/nanopattern/nanopattern/sim/potential"
)

const (
	// minFactoredWidth is the window width below which a dense field is as quick, and more precise.
	minFactoredWidth = 16
	// factorTolerance is the largest error of any entry, relative to the largest entry.
	factorTolerance = 1e-3
)

// factors is an integer J of the form Σ alongX(dx)·alongY(dy) over two terms. A
// rounded table would not have that form, so it is the factors that are rounded.
type factors struct {
	unit float64
	// Both are indexed by distance. The alongX factors of a term are not negative, and
	// their sum over a row fits an int16.
	alongX, alongY [2][]int16
}

// factorise returns nil unless the coupling is two Gaussians in a wide window,
// and 16-bit factors can approximate it closely.
func factorise(window grid.Window, coupling *potential.Coupling) *factors {
	gaussians := coupling.Gaussians()
	if len(gaussians) != 2 || window.Y.Len < minFactoredWidth {
		return nil
	}
	bound := absoluteSum(window, coupling) + math.Abs(gaussians[0].Height+gaussians[1].Height)
	f := &factors{unit: 1.01 * bound / math.MaxInt32}
	var scales [2]float64
	for term, g := range gaussians {
		sum := 0.0
		for d := window.X.First; d < window.X.End(); d++ {
			sum += gaussian(d, g.Range)
		}
		scales[term] = (math.MaxInt16 - 3) / sum // less the most that rounding adds
		f.unit = max(f.unit, math.Abs(g.Height)/scales[term]/(math.MaxInt16-1))
	}
	if f.unit < 1e-300 {
		return nil
	}
	for term, g := range gaussians {
		f.alongX[term] = roundGaussian(window.X.End(), g.Range, scales[term])
		f.alongY[term] = roundGaussian(window.Y.End(), g.Range, g.Height/scales[term]/f.unit)
	}
	if !f.approximates(window, coupling) {
		return nil
	}
	return f
}

func gaussian(d int, width float64) float64 { return math.Exp(-float64(d*d) / (width * width)) }

// roundGaussian rounds n values of a Gaussian from its tail inwards, and carries each
// error to the next value. Sums over smooth patterns then have far smaller errors than single values.
func roundGaussian(n int, width, height float64) []int16 {
	values, carry := make([]int16, n), 0.0
	for d := n - 1; d > 0; d-- {
		carry += height * gaussian(d, width)
		values[d] = int16(math.Round(carry))
		carry -= float64(values[d])
	}
	values[0] = int16(math.Round(height))
	return values
}

func (f *factors) product(dx, dy int) int32 {
	dx, dy = max(dx, -dx), max(dy, -dy)
	return int32(f.alongX[0][dx])*int32(f.alongY[0][dy]) + int32(f.alongX[1][dx])*int32(f.alongY[1][dy])
}

// approximates reports whether the factors are close to the coupling, and keep
// differences of φ within an int32.
func (f *factors) approximates(window grid.Window, coupling *potential.Coupling) bool {
	var largest, worst, sum float64
	for dx, dy := range window.Offsets {
		rounded := float64(f.product(dx, dy))
		sum += math.Abs(rounded)
		if dx != 0 || dy != 0 {
			exact := coupling.Local(dx, dy) / f.unit
			largest, worst = max(largest, math.Abs(exact)), max(worst, math.Abs(rounded-exact))
		}
	}
	return worst <= factorTolerance*largest && sum <= math.MaxInt32
}
