package field

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/mat"

	"github.com/nanopattern/nanopattern/sim/internal/grid"
	"github.com/nanopattern/nanopattern/sim/internal/kernel"
	"github.com/nanopattern/nanopattern/sim/potential"
)

// terms is an integer J of the form Σ alongX(dx)·alongY(dy) over eight terms. The two
// factors of a term differ at most in sign, so J is the same along both axes.
type terms struct {
	// Both are indexed by distance. Over a window, the sizes of a term's factors sum to a uint16.
	alongX, alongY [][kernel.TermCount]int16
}

func (f *terms) product(dx, dy int) (sum int32) {
	x, y := &f.alongX[abs(dx)], &f.alongY[abs(dy)]
	for term := range x {
		sum += int32(x[term]) * int32(y[term])
	}
	return sum
}

// lowRankTable rounds the eight separable terms that are closest to a coupling on a square
// window. It is nil if it cannot find them, or if they do not fit their integers.
func lowRankTable(g grid.Grid, window grid.Window, coupling *potential.Coupling) *table {
	fit := fitTerms(window.X, coupling.Local, coupling.Local(1, 0))
	if fit == nil {
		return nil
	}
	// The margin is for the errors of the fit and of rounding.
	unit := max(fit.leastUnit(), 1.02*(absoluteSum(window, coupling)+math.Abs(coupling.Local(1, 0)))/math.MaxInt32)
	return tabulate(g, window, unit, func(int, int) int32 { return 0 }).plus(fit)
}

// refined adds eight terms to a low-rank table, fitted to what it still lacks of a
// coupling, rounding errors included. It is nil as lowRankTable is.
func (t *table) refined(coupling *potential.Coupling) *table {
	fit := fitTerms(t.window.X, t.shortfall(coupling), 0)
	if fit == nil || fit.leastUnit() > t.unit {
		return nil
	}
	return t.plus(fit)
}

// plus is a table with more terms, or nil if differences of φ would then not fit an int32.
func (t *table) plus(fit *fittedTerms) *table {
	more, size := fit.round(t.unit), int64(0)
	sum := tabulate(t.grid, t.window, t.unit, func(dx, dy int) int32 { return t.at(dx, dy) + more.product(dx, dy) })
	sum.terms = append(slices.Clone(t.terms), more)
	for _, entry := range sum.stencil.Values {
		size += max(int64(entry), -int64(entry))
	}
	if size > math.MaxInt32 {
		return nil
	}
	return sum
}

// fittedTerms is Σ heights[term]·shapes(|dx|, term)·shapes(|dy|, term), for dx and dy in a span.
type fittedTerms struct {
	span    grid.Span
	heights []float64
	shapes  *mat.Dense
}

// leastUnit is the smallest unit in which the rounded factors keep the limits of [terms].
func (f *fittedTerms) leastUnit() (unit float64) {
	for term, height := range f.heights {
		var sum, largest float64
		for d := f.span.First; d < f.span.End(); d++ {
			size := math.Abs(f.shapes.At(abs(d), term))
			sum, largest = sum+size, max(largest, size)
		}
		// Rounding adds less than one to each factor.
		scale := min(float64(math.MaxUint16-f.span.Len)/sum, (math.MaxInt16-1)/largest)
		unit = max(unit, math.Abs(height)/(scale*scale))
	}
	return unit
}

func (f *fittedTerms) round(unit float64) *terms {
	n := f.span.End()
	rounded := &terms{alongX: make([][kernel.TermCount]int16, n), alongY: make([][kernel.TermCount]int16, n)}
	for d := range n {
		for term, height := range f.heights {
			factor := math.Round(f.shapes.At(d, term) * math.Sqrt(math.Abs(height)/unit))
			rounded.alongX[d][term], rounded.alongY[d][term] = int16(factor), int16(factor*math.Copysign(1, height))
		}
	}
	return rounded
}

// fitRounds is the number of steps of subspace iteration. More would hardly lower the error of Ĵ.
const fitRounds = 8

// fitTerms fits eight terms to a function with the symmetry of a square, by least squares. They are its leading
// eigenvectors as a matrix, which subspace iteration finds in O(L²) time. It returns nil if that fails.
// No two sites lie at offset zero, so the value there is free: centre should continue the function smoothly.
func fitTerms(span grid.Span, value func(dx, dy int) float64, centre float64) *fittedTerms {
	// The matrix holds one quadrant, so an entry weighs as much as all its mirror images.
	n := span.End()
	weight := func(d int) float64 {
		if d == 0 || -d < span.First {
			return 1
		}
		return math.Sqrt2
	}
	j, basis := mat.NewDense(n, n, nil), mat.NewDense(n, kernel.TermCount, nil)
	j.Apply(func(dy, dx int, _ float64) float64 { return weight(dx) * weight(dy) * value(dx, dy) }, j)
	j.Set(0, 0, centre)
	basis.Apply(func(d, term int, _ float64) float64 {
		return gaussian(d, math.Pow(float64(n), float64(term)/(kernel.TermCount-1)))
	}, basis)

	var image, projected mat.Dense
	image.Mul(j, basis)
	for range fitRounds {
		var svd mat.SVD
		if !svd.Factorize(&image, mat.SVDThinU) {
			return nil
		}
		svd.UTo(basis)
		image.Mul(j, basis)
	}

	projected.Mul(basis.T(), &image)
	var eigen mat.EigenSym
	if !eigen.Factorize(mat.NewSymDense(kernel.TermCount, projected.RawMatrix().Data), true) {
		return nil
	}
	eigen.VectorsTo(&projected)
	image.Mul(basis, &projected)
	image.Apply(func(d, _ int, value float64) float64 { return value / weight(d) }, &image)
	return &fittedTerms{span: span, heights: eigen.Values(nil), shapes: &image}
}
