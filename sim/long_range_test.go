package sim_test

import (
	"math"
	"reflect"
	"slices"
	"testing"

	"github.com/nanopattern/nanopattern/sim/internal/kernel"
	"github.com/nanopattern/nanopattern/sim/internal/move"
)

const (
	morseExpCase = "potential=morse-exp beta=0.1 chi=0.2"
	kacCase      = "potential=kac beta=6"
	drawnCase    = "potential=custom beta=0.11 table=1:1,4:0.4,8:0,14:-0.02,30:-0.002,70:0"
)

// Each system has a fine field of another kind: eight terms, sixteen, or buffered.
var longRangeSystems = []string{
	morseExpCase + " size=48", kacCase + " size=45", "potential=morse-exp beta=0.1 chi=0.5 size=168", drawnCase + " size=72",
}

func TestLongRangeRunsAgreeDirectAndOnEveryCPU(t *testing.T) {
	for _, system := range longRangeSystems {
		for _, settings := range []string{"", "method=mh", "method=mh dynamics=hop", "dynamics=global", "dynamics=flip field=1"} {
			direct := start(t, params(t, system+" energy=direct "+settings))
			direct.Advance(1500)
			if direct.Tally().Applied < 100 {
				t.Errorf("%s %s hardly moves", system, settings)
			}
			eachKernelSet(func(set kernel.Set) {
				cached := start(t, params(t, system+" "+settings))
				cached.Energy() // from here on it is a running sum
				cached.Advance(1500)
				if !slices.Equal(cached.Lattice().Sites, direct.Lattice().Sites) || cached.Energy() != direct.Energy() ||
					!reflect.DeepEqual(cached.Tally().Stages, direct.Tally().Stages) {
					t.Errorf("%s %s: the cached run with the %v kernels differs from the direct one", system, settings, set)
				}
			})
		}
	}
}

// By Parseval's theorem, an error of ε in Ĵ changes the energy per site by at most ε·coverage/2.
func TestLongRangeEnergiesKeepTheBound(t *testing.T) {
	for _, system := range []string{morseExpCase, kacCase, drawnCase} {
		p := params(t, system+" size=48")
		run := start(t, p)
		run.Advance(50 * int64(p.Sites()))
		want, _ := pairEnergy(p, run.Lattice(), 1)
		if _, peak := p.Coupling().Peak(); !(math.Abs(run.Energy()-want) <= 1e-3*peak*run.Coverage()/2) {
			t.Errorf("%s: energy %v, but its definition gives %v", system, run.Energy(), want)
		}
	}
}

// The tiles are the smallest that allow threads, and the kernels are those that the race detector sees into.
func TestThreadsShareNoLongRangeField(t *testing.T) {
	eachKernelSet(func(set kernel.Set) {
		if set != kernel.Go {
			return
		}
		for _, system := range []string{"potential=morse-exp ra=2 rr=4 cutoff=20", "potential=custom table=1:1,4:0.1,6:-0.02,20:-0.02"} {
			p := params(t, system+" size=304 method=mh move-cell=8 beta=0.05")
			single, shared := start(t, p), start(t, p)
			single.SetTiles(4, move.Steps)
			shared.SetTiles(4, move.Steps)
			if shared.SetThreads(2); shared.MaxThreads() != 2 {
				t.Fatalf("%s allows %d threads", system, shared.MaxThreads())
			}
			shared.SampledEnergy() // from here on it is a running sum
			single.Advance(10_000)
			shared.Advance(10_000)
			checkSameRun(t, shared, single)
		}
	})
}
