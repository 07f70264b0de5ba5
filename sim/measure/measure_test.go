package measure_test

import (
	"encoding/json"
	"flag"
	"math"
	"math/rand/v2"
	"runtime"
	"slices"
	"testing"

	"gonum.org/v1/gonum/floats"
	"pgregory.net/rapid"

	"github.com/nanopattern/nanopattern/sim"
	"github.com/nanopattern/nanopattern/sim/measure"
)

func draw(dim, size int, occupied func(x, y int) bool) sim.Lattice {
	l := sim.Lattice{Dim: dim, Size: size, Sites: make([]uint8, int(math.Pow(float64(size), float64(dim))))}
	for i := range l.Sites {
		l.Sites[i] = uint8(count(occupied(i%size, i/size)))
	}
	return l
}

// inDisc tiles the plane with discs, which straddle the edges of the tiles.
func inDisc(x, y, period int, radius float64) bool {
	return math.Hypot(float64((x+period/2)%period-period/2), float64((y+period/2)%period-period/2)) <= radius
}

func TestLabelsOfDrawnPatterns(t *testing.T) {
	for _, c := range []struct {
		name     string
		want     measure.Pattern
		occupied func(x, y int) bool
	}{
		{"empty", measure.Disordered, func(_, _ int) bool { return false }},
		{"discs", measure.DiscPattern, func(x, y int) bool { return inDisc(x, y, 32, 8) }},
		{"sparse discs", measure.DiscPattern, func(x, y int) bool { return inDisc(x, y, 64, 7) }},
		{"holes", measure.InvertedDiscs, func(x, y int) bool { return !inDisc(x, y, 16, 4) }},
		{"stripes", measure.Stripes, func(x, _ int) bool { return x%32 < 16 }},
		{"two stripes", measure.Stripes, func(_, y int) bool { return y%64 < 32 }},
		{"sparse stripes", measure.Stripes, func(x, _ int) bool { return x%32 < 6 }},
		{"diagonal slab", measure.Separated, func(x, y int) bool { return (x+y)%128 < 64 }},
		{"thin diagonal stripes", measure.Stripes, func(x, y int) bool { return (x+y)%32 < 10 }},
		{"discs and stripes", measure.Mixed, func(x, y int) bool { return x%32 < 9 && x < 48 || x > 48 && x < 112 && inDisc(x, y, 32, 10) }},
		{"slab", measure.Separated, func(x, _ int) bool { return x < 50 }},
		{"one large drop", measure.Separated, func(x, y int) bool { return inDisc(x, y, 128, 40) }},
	} {
		for _, noise := range []float64{0, 0.05} {
			random := rand.New(rand.NewPCG(1, 1))
			l := draw(2, 128, func(x, y int) bool { return c.occupied(x, y) != (random.Float64() < noise) })
			a := measure.Analyse(l, 1)
			if hasDiscs := c.want == measure.DiscPattern || c.want == measure.InvertedDiscs; a.Pattern != c.want || hasDiscs != (a.Discs != nil) {
				t.Errorf("%s with noise %v: %s with discs %v, want %s", c.name, noise, a.Pattern, a.Discs, c.want)
			}
		}
	}
}

func TestNoiseIsDisordered(t *testing.T) {
	random := rand.New(rand.NewPCG(2, 2))
	for _, size := range []int{8, 16, 31, 64} {
		for _, coverage := range []float64{0.02, 0.1, 0.5, 0.9} {
			for range 25 {
				l := draw(2, size, func(_, _ int) bool { return random.Float64() < coverage })
				if got := measure.Analyse(l, 1).Pattern; got != measure.Disordered {
					t.Fatalf("noise of coverage %v at size %d is %s", coverage, size, got)
				}
			}
		}
	}
}

