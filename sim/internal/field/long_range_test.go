package field

import (
	"fmt"
	"math"
	"math/rand/v2"
	"testing"

	"github.com/nanopattern/nanopattern/sim/internal/grid"
	"github.com/nanopattern/nanopattern/sim/internal/kernel"
	"github.com/nanopattern/nanopattern/sim/potential"
)

func square(size int) potential.Box { return potential.Box{Dim: 2, Size: size} }

func morseExp(size int, ra, rr, chi float64) *potential.Coupling {
	return potential.MorseExp(square(size), potential.MorseShape{J0: 1, Ra: ra, Rr: rr, Chi: chi, Cutoff: int(math.Ceil(8 * max(ra, rr)))})
}

// kinked joins the points r, J, r, J, … with straight lines.
func kinked(size int, numbers ...float64) *potential.Coupling {
	var points []potential.Point
	for i := 0; i < len(numbers); i += 2 {
		points = append(points, potential.Point{R: numbers[i], J: numbers[i+1]})
	}
	return potential.Tabulated(square(size), points)
}

// drawn is a table as the page's pencil makes it: a point every two sites, from a shaky hand.
func drawn(size, reach int, random *rand.Rand) *potential.Coupling {
	var numbers []float64
	core, depth, shake := 2+8*random.Float64(), 0.05*random.Float64(), 0.01*random.Float64()
	for r := 0.0; r <= float64(reach); r += 2 {
		numbers = append(numbers, r, math.Exp(-r*r/(core*core))-depth*math.Sin(math.Pi*r/float64(reach))+shake*random.NormFloat64())
	}
	return kinked(size, numbers...)
}

func kindOf(t *table) string {
	switch {
	case t.terms != nil:
		return fmt.Sprint(len(t.terms)*kernel.TermCount, " terms")
	case t.buffered:
		return "buffered"
	}
	return "exact"
}

// transformError is the largest error of a table's Ĵ over the maximum of Ĵ. It sums
// cosines over the whole box, and shares no code with the check that it tests.
func transformError(t *table, coupling *potential.Coupling) float64 {
	n := t.grid.Width
	cosines := make([]float64, n)
	for i := range cosines {
		cosines[i] = math.Cos(2 * math.Pi * float64(i) / float64(n))
	}
	exact, rounded := make([]float64, n*n), make([]float64, n*n)
	for i := 1; i < n*n; i++ {
		exact[i], rounded[i] = coupling.At(i%n, i/n), float64(t.at(i%n, i/n))*t.unit
	}
	var peak, worst float64
	for ky := range n/2 + 1 {
		columns := make([][2]float64, n)
		for y := range n {
			cosine := cosines[ky*y%n]
			for x := range columns {
				columns[x][0] += cosine * exact[y*n+x]
				columns[x][1] += cosine * rounded[y*n+x]
			}
		}
		for kx := range n/2 + 1 {
			var want, got float64
			for x, column := range columns {
				want += cosines[kx*x%n] * column[0]
				got += cosines[kx*x%n] * column[1]
			}
			peak, worst = max(peak, want), max(worst, math.Abs(got-want))
		}
	}
	return worst / peak
}

func checkLongRangeTable(t *testing.T, couplings *table, coupling *potential.Coupling) {
	t.Helper()
	n := couplings.grid.Width
	for i := range n * n {
		if dx, dy := i%n, i/n; couplings.at(dx, dy) != couplings.at(-dx, dy) || couplings.at(dx, dy) != couplings.at(dy, dx) {
			t.Fatalf("J(%d, %d) differs from a mirror image", dx, dy)
		}
	}
	relative := transformError(couplings, coupling)
	if t.Logf("%s: Ĵ is right to %.1e", kindOf(couplings), relative); !(relative <= 1e-3) {
		t.Error("the rounding is worse than docs/method.md says")
	}
}

