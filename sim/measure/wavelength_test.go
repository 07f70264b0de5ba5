package measure_test

import (
	"fmt"
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/nanopattern/nanopattern/sim"
	"github.com/nanopattern/nanopattern/sim/internal/simtest"
	"github.com/nanopattern/nanopattern/sim/measure"
)

type picture func(x, y int) bool

// stripesAt need not fit the box, and then have a seam at its edges.
func stripesAt(period, degrees, filled float64) picture {
	sin, cos := math.Sincos(degrees * math.Pi / 180)
	return func(x, y int) bool {
		phase := (float64(x)*cos + float64(y)*sin + 0.25) / period
		return phase-math.Floor(phase) < filled
	}
}

// arrayOf has discs 32 apart, in rows that are rowGap apart and each moved along by shift.
func arrayOf(rowGap, shift, radius, degrees float64) picture {
	const spacing = 32
	sin, cos := math.Sincos(degrees * math.Pi / 180)
	return func(x, y int) bool {
		u, v := float64(x)*cos+float64(y)*sin, float64(y)*cos-float64(x)*sin
		row := math.Round(v / rowGap)
		return math.Hypot(math.Remainder(u-row*shift, spacing), v-row*rowGap) <= radius
	}
}

func (p picture) erased(centreX, centreY int, radius float64) picture {
	return func(x, y int) bool { return p(x, y) && math.Hypot(float64(x-centreX), float64(y-centreY)) > radius }
}

// flipped inverts each site with some probability.
func (p picture) flipped(probability float64, seed uint64) picture {
	random := rand.New(rand.NewPCG(seed, 0))
	return func(x, y int) bool { return p(x, y) != (random.Float64() < probability) }
}

func wavelengthOf(t *testing.T, name string, l sim.Lattice) float64 {
	t.Helper()
	wavelength := measure.Analyse(l, 1).Wavelength
	if wavelength == nil {
		t.Fatalf("%s has no wavelength", name)
	}
	return *wavelength
}

// hasPeriod allows 3%, with and without noise. The modes of the box are coarser
// than that for long waves, which may be off by a third of their spacing.
func hasPeriod(t *testing.T, name string, p picture, period float64) {
	t.Helper()
	for _, noise := range []float64{0, 0.1} {
		name := fmt.Sprintf("%s, noise %v", name, noise)
		near(t, name, wavelengthOf(t, name, draw(2, 256, p.flipped(noise, 1))), period, max(0.03, period/256/3)*period)
	}
}

func TestWavelengthOfStripesAtAnyAngle(t *testing.T) {
	for _, period := range []float64{5, 16, 29, 45} {
		for degrees := 0.0; degrees < 180; degrees += 17 {
			hasPeriod(t, fmt.Sprintf("stripes %v apart at %v°", period, degrees), stripesAt(period, degrees, 0.5), period)
		}
	}
	hasPeriod(t, "thin stripes", stripesAt(32, 0, 1.0/16), 32)
	hasPeriod(t, "thin slanted stripes", stripesAt(29, 20, 0.15), 29)
}

func TestWavelengthOfArraysIsTheGapBetweenRows(t *testing.T) {
	for _, radius := range []float64{3, 4, 6, 8, 12} {
		for _, degrees := range []float64{0, 10, 45} {
			name := fmt.Sprintf(" array of radius %v at %v°", radius, degrees)
			hasPeriod(t, "square"+name, arrayOf(32, 0, radius, degrees), 32)
			hasPeriod(t, "hexagonal"+name, arrayOf(16*math.Sqrt(3), 16, radius, degrees), 16*math.Sqrt(3))
		}
	}
	for _, size := range []int{64, 96, 128, 256} {
		near(t, fmt.Sprint("a square array that fits ", size), wavelengthOf(t, "array", draw(2, size, arrayOf(32, 0, 8, 0))), 32, 1e-9)
	}
}

// A small box has few modes, so one of them on the slope of the ring can pass for a ring.
func TestWavelengthOfLabyrinthsInASmallBox(t *testing.T) {
	const atSize256 = 28 // after as many sweeps
	for replica := range 40 {
		settings := fmt.Sprint("method=mh size=96 seed=", sim.ReplicaSeed(1, replica))
		near(t, settings, *analyseAt(simtest.Run(t, settings), 100).Wavelength, atSize256, 0.12*atSize256)
	}
}

func TestWavelengthIgnoresDefects(t *testing.T) {
	for _, radius := range []float64{20, 40, 60, 80} {
		name := fmt.Sprint(" with a hole of radius ", radius)
		hasPeriod(t, "stripes"+name, stripesAt(16, 0, 0.5).erased(128, 128, radius), 16)
		hasPeriod(t, "slanted stripes"+name, stripesAt(29, 30, 0.5).erased(100, 140, radius), 29)
		hasPeriod(t, "an array"+name, arrayOf(32, 0, 10, 0).erased(120, 128, radius), 32)
	}
	hasPeriod(t, "small discs with vacancies", arrayOf(32, 0, 4, 0).erased(64, 64, 8).erased(160, 96, 40), 32)
	hasPeriod(t, "a grain boundary", func(x, y int) bool { return stripesAt(24, float64(70*(x/128)), 0.5)(x, y) }, 24)
	hasPeriod(t, "a dislocation", func(x, y int) bool {
		return math.Sin(2*math.Pi*float64(x)/24+math.Atan2(float64(y-128), float64(x-128))) > 0
	}, 24)

	run := simtest.Run(t, "method=mh")
	whole, sites := *analyseAt(run, 40).Wavelength, run.Lattice().Sites
	labyrinth := picture(func(x, y int) bool { return sites[y*256+x] == 1 })
	hasPeriod(t, "a labyrinth with a hole", labyrinth.erased(128, 128, 40), whole)
}

