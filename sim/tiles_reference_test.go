//go:build reference

package sim_test

import (
	"fmt"
	"maps"
	"math"
	"math/cmplx"
	"slices"
	"testing"

	"gonum.org/v1/gonum/stat/distuv"

	"github.com/nanopattern/nanopattern/sim"
	"github.com/nanopattern/nanopattern/sim/internal/fft"
	"github.com/nanopattern/nanopattern/sim/measure"
)

// seamObservables are those that square tiles could spoil. Straight seams would put power on the
// axes of S(k), and tiles that differ from their neighbours would put it at long waves.
func seamObservables(run *sim.Run) map[string]float64 {
	lattice := run.Lattice()
	size := lattice.Size
	spectrum := fft.Forward(size, size, func(y int, row []float64) {
		for x := range row {
			row[x] = float64(lattice.Sites[y*size+x])
		}
	})
	values := map[string]float64{"energy": run.Energy(), "moves": float64(run.Tally().Applied)}
	for i, mode := range spectrum.Modes {
		kx, ky := float64(i%(size/2+1)), float64(min(i/(size/2+1), size-i/(size/2+1)))
		power, angle := math.Pow(cmplx.Abs(mode), 2), math.Atan2(ky, kx)*180/math.Pi
		switch wavelength := float64(size) / math.Hypot(kx, ky); {
		case i == 0 || wavelength < 12:
			continue
		case wavelength > 80:
			values["S at long waves"] += power
		case angle < 15:
			values["S along x"] += power
		case angle > 75:
			values["S along y"] += power
		default:
			values["S between the axes"] += power
		}
		if kx == 0 || ky == 0 {
			values["S on the axes"] += power
		}
	}
	return values
}

// Each seed gives two runs from one lattice, with tiles and without. That of 768² has its
// usual tiles. That of 256² is given four of the same size, and has enough seeds to resolve 1% of S on the axes.
func TestReferenceTilesLeaveNoSeams(t *testing.T) {
	for _, settings := range []string{
		"method=two-level", "method=mh dynamics=hop", "method=cgmc", "preset=inverted-discs",
		"preset=discs method=multilevel", "method=mh dynamics=global", "dynamics=flip field=15",
	} {
		for _, c := range []struct{ size, seeds, sweeps int }{{256, 400, 2}, {768, 12, 30}} {
			settings := fmt.Sprintf("%s size=%d", settings, c.size)
			t.Run(settings, func(t *testing.T) {
				t.Parallel()
				uniform, excess := map[string][]float64{}, map[string][]float64{}
				for seed := range c.seeds {
					p := params(t, fmt.Sprintf("%s seed=%d", settings, seed))
					after := func(perSide int) map[string]float64 {
						run := start(t, p)
						run.SetTiles(perSide, p.VisitSteps())
						run.Advance(int64(c.sweeps * p.Sites()))
						return seamObservables(run)
					}
					tiled := after(c.size / 128)
					for name, value := range after(0) {
						uniform[name], excess[name] = append(uniform[name], value), append(excess[name], tiled[name]-value)
					}
				}
				// A right sampler fails one of the hundred or so comparisons about one time in a hundred.
				errorBars := distuv.StudentsT{Sigma: 1, Nu: float64(c.seeds - 1)}.Quantile(1 - 1e-4/2)
				for _, name := range slices.Sorted(maps.Keys(excess)) {
					scale, _ := measure.Replicas(uniform[name])
					mean, stderr := measure.Replicas(excess[name])
					t.Logf("%s: %+.2f%% ± %.2f%%", name, 100*mean/scale, 100*math.Abs(*stderr/scale))
					if !(math.Abs(mean) <= errorBars**stderr) {
						t.Errorf("%s differs by %.1f standard errors", name, mean / *stderr)
					}
				}
			})
		}
	}
}