func TestLongRangeTablesKeepTheTransform(t *testing.T) {
	for _, c := range []struct {
		name, kind string
		size       int
		coupling   *potential.Coupling
	}{
		{"morse-exp", "8 terms", 256, morseExp(256, 4.47, 10, 0.2)},
		{"kac", "8 terms", 256, potential.Kac(square(256), 1)},
		{"one Gaussian", "8 terms", 64, potential.Radial(square(64), 30, func(r float64) float64 { return math.Exp(-r * r / 50) })},
		{"strong repulsion", "16 terms", 192, morseExp(192, 4.47, 10, 0.5)},
		{"kinks", "buffered", 256, kinked(256, 1, 1, 4, 0.4, 8, -0.03, 14, -0.03, 70, 0)},
		{"level tail that ends in a jump", "buffered", 160, kinked(160, 1, 1, 4, 0.4, 8, -0.013, 70, -0.013)},
		{"repulsion alone", "exact", 128, potential.Kac(square(128), -1)},
		{"short range", "exact", 64, kinked(64, 1, 1, 19, 0)},
		{"neighbours alone, in a wide window", "8 terms", 48, kinked(48, 1, 1e6, 1.1, 0, 24, 0)},
		{"a thin ring", "buffered", 64, kinked(64, 29, 0, 30, 1e-190, 31, 0)},
		{"level across the box", "8 terms", 48, kinked(48, 100, 1)},
		{"weak", "exact", 48, potential.Kac(square(48), 1e-250)},
	} {
		t.Run(c.name, func(t *testing.T) {
			couplings := newTable(grid.New(2, c.size), c.coupling)
			if kind := kindOf(couplings); kind != c.kind {
				t.Errorf("the table is %s, not %s", kind, c.kind)
			}
			checkLongRangeTable(t, couplings, c.coupling)
		})
	}
}

func TestRandomLongRangeCouplings(t *testing.T) {
	random, kinds := rand.New(rand.NewPCG(3, 4)), map[string]int{}
	for i := range 40 {
		size := minLongRangeWidth + random.IntN(60)
		coupling := drawn(size, 20+random.IntN(40), random)
		if i%2 == 0 {
			coupling = morseExp(size, 1+5*random.Float64(), 3+21*random.Float64(), 0.5*random.Float64())
		}
		couplings := newTable(grid.New(2, size), coupling)
		kinds[kindOf(couplings)]++
		checkLongRangeTable(t, couplings, coupling)
	}
	if kinds["8 terms"] == 0 || kinds["buffered"] == 0 {
		t.Errorf("the tables were %v", kinds)
	}
}

func TestNoCouplingIsNoEnergy(t *testing.T) {
	level := grid.Level{Fine: grid.New(2, 48), Sigma: make([]uint8, 48*48), Side: 1}
	level.Sigma[0], level.Sigma[1] = 1, 1
	f := New(level, potential.Kac(square(48), 0), false)
	if energy := float64(f.Total(level)) * f.Unit(); energy != 0 {
		t.Errorf("the energy is %v", energy)
	}
}

func TestLongRangeFieldsEqualTheDirectSum(t *testing.T) {
	// The boxes are odd and even, whole lines or not, and wider than the window or within it.
	for _, size := range []int{41, 42, 64, 75} {
		g := grid.New(2, size)
		for name, coupling := range map[string]*potential.Coupling{
			"smooth": morseExp(size, 2, 3, 0.5),
			// Its wide core fills the buffer at nearly every move.
			"kinked": kinked(size, 9, 1, 12, -1, 22, 0.2),
		} {
			window := g.Window(coupling.Reach())
			eight := lowRankTable(g, window, coupling)
			for _, couplings := range []*table{eight, eight.refined(coupling), bufferedTable(g, window, coupling, kernel.CounterLimit)} {
				t.Run(fmt.Sprint(size, "/", name, "/", kindOf(couplings)), func(t *testing.T) {
					for kernels := range kernel.Best() + 1 {
						// The extremes have the largest sums.
						random, coverage := rand.New(rand.NewPCG(1, 2)), []float64{0.999, 0.5, 0.001}[(size+int(kernels))%3]
						level := grid.Level{Fine: g, Sigma: make([]uint8, g.Sites()), Side: 1}
						for x := range level.Sigma {
							level.Sigma[x] = uint8(random.Float64() + coverage)
						}
						checkAfterRandomMoves(t, newField(level, couplings, false, kernels), level, random)
					}
				})
			}
		}
	}
}

// A row's sum is largest or least when the row is full just where a factor is positive, or negative.
func TestRowSumsOfTermsFitTheirIntegers(t *testing.T) {
	g := grid.New(2, 64)
	coupling := morseExp(64, 4.47, 10, 0.2)
	couplings := newTable(g, coupling)
	for _, sign := range []int16{1, -1} {
		level := grid.Level{Fine: g, Sigma: make([]uint8, g.Sites()), Side: 1}
		for x := range level.Sigma {
			if site := g.Site(x); sign*couplings.terms[0].alongX[grid.Distance(int(site.X), 64)][site.Y%kernel.TermCount] > 0 {
				level.Sigma[x] = 1
			}
		}
		cached, direct := newField(level, couplings, false, kernel.Best()), newField(level, couplings, true, kernel.Go)
		for y := range uint16(64) {
			if got, want := cached.store.at(grid.Site{Y: y}), direct.store.at(grid.Site{Y: y}); got != want {
				t.Fatalf("φ(0, %d) = %d, but the sum is %d", y, got, want)
			}
		}
	}
}