func TestWavelengthOfWaves(t *testing.T) {
	for _, c := range []struct {
		name    string
		lattice sim.Lattice
		want    float64
	}{
		{"columns", draw(2, 96, func(x, _ int) bool { return x%24 < 12 }), 24},
		{"rows on an odd side", draw(2, 45, func(_, y int) bool { return y%9 < 4 }), 9},
		{"diagonals", draw(2, 96, func(x, y int) bool { return (x+y)%32 < 16 }), 32 / math.Sqrt2},
		{"chequerboard", draw(2, 32, func(x, y int) bool { return (x+y)%2 == 0 }), math.Sqrt2},
		{"ring", draw(1, 100, func(x, _ int) bool { return x%20 < 10 }), 20},
	} {
		near(t, c.name, *measure.Analyse(c.lattice, 1).Wavelength, c.want, 1e-9)
	}
}

func TestStructureFactorOfOneParticleIsFlat(t *testing.T) {
	for _, size := range []int{9, 16, 200} {
		s := measure.Analyse(draw(2, size, func(x, y int) bool { return x == 3 && y == 5 }), 1).Structure
		want := 1 / float64(size*size)
		if len(s.Radial) != size/2+1 || s.Radial[0] != 0 || len(s.Central) != s.Side*s.Side || s.Side > 65 {
			t.Fatalf("size %d: %d rings, %d central entries of side %d", size, len(s.Radial), len(s.Central), s.Side)
		}
		middle := len(s.Central) / 2
		for _, value := range slices.Concat(s.Radial[1:], s.Central[:middle], s.Central[middle+1:]) {
			near(t, "S", value, want, 1e-9*want)
		}
	}
}

func TestCentralStructurePointsAlongTheWave(t *testing.T) {
	s := measure.Analyse(draw(2, 64, func(x, y int) bool { return (2*x-y+64)%32 < 16 }), 1).Structure
	middle := s.Side / 2
	near(t, "S(4, −2)", s.Central[(middle-2)*s.Side+middle+4], slices.Max(s.Central), 1e-9)
	near(t, "S(4, 2)", s.Central[(middle+2)*s.Side+middle+4], 0, 1e-9)
}

func TestDiscsJoinAcrossEdgesAndIgnoreSpecks(t *testing.T) {
	square := func(x, y, left, top, side int) bool { return (x-left+64)%64 < side && (y-top+64)%64 < side }
	// The squares at 20 and 28 touch at a corner alone.
	d := measure.Analyse(draw(2, 64, func(x, y int) bool {
		return square(x, y, 60, 60, 8) || square(x, y, 20, 20, 8) || square(x, y, 28, 28, 4) ||
			square(x, y, 45, 40, 8) || square(x, y, 10, 45, 8) || square(x, y, 45, 10, 3)
	}), 1).Discs
	unit := 2 / math.Sqrt(math.Pi) // the diameter of a square, per site of its side
	if d == nil || d.Count != 5 {
		t.Fatalf("discs %+v, want 5", d)
	}
	near(t, "mean", d.Mean, 7.2*unit, 1e-12)
	near(t, "std", d.Std, 1.6*unit, 1e-12)
}

func TestCoarseDiscsAreWholeCells(t *testing.T) {
	// Four cells lack 7 of their 8 rows, and one lacks exactly half.
	d := measure.Analyse(draw(2, 64, func(x, y int) bool {
		return (x%32 >= 8 || y%32 >= 7) && (x/8 != 2 || y/4 != 4)
	}), 8).Discs
	if d == nil || d.Count != 4 {
		t.Fatalf("discs %+v, want 4", d)
	}
	near(t, "mean", d.Mean, 16/math.Sqrt(math.Pi), 1e-12)
}

