package field

import (
	"math"
	"math/rand/v2"
	"reflect"
	"testing"

	"github.com/nanopattern/nanopattern/sim/internal/grid"
	"github.com/nanopattern/nanopattern/sim/internal/kernel"
	"github.com/nanopattern/nanopattern/sim/potential"
)

func morse(dim, size int, ra, rr, chi float64) *potential.Coupling {
	shape := potential.MorseShape{J0: 1, Ra: ra, Rr: rr, Chi: chi, Cutoff: int(math.Ceil(2.4 * max(ra, rr)))}
	return potential.Morse(potential.Box{Dim: dim, Size: size}, shape)
}

func TestCachedFieldsEqualTheDirectSum(t *testing.T) {
	for _, c := range []struct {
		name            string
		dim, size, side int
		coupling        *potential.Coupling
		correction      int
		store           store
	}{
		{"rows", 2, 64, 1, morse(2, 64, 4.47, 10, 0.1), 0, &separable{}},
		{"rows, odd size", 2, 51, 1, morse(2, 51, 4.47, 10, 0.1), 0, &separable{}},
		{"rows, even box within the window", 2, 20, 1, morse(2, 20, 4.47, 10, 0.1), 0, &separable{}},
		{"rows, odd box within the window", 2, 17, 1, morse(2, 17, 2, 10, -3), 0, &separable{}},
		{"cancelling terms", 2, 32, 1, morse(2, 32, 9.99, 10, 1), 0, &dense{}},
		{"cells", 2, 96, 8, morse(2, 96, 4.47, 10, 0.1), 0, &dense{}},
		{"two cells a side", 2, 16, 8, morse(2, 16, 4.47, 10, 0.1), 0, &dense{}},
		{"ring", 1, 99, 3, morse(1, 99, 4.47, 10, 0.1), 0, &dense{}},
		{"filled by FFT", 2, 66, 1, potential.Kac(potential.Box{Dim: 2, Size: 66}, -6), 0, &dense{}},
		{"correction", 2, 24, 1, morse(2, 24, 2, 3, 0.3), 5, &dense{}},
	} {
		for kernels := range kernel.Best() + 1 {
			for _, coverage := range []float64{0.5, 0.999} { // a full lattice has the largest sums
				t.Run(c.name+"/"+kernels.String(), func(t *testing.T) {
					random, g := rand.New(rand.NewPCG(1, 2)), grid.New(c.dim, c.size)
					level := grid.Level{Fine: g, Sigma: make([]uint8, g.Sites()), Side: c.side}
					for x := range level.Sigma {
						level.Sigma[x] = uint8(random.Float64() + coverage)
					}
					couplings := newTable(level.Grid(), c.coupling.Coarsen(c.side))
					if c.correction > 0 {
						couplings = newCorrectionTable(g, c.coupling, 4, c.correction)
					}
					cached := newField(level, couplings, false, kernels)
					if reflect.TypeOf(cached.store) != reflect.TypeOf(c.store) {
						t.Fatalf("the store is %T", cached.store)
					}
					checkAfterRandomMoves(t, cached, level, random)
				})
			}
		}
	}
}

// checkAfterRandomMoves makes random moves, then compares a field with a fresh direct one.
func checkAfterRandomMoves(t *testing.T, cached *Field, level grid.Level, random *rand.Rand) {
	t.Helper()
	g, sigma, energy := level.Fine, level.Sigma, cached.Total(level)
	for range 2000 {
		x := random.IntN(len(sigma))
		y := (x + []int{0, 1, g.Width, level.Side, random.IntN(len(sigma))}[random.IntN(5)]) % len(sigma)
		if x == y {
			change := 1 - 2*int32(sigma[x])
			energy += cached.Flip(g.Site(x), change)
			cached.Add(g.Site(x), change)
			sigma[x] ^= 1
		} else if sigma[x] != sigma[y] {
			if sigma[x] == 0 {
				x, y = y, x
			}
			energy += cached.Swap(g.Site(x), g.Site(y))
			cached.Move(g.Site(x), g.Site(y))
			sigma[x], sigma[y] = 0, 1
		}
	}
	direct := newField(level, cached.table, true, kernel.Go)
	for i := range level.Grid().Sites() {
		if cell := level.Grid().Site(i); cached.store.at(cell) != direct.store.at(cell) {
			t.Fatalf("φ%v = %d, but the sum is %d", cell, cached.store.at(cell), direct.store.at(cell))
		}
	}
	if total := direct.Total(level); energy != total {
		t.Errorf("the changes add up to %d, but the energy is %d", energy, total)
	}
}

func TestRoundingOfThePapersPotential(t *testing.T) {
	coupling := morse(2, 256, 4.47, 10, 0.1)
	couplings := newTable(grid.New(2, 256), coupling)
	var worst, total, size float64
	for dx, dy := range couplings.window.Offsets {
		if dx != 0 || dy != 0 {
			deviation := float64(couplings.at(dx, dy))*couplings.unit - coupling.At(dx, dy)
			worst, total, size = max(worst, math.Abs(deviation)), total+deviation, size+math.Abs(coupling.At(dx, dy))
		}
	}
	t.Logf("worst entry %.1e, sum %.1e of its size", worst, total/size)
	if worst > 3e-4 || math.Abs(total/size) > 1e-4 {
		t.Error("the rounding is worse than docs/method.md says")
	}
}
