//go:build reference

package measure_test

import (
	"fmt"
	"testing"

	"gonum.org/v1/gonum/stat"

	"github.com/nanopattern/nanopattern/sim/internal/simtest"
	"github.com/nanopattern/nanopattern/sim/measure"
)

// span is the range that an independent C program gave over five seeds.
type span struct{ low, high float64 }

func TestReferencePatterns(t *testing.T) { checkPatterns(t, 256) }

// A lattice of 768² is worked tile by tile. It stands for nine of 256².
func TestReferencePatternsOnTiles(t *testing.T) { checkPatterns(t, 768) }

func checkPatterns(t *testing.T, size int) {
	t.Helper()
	boxes := size * size / (256 * 256)
	steps := 5e7 * float64(boxes)
	const discs = "preset=inverted-discs "
	for _, c := range []struct {
		settings                           string
		diameter, count, wavelength, moves span
		moreSeeds                          int
	}{
		{settings: discs + "method=mh dynamics=hop", diameter: span{7.2, 7.3}, count: span{145, 151}, moves: span{0.030, 0.030}},
		{settings: discs + "method=mh", diameter: span{9.9, 10.1}, count: span{79, 82}, moves: span{0.0024, 0.0024}},
		{settings: discs + "method=mh dynamics=global", diameter: span{14.0, 15.8}, count: span{33, 42}, moves: span{0.0012, 0.0012}},
		{settings: discs + "q=2", diameter: span{7.5, 7.6}, count: span{136, 139}, moves: span{0.0093, 0.0093}},
		{settings: discs + "q=4", diameter: span{7.8, 8.0}, count: span{123, 128}, moves: span{0.0032, 0.0032}},
		{settings: discs + "q=8", diameter: span{9.3, 9.6}, count: span{86, 93}, moves: span{0.00083, 0.00083}},
		// Here the moves per step average 0.0018 and scatter by 7% between seeds, so
		// a mean of only five would leave the 10% band about one time in ten.
		{settings: discs + "method=cgmc", diameter: span{9.4, 9.8}, count: span{87, 94}, moves: span{0.0019, 0.0019}, moreSeeds: 35},
		{settings: "method=mh", wavelength: span{29.7, 31.1}, moves: span{0.045, 0.045}},
		{settings: "method=two-level", wavelength: span{29.6, 30.8}, moves: span{0.028, 0.028}},
		{settings: "method=cgmc", wavelength: span{33.4, 35.3}, moves: span{0.072, 0.072}},
		{settings: "strategy=approximate split=4", wavelength: span{35.5, 35.5}},
	} {
		t.Run(c.settings, func(t *testing.T) {
			t.Parallel()
			seeds := (5 + c.moreSeeds + boxes - 1) / boxes
			var diameters, counts, wavelengths, moves []float64
			for seed := 1; seed <= seeds; seed++ {
				run := simtest.Run(t, fmt.Sprintf("%s size=%d seed=%d", c.settings, size, seed))
				run.Advance(int64(steps))
				a := measure.AnalyseRun(run)
				wavelengths, moves = append(wavelengths, *a.Wavelength), append(moves, float64(run.Tally().Applied)/steps)
				if a.Discs != nil {
					diameters, counts = append(diameters, a.Discs.Mean), append(counts, float64(a.Discs.Count)/float64(boxes))
				}
			}
			check := func(what string, values []float64, want span, tolerance float64) {
				if middle := (want.low + want.high) / 2; middle != 0 {
					mean := stat.Mean(values, nil)
					t.Logf("%s: %s %.4g, %+.1f%% from %.4g", c.settings, what, mean, 100*(mean/middle-1), middle)
					near(t, what, mean, middle, tolerance*middle)
					near(t, "seeds with a "+what, float64(len(values)), float64(seeds), 0)
				}
			}
			check("diameter", diameters, c.diameter, 0.04)
			check("count", counts, c.count, 0.1)
			check("wavelength", wavelengths, c.wavelength, 0.04)
			check("moves per step", moves, c.moves, 0.1)
		})
	}
}

// The same program gave these after cooling from beta 0 over 200 sweeps, and 40 more at rest.
func TestReferenceAnnealedWavelengths(t *testing.T) {
	for _, c := range []struct {
		settings        string
		want, tolerance float64
	}{{"method=mh", 30.7, 0.03}, {"method=cgmc q=2", 31.4, 0.03}, {"method=cgmc q=4", 34.3, 0.03}, {"method=cgmc q=8", 43.6, 0.06}} {
		t.Run(c.settings, func(t *testing.T) {
			t.Parallel()
			var wavelengths []float64
			for seed := 1; seed <= 6; seed++ {
				run := simtest.Run(t, fmt.Sprintf("%s dynamics=global seed=%d", c.settings, seed))
				p := run.Params()
				final := p.Beta
				for sweep := 1; sweep <= 240; sweep++ {
					p.Beta = final * min(1, float64(sweep)/200)
					if err := run.Apply(p); err != nil {
						t.Fatal(err)
					}
					run.Advance(int64(p.Sites()))
				}
				wavelengths = append(wavelengths, *measure.AnalyseRun(run).Wavelength)
			}
			mean := stat.Mean(wavelengths, nil)
			t.Logf("%s: wavelength %.4g, %+.1f%% from %.4g", c.settings, mean, 100*(mean/c.want-1), c.want)
			near(t, "wavelength", mean, c.want, c.tolerance*c.want)
		})
	}
}

// A box of a few domains now and then holds a shape that its preset's name does
// not describe, so small sizes may miss a few times.
func TestReferenceLabels(t *testing.T) {
	for _, c := range []struct {
		size, seeds int
		sweeps      []int
		misses      float64
	}{
		{64, 20, []int{30, 200, 1000}, 0.03},
		{128, 4, []int{30, 200, 1000}, 0.02},
		{256, 2, []int{30, 200}, 0.02},
		{512, 1, []int{30, 100}, 0},
		{1024, 1, []int{30}, 0},
	} {
		t.Run(fmt.Sprint("size ", c.size), func(t *testing.T) {
			t.Parallel()
			var looks, misses float64
			for _, want := range patternPresets {
				for _, method := range []string{"mh", "two-level", "multilevel", "cgmc"} {
					for seed := 101; seed <= 100+c.seeds; seed++ {
						settings := fmt.Sprintf("preset=%s method=%s size=%d seed=%d", want, method, c.size, seed)
						run := simtest.Run(t, settings)
						for _, sweeps := range c.sweeps {
							looks++
							if got := analyseAt(run, sweeps).Pattern; got != want {
								misses++
								t.Logf("%s: %s after %d sweeps", settings, got, sweeps)
							}
						}
					}
				}
			}
			t.Logf("size %d: %v of %v labels name the preset", c.size, looks-misses, looks)
			near(t, "share of misses", misses/looks, 0, c.misses)
		})
	}
}