// rowGap is the wavelength of a hexagonal array of so many discs, in a box of 256.
func rowGap(discs int) float64 { return 256 * math.Sqrt(math.Sqrt(3)/2/float64(discs)) }

func TestWavelengthOfDiscsFollowsTheirSpacing(t *testing.T) {
	for _, settings := range []string{"preset=discs", "preset=inverted-discs", "coverage=0.97 beta=1"} {
		run := simtest.Run(t, settings)
		a := analyseAt(run, 150)
		near(t, settings, *a.Wavelength, rowGap(a.Discs.Count), 0.08*rowGap(a.Discs.Count))
		if a.Pattern == measure.DiscPattern {
			sites := run.Lattice().Sites
			discs := picture(func(x, y int) bool { return sites[y*256+x] == 1 })
			hasPeriod(t, "discs with a gap", discs.erased(128, 128, 60), *a.Wavelength)
		}
	}
}

// Holes at random places have no period, and some of them overlap, so the bound is wide.
func TestWavelengthOfSparseHolesDependsLittleOnTheSeed(t *testing.T) {
	const size, holes = 256, 25
	for seed := range uint64(40) {
		radius := 3 + int(seed%3)
		random, l := rand.New(rand.NewPCG(seed, 0)), draw(2, size, func(_, _ int) bool { return true })
		for range holes {
			x, y := random.IntN(size), random.IntN(size)
			for i := range (2*radius + 1) * (2*radius + 1) {
				if dx, dy := i%(2*radius+1), i/(2*radius+1); math.Hypot(float64(dx-radius), float64(dy-radius)) <= float64(radius) {
					l.Sites[(y+dy)%size*size+(x+dx)%size] = 0
				}
			}
		}
		name, want := fmt.Sprint("seed ", seed), rowGap(holes)
		near(t, name, wavelengthOf(t, name, l), want, want/5)
	}
}

func TestNoiseHasNoWavelength(t *testing.T) {
	empty := picture(func(_, _ int) bool { return false })
	for _, shape := range [][2]int{{2, 4}, {2, 8}, {2, 16}, {2, 31}, {2, 64}, {2, 128}, {1, 16}, {1, 512}, {1, 4096}} {
		for _, coverage := range []float64{0, 0.002, 0.02, 0.5, 0.9, 1} {
			for seed := range uint64(20) {
				if got := measure.Analyse(draw(shape[0], shape[1], empty.flipped(coverage, seed)), 1).Wavelength; got != nil {
					t.Errorf("noise of dim and size %v, coverage %v and seed %d has wavelength %v", shape, coverage, seed, *got)
				}
			}
		}
	}
	for _, settings := range []string{"preset=disordered size=128", "preset=ising-cw j0=0 k=4 field=8 beta=0.35"} {
		if got := analyseAt(simtest.Run(t, settings), 30).Wavelength; got != nil {
			t.Errorf("%s has wavelength %v", settings, *got)
		}
	}
}

func TestPotentialThatPeaksAtZeroMakesNoStripes(t *testing.T) {
	striped := []measure.Pattern{measure.Stripes, measure.Mixed}
	for _, settings := range []string{
		"chi=0", "chi=0 coverage=0.35", "chi=0 method=cgmc", "chi=0.01 dynamics=hop",
		"potential=morse-exp chi=0 ra=1.5 beta=0.8", "potential=custom table=1:1,5:0",
	} {
		run, lookedStriped := simtest.Run(t, settings+" size=96"), false
		for _, sweeps := range []int{3, 10, 30, 100} {
			if got := analyseAt(run, sweeps).Pattern; slices.Contains(striped, got) {
				t.Errorf("%s is %s after %d sweeps", settings, got, sweeps)
			}
			lookedStriped = lookedStriped || slices.Contains(striped, measure.Analyse(run.Lattice(), 1).Pattern)
		}
		if !lookedStriped {
			t.Errorf("%s never looked striped, so it tests nothing", settings)
		}
	}
}

func TestSmootherDropsStripesAtOnceWhenThePotentialRulesThemOut(t *testing.T) {
	var smoother measure.Smoother
	run := simtest.Run(t, "size=96")
	before := smoother.Steady(analyseAt(run, 30)).Pattern
	state := run.State()
	state.Params.Chi = 0
	if after := smoother.Steady(measure.AnalyseState(state)).Pattern; before != measure.Stripes || after != measure.Separated {
		t.Errorf("%s, then %s at chi 0", before, after)
	}
}
