package sim_test

import (
	"fmt"
	"math"
	"slices"
	"strings"
	"testing"
	"time"

	"gonum.org/v1/gonum/floats"

	"github.com/nanopattern/nanopattern/sim"
)

// timeSteps reports the time of a step, over 200 sweeps from the random start.
// Each sweep counts with its best time in three identical runs, which leaves out
// most of what other users of the machine cost it.
func timeSteps(b *testing.B, settings string) {
	b.Helper()
	b.Run(strings.ReplaceAll(settings, " ", "/"), func(b *testing.B) {
		const sweeps, repeats = 200, 3
		p, best := params(b, settings), slices.Repeat([]float64{math.Inf(1)}, sweeps)
		for b.Loop() {
			for range repeats {
				run := start(b, p)
				for sweep := range best {
					began := time.Now()
					run.Advance(int64(p.Sites()))
					best[sweep] = min(best[sweep], float64(time.Since(began)))
				}
			}
		}
		b.ReportMetric(0, "ns/op")
		b.ReportMetric(floats.Sum(best)/float64(sweeps*p.Sites()), "ns/step")
	})
}

func eachCase(b *testing.B, measure func(b *testing.B, settings string)) {
	b.Helper()
	for _, preset := range []string{"stripes", "inverted-discs", "discs"} {
		for _, size := range []int{256, 1024} {
			for _, method := range []string{"mh", "two-level", "multilevel", "cgmc", "two-level strategy=approximate"} {
				measure(b, fmt.Sprintf("preset=%s size=%d method=%s", preset, size, method))
			}
		}
	}
}

func BenchmarkCached(b *testing.B) {
	eachCase(b, timeSteps)
	for _, preset := range []string{"disordered", "separated", "ising-cw", "kac"} {
		for _, method := range []string{"mh", "two-level", "cgmc"} {
			timeSteps(b, "preset="+preset+" method="+method)
		}
	}
}

// With a long range, Metropolis pays for a look-up at every swap of unlike sites, which shows on a cold lattice.
func BenchmarkLongRange(b *testing.B) {
	for _, system := range []string{"potential=morse-exp chi=0.2", "potential=morse-exp chi=0.5"} {
		for _, method := range []string{"mh", "two-level"} {
			timeSteps(b, system+" beta=0.3 method="+method)
		}
	}
}

// A direct step is slow, so these start from a formed pattern and take few steps.
func BenchmarkDirect(b *testing.B) {
	timeDirect := func(b *testing.B, settings string) {
		b.Run(strings.ReplaceAll(settings, " ", "/"), func(b *testing.B) {
			const steps = 300_000
			p := params(b, settings)
			run := start(b, p)
			run.Advance(30 * int64(p.Sites()))
			p.Energy = sim.Direct
			must(b, run.Apply(p))
			for b.Loop() {
				run.Advance(steps)
			}
			b.ReportMetric(0, "ns/op")
			b.ReportMetric(float64(b.Elapsed())/float64(b.N*steps), "ns/step")
			b.ReportMetric(float64(run.Tally().Operations)/float64(b.N*steps), "terms/step")
		})
	}
	eachCase(b, timeDirect)
	for _, q := range []int{2, 4, 8, 16} {
		timeDirect(b, fmt.Sprintf("preset=stripes strategy=approximate move-cell=8 q=%d", q))
	}
}

// The cost of moving a potential slider, in milliseconds and in sweeps of the same run.
func BenchmarkRebuild(b *testing.B) {
	for _, settings := range []string{"size=256", "size=1024", morseExpCase, drawnCase} {
		b.Run(strings.ReplaceAll(settings, " ", "/"), func(b *testing.B) {
			const sweeps, rebuilds = 200, 20
			p := params(b, settings)
			run := start(b, p)
			run.Advance(sweeps * int64(p.Sites()))
			sweep := float64(b.Elapsed()) / sweeps
			for b.Loop() {
				for range rebuilds {
					p.Ra = 4.47 + 4.48 - p.Ra
					must(b, run.Apply(p))
				}
			}
			rebuild := float64(b.Elapsed()) / float64(b.N*rebuilds)
			b.ReportMetric(0, "ns/op")
			b.ReportMetric(rebuild/1e6, "ms")
			b.ReportMetric(rebuild/sweep, "sweeps")
		})
	}
}

// Steps are not progress: this is the time for stripes to fall to an energy, as
// the mean over five seeds.
func BenchmarkTimeToEnergy(b *testing.B) {
	const seeds = 5
	for _, energy := range []float64{-6.5, -7} {
		for _, method := range []string{"mh", "two-level", "multilevel"} {
			b.Run(fmt.Sprintf("energy=%v/method=%s", energy, method), func(b *testing.B) {
				var sweeps float64
				for b.Loop() {
					for seed := range seeds {
						p := params(b, fmt.Sprintf("method=%s seed=%d", method, seed))
						for run := start(b, p); run.Energy() > energy; sweeps++ {
							run.Advance(int64(p.Sites()))
						}
					}
				}
				b.ReportMetric(0, "ns/op")
				b.ReportMetric(b.Elapsed().Seconds()*1000/float64(b.N*seeds), "ms")
				b.ReportMetric(sweeps/float64(b.N*seeds), "sweeps")
			})
		}
	}
}