func TestAnalysisOfAnyLatticeIgnoresShifts(t *testing.T) {
	if err := flag.Set("rapid.seed", "1"); err != nil {
		t.Fatal(err)
	}
	rapid.Check(t, func(t *rapid.T) {
		dim, size := rapid.IntRange(1, 2).Draw(t, "dim"), rapid.IntRange(4, 40).Draw(t, "size")
		block, coverage := rapid.IntRange(1, size).Draw(t, "block"), rapid.Float64Range(0, 1).Draw(t, "coverage")
		seed, dx, dy := rapid.Uint64().Draw(t, "seed"), rapid.IntRange(0, size).Draw(t, "dx"), rapid.IntRange(0, size).Draw(t, "dy")
		occupied := func(x, y int) bool {
			return rand.New(rand.NewPCG(seed, uint64(x%size/block*size+y%size/block))).Float64() < coverage
		}
		l := draw(dim, size, occupied)
		a := measure.Analyse(l, 1)
		shifted := measure.Analyse(draw(dim, size, func(x, y int) bool { return occupied(x+dx, y+dy*(dim-1)) }), 1)
		if _, err := json.Marshal([]any{a, a.Structure}); err != nil {
			t.Fatal(err)
		}
		if !slices.Equal(l.Sites, draw(dim, size, occupied).Sites) {
			t.Fatal("the lattice changed")
		}
		if !floats.EqualApprox(a.Structure.Radial, shifted.Structure.Radial, 1e-9) || a.Pattern != shifted.Pattern {
			t.Fatalf("a shift turned %+v into %+v", a, shifted)
		}
		if (a.Wavelength == nil) != (shifted.Wavelength == nil) || a.Wavelength != nil && math.Abs(*a.Wavelength-*shifted.Wavelength) > 1e-6 {
			t.Fatalf("a shift turned %+v into %+v", a, shifted)
		}
	})
}

func TestCoverageHistogram(t *testing.T) {
	if got := measure.CoverageHistogram([]int32{0, 4, 4, 1}, 4, 16); !slices.Equal(got, []float64{0.25, 0.25, 0, 0, 0.5}) {
		t.Errorf("one bin a count: %v", got)
	}
	if got := measure.CoverageHistogram([]int32{0, 15, 49, 64}, 64, 4); !slices.Equal(got, []float64{0.5, 0, 0, 0.5}) {
		t.Errorf("quarters: %v", got)
	}
}

func TestSmootherIgnoresBlipsAndFollowsChanges(t *testing.T) {
	labels := map[rune]measure.Pattern{'d': measure.DiscPattern, 'm': measure.Mixed, 's': measure.Stripes}
	for seen, want := range map[string]string{"dmdmmdmdd": "ddddddddd", "dmmmdmddd": "dddmmmmmd", "dmsmsss": "dddmmms"} {
		var smoother measure.Smoother
		for i, letter := range seen {
			a := measure.Analysis{Pattern: labels[letter]}
			if letter == 'd' {
				a.Discs = &measure.Discs{}
			}
			if a = smoother.Steady(a); a.Pattern != labels[rune(want[i])] || (a.Discs != nil) != (want[i] == 'd') {
				t.Errorf("%s: shows %s with discs %v at %d, want %s", seen, a.Pattern, a.Discs, i, want)
			}
		}
		smoother.Reset()
		if got := smoother.Steady(measure.Analysis{Pattern: measure.Disordered}).Pattern; got != measure.Disordered {
			t.Errorf("after a reset: %s", got)
		}
	}
}

func noisyDiscs(size int) sim.Lattice {
	random := rand.New(rand.NewPCG(3, 3))
	return draw(2, size, func(x, y int) bool { return inDisc(x, y, 32, 9) != (random.Float64() < 0.03) })
}

// Counting all that is allocated makes the bound hold whenever the collector runs.
func TestAnalysisAllocatesAtMostTwelveBytesASite(t *testing.T) {
	l := noisyDiscs(1024)
	var before, after runtime.MemStats
	runtime.ReadMemStats(&before)
	a := measure.Analyse(l, 1)
	runtime.ReadMemStats(&after)
	if bytes := float64(after.TotalAlloc-before.TotalAlloc) / float64(len(l.Sites)); bytes > 12 || a.Discs == nil {
		t.Errorf("%.1f bytes a site to find %s", bytes, a.Pattern)
	}
}

func BenchmarkAnalyse(b *testing.B) {
	l := noisyDiscs(256)
	for b.Loop() {
		measure.Analyse(l, 1)
	}
}
