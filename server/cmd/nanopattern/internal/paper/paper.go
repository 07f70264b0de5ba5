// Package paper remakes the numerical tables and figures of sections 5 and 6 of
// the paper, and sets them beside the published ones.
//
// Every finding is computed from the runs by a rule that its text states.
package paper

import (
	"context"
	"fmt"
	"runtime"
	"time"

	"github.com/nanopattern/nanopattern/server/cmd/nanopattern/internal/report"
	"github.com/nanopattern/nanopattern/sim"
	"github.com/nanopattern/nanopattern/sim/study"
)

const citation = "E. Kalligiannaki, M. Katsoulakis, P. Plecháč and D. Vlachos, “Multilevel coarse graining and " +
	"nano-pattern discovery in many particle stochastic systems”, sections 5 and 6."

// Options says how to make the report.
type Options struct {
	// Quick shrinks every run, to try the command in a second or two.
	Quick   bool
	Seed    uint64
	Version string
	Pool    study.Pool
	// Progress gets the share of the work done, from any goroutine.
	Progress func(float64)
}

// scale sets the size, length and number of the runs behind each figure.
type scale struct {
	steps         int64 // of a pattern run
	seeds, shrink int   // shrink divides the sides of the two-dimensional lattices
	sweeps, loops int   // sweeps at each field of a loop
}

func (o Options) scale() scale {
	if o.Quick {
		return scale{steps: 2e5, seeds: 2, shrink: 4, sweeps: 10, loops: 2}
	}
	return scale{steps: 5e7, seeds: 5, shrink: 1, sweeps: 200, loops: 8}
}

// params starts from a preset, with the report's seed.
func (o Options) params(preset string) (sim.Params, error) {
	p, err := sim.Default().With(map[string]string{"preset": preset})
	p.Seed = o.Seed
	return p, err
}

// loopsShare is about the share of the time that the loops take.
const loopsShare = 0.15

// Remake does all the runs, and returns the comparison.
func Remake(ctx context.Context, o Options) (report.Report, error) {
	started := time.Now()
	loops, err := traceLoops(ctx, o, func(done float64) { o.Progress(loopsShare * done) })
	if err != nil {
		return report.Report{}, err
	}
	patterns, err := runPatterns(ctx, o, func(done float64) { o.Progress(loopsShare + (1-loopsShare)*done) })
	if err != nil {
		return report.Report{}, err
	}
	var images renderer
	r := report.Report{
		Title: "The paper’s tables and figures, remade", Citation: citation,
		Sections: []report.Section{
			isingCosts(loops.smallIsing), isingLoop(&images, loops.ising),
			kacLoops(&images, loops.kac), kacAcceptance(&images, loops.kac), kacErrors(loops.kac),
			corrections(&images), discSizes(patterns), discPictures(&images, patterns),
			stripePictures(&images, patterns), discMethods(patterns), splitting(&images, patterns),
		},
	}
	r.Notes = o.notes(time.Since(started))
	if o.Quick {
		r.Caution = "A quick trial: these runs are far smaller and shorter than the paper’s, so the findings mean nothing."
	}
	return r, images.err
}

func (o Options) notes(took time.Duration) []string {
	s := o.scale()
	return []string{
		"Columns marked “paper” are published; the rest are ours. Nothing was tuned to match. " +
			"± is the standard error over independent seeds.",
		fmt.Sprintf("A pattern is %s steps from a random start, and each figure is the mean of %d seeds. "+
			"Metropolis makes hop moves, and the other methods cell moves between cells of their own q: the paper does not name "+
			"its coarse moves, and they change the answer. These are not equilibrium patterns.", scientific(s.steps), s.seeds),
		fmt.Sprintf("A loop takes the field from 0 to 6 and back under flip moves, with %d sweeps at each field. "+
			"The paper does not give its schedule.", s.sweeps),
		fmt.Sprintf("Times are for one run on one core, and hold only if the machine was otherwise idle. “Cached” is the default sampler. “Direct” sums every energy change, as the paper does, "+
			"and is scaled up from a shorter run: 1/%d of a loop’s sweeps, or %d stretches that make up 1/%d of a pattern’s steps. "+
			"Only ratios compare with the paper’s times; a speed-up agrees if it is within a factor of %d.",
			directLoopFraction, directTimings, directTimingFraction/directTimings, speedFactor),
		fmt.Sprintf("Made in %.0f s by nanopattern %s with seed %d, on %d cores (%s/%s).",
			took.Seconds(), o.Version, o.Seed, runtime.GOMAXPROCS(0), runtime.GOOS, runtime.GOARCH),
	}
}
