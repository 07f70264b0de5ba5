package sim_test

import (
	"cmp"
	"math"
	"math/bits"
	"slices"
	"testing"

	"gonum.org/v1/gonum/stat/distuv"

	"github.com/nanopattern/nanopattern/sim"
	"github.com/nanopattern/nanopattern/sim/exact"
	"github.com/nanopattern/nanopattern/sim/internal/move"
)

const (
	tinyMorse  = " ra=1.3 rr=2.5 chi=0.3 cutoff=3 "
	tinyRing   = "dim=1 size=8 q=4 beta=3" + tinyMorse
	tinySquare = "size=4 q=2 coverage=0.125 beta=3" + tinyMorse
)

// eachChain runs a test for every method, strategy and dynamics on tiny lattices.
func eachChain(t *testing.T, test func(t *testing.T, p sim.Params, target *exact.Distribution)) {
	t.Helper()
	systems := []string{
		tinyRing + "dynamics=flip field=0.2",
		tinyRing + "dynamics=flip potential=ising-cw k=-0.3 j0=1.5 field=0.4 beta=1",
		tinyRing + "dynamics=hop",
		tinyRing + "dynamics=cell move-cell=2 potential=kac",
		tinyRing + "dynamics=global potential=morse-exp",
		tinySquare + "dynamics=hop",
		tinySquare + "dynamics=cell",
		tinySquare + "dynamics=global",
	}
	for _, system := range systems {
		for _, method := range methods {
			t.Run(system+" "+method, func(t *testing.T) {
				t.Parallel()
				p := params(t, system+" "+method)
				target, err := exact.Equilibrium(p)
				must(t, err)
				test(t, p, target)
			})
		}
	}
}

// Proposals are symmetric, so the stages must balance each single move. The
// weights come from package exact, which shares no code with them.
func TestDetailedBalance(t *testing.T) {
	eachChain(t, func(t *testing.T, p sim.Params, target *exact.Distribution) {
		runs, alike := map[uint]*sim.Run{}, map[int]float64{}
		states := map[uint]int{}
		for code := range uint(1) << p.Sites() {
			if p.Dynamics != sim.Flip && bits.OnesCount(code) != int(p.Coverage*float64(p.Sites())) {
				continue
			}
			lattice := sim.Lattice{Dim: p.Dim, Size: p.Size}
			for x := range p.Sites() {
				lattice.Sites = append(lattice.Sites, uint8(code>>x&1))
			}
			run, err := sim.Restore(sim.State{Params: p, Lattice: lattice})
			must(t, err)
			runs[code], states[code] = run, target.Index(lattice)
			alike[states[code]]++ // for cgmc, many lattices are one state
		}
		flow := func(code uint, from, to int, gain int32) float64 {
			return target.Probability[states[code]] / alike[states[code]] * runs[code].AcceptProbability(from, to, gain)
		}
		check := func(forth, back float64) {
			if !(math.Abs(forth/back-1) < 1e-6) { // J is rounded to nine digits
				t.Fatalf("a move has flow %g one way and %g the other", forth, back)
			}
		}
		for code := range runs {
			for y := range p.Sites() {
				if code>>y&1 == 1 {
					continue
				}
				if p.Dynamics == sim.Flip {
					check(flow(code, y, y, 1), flow(code|1<<y, y, y, -1))
				}
				for x := range p.Sites() {
					if code>>x&1 == 1 {
						check(flow(code, x, y, 0), flow(code^1<<x^1<<y, y, x, 0))
					}
				}
			}
		}
	})
}

// significance is the chance that a right sampler fails one chi-square test.
const significance = 1e-4

// visitsPValue tests the states that a chain visits against its target. Visits
// are four relaxation times apart, which makes them all but independent.
func visitsPValue(t *testing.T, p sim.Params, target *exact.Distribution, advance func(*sim.Run, int64)) float64 {
	t.Helper()
	run, apart := start(t, p), decorrelationSteps(t, target)
	advance(run, 5*apart)
	return samplesPValue(run, target, 4000, func() { advance(run, apart) })
}

// decorrelationSteps is four relaxation times of uniform proposals.
func decorrelationSteps(t *testing.T, target *exact.Distribution) int64 {
	t.Helper()
	gap, err := target.SpectralGap()
	must(t, err)
	return int64(4 / gap)
}

// samplesPValue is the chi-square test of the states that a run is in after each call of next.
func samplesPValue(run *sim.Run, target *exact.Distribution, samples int, next func()) float64 {
	visits := make([]float64, len(target.Probability))
	for range samples {
		next()
		visits[target.Index(run.Lattice())]++
	}

	// Pool states, rarest first, until each bin expects ten visits.
	order := make([]int, len(visits))
	for i := range order {
		order[i] = i
	}
	slices.SortFunc(order, func(i, j int) int { return cmp.Compare(target.Probability[i], target.Probability[j]) })
	var chiSquare, bins, seen, expected float64
	for n, state := range order {
		seen, expected = seen+visits[state], expected+float64(samples)*target.Probability[state]
		if expected >= 10 || n == len(order)-1 {
			chiSquare += (seen - expected) * (seen - expected) / expected
			bins, seen, expected = bins+1, 0, 0
		}
	}
	return distuv.ChiSquared{K: bins - 1}.Survival(chiSquare)
}

func TestVisitsMatchTheTarget(t *testing.T) {
	eachChain(t, func(t *testing.T, p sim.Params, target *exact.Distribution) {
		if value := visitsPValue(t, p, target, (*sim.Run).Advance); !(value >= significance) {
			t.Errorf("chi-square p-value %g", value)
		}
	})
}

// Tiles are forced here: two a side, each visited for one batch. That is many sweeps of a
// tile, so a visit that did not keep the target would show far more than on a large lattice.
func TestTiledVisitsMatchTheTarget(t *testing.T) {
	eachChain(t, func(t *testing.T, p sim.Params, target *exact.Distribution) {
		// Samples are over a round apart, and fall on every part of a round and of a visit.
		run, apart := start(t, p), 5*move.Steps+37+decorrelationSteps(t, target)
		run.SetTiles(2, move.Steps)
		run.Advance(5 * apart)
		if value := samplesPValue(run, target, 1500, func() { run.Advance(apart) }); !(value >= significance) {
			t.Errorf("chi-square p-value %g", value)
		}
	})
}

// The paper's Algorithm 2, read literally, does not count a coarse rejection as a step.
func TestVisitsExposeDrawingAgain(t *testing.T) {
	drawingAgain := func(run *sim.Run, steps int64) {
		rejected := func() int64 { coarse := run.Tally().Stages[0]; return coarse.Reached - coarse.Passed }
		for steps > 0 {
			before := rejected()
			run.Advance(steps)
			steps = rejected() - before
		}
	}
	p := params(t, tinyRing+"dynamics=flip method=two-level")
	target, err := exact.Equilibrium(p)
	must(t, err)
	if value := visitsPValue(t, p, target, (*sim.Run).Advance); !(value >= significance) {
		t.Errorf("the real sampler has p-value %g", value)
	}
	if value := visitsPValue(t, p, target, drawingAgain); !(value < significance) {
		t.Errorf("a sampler that draws again has p-value %g, so the test has no power", value)
	}
}
