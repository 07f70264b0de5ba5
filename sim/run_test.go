package sim_test

import (
	"math"
	"reflect"
	"runtime"
	"slices"
	"testing"

	"gonum.org/v1/gonum/stat"

	"github.com/nanopattern/nanopattern/sim"
)

func TestEdges(t *testing.T) {
	frozen := func(t *testing.T, before sim.Lattice, run *sim.Run) {
		if !slices.Equal(before.Sites, run.Lattice().Sites) || run.Tally().Applied != 0 {
			t.Error("the lattice changed")
		}
	}
	passesAll := func(t *testing.T, _ sim.Lattice, run *sim.Run) {
		for _, stage := range run.Tally().Stages {
			if stage.Reached == 0 || stage.Passed != stage.Reached {
				t.Errorf("a stage passed %d of %d", stage.Passed, stage.Reached)
			}
		}
	}
	moves := func(t *testing.T, before sim.Lattice, run *sim.Run) {
		if run.Tally().Applied == 0 || run.Lattice().Particles() != before.Particles() {
			t.Errorf("%d moves left %d of %d particles", run.Tally().Applied, run.Lattice().Particles(), before.Particles())
		}
	}
	oneCell := func(t *testing.T, before sim.Lattice, run *sim.Run) {
		if run.Params().Method != sim.CGMC {
			moves(t, before, run)
		} else if run.Tally().Applied != 0 {
			t.Error("swaps within the only cell changed something")
		}
	}
	edges := map[string]func(*testing.T, sim.Lattice, *sim.Run){
		"coverage=0": frozen, "coverage=1": frozen,
		"beta=0": passesAll, "j0=0": passesAll, "ra=10 chi=1": passesAll, "j0=1e-320": passesAll,
		"q=1": moves, "q=24": oneCell, "q=12": moves, "size=21": moves, "size=23": moves, "size=4 q=2": moves,
		"cutoff=32768": moves, "chi=0": moves, "j0=-1": moves, "beta=1e15 j0=1e6 chi=-1000": moves,
		"potential=ising-cw k=-2 j0=-3": moves, "ra=4096 rr=0.01": moves, "potential=custom table=0:1": passesAll,
	}
	for edge, check := range edges {
		for _, method := range methods {
			t.Run(edge+" "+method, func(t *testing.T) {
				run := start(t, params(t, "size=24 "+edge+" "+method))
				before := run.Lattice()
				run.Advance(2000)
				check(t, before, run)
				if energy := run.Energy(); math.IsNaN(energy) || math.IsInf(energy, 0) {
					t.Errorf("energy %v", energy)
				}
			})
		}
	}
}

func TestAQuenchNeverClimbs(t *testing.T) {
	for _, method := range []string{"mh", "cgmc", "two-level", "multilevel"} {
		run := start(t, params(t, "size=32 beta=1e15 method="+method))
		first := run.Energy()
		for range 5000 {
			before := run.Energy()
			if run.Advance(1); run.Energy() > before {
				t.Fatalf("%s climbed from %v to %v", method, before, run.Energy())
			}
		}
		if run.Energy() == first {
			t.Errorf("%s never fell", method)
		}
	}
}

func TestNoStepsChangeNothing(t *testing.T) {
	run := start(t, params(t, "size=16"))
	before := run.State()
	run.Advance(0)
	run.Advance(-5)
	if !reflect.DeepEqual(run.State(), before) {
		t.Error("the state changed")
	}
}

func TestAStateWithoutRandomFollowsItsSeed(t *testing.T) {
	run := start(t, params(t, "size=16"))
	run.Advance(1000)
	restored, err := sim.Restore(sim.State{Params: run.Params(), Lattice: run.Lattice(), Steps: 1000})
	must(t, err)
	if !reflect.DeepEqual(restored.State(), run.State()) {
		t.Error("the restored run has other random numbers")
	}
}

func apply(t *testing.T, run *sim.Run, settings string) {
	t.Helper()
	p, err := run.Params().With(values(settings))
	must(t, err)
	must(t, run.Apply(p))
}

func TestApplyKeepsTheLattice(t *testing.T) {
	run := start(t, params(t, "size=32 method=cgmc"))
	for _, settings := range []string{"beta=0.6", "method=mh", "q=4", "potential=kac", "method=multilevel", "seed=9", "dynamics=flip", "dynamics=hop"} {
		run.Advance(1000)
		before, steps := run.Lattice(), run.Steps()
		if apply(t, run, settings); !slices.Equal(run.Lattice().Sites, before.Sites) || run.Steps() != steps {
			t.Errorf("%s restarted the run", settings)
		}
	}
	if run.Params().Coverage != run.Coverage() {
		t.Errorf("after flips the coverage reads %v, but is %v", run.Params().Coverage, run.Coverage())
	}
	if apply(t, run, "size=16"); run.Steps() != 0 || run.Lattice().Size != 16 {
		t.Error("a new size did not restart the run")
	}
}

func TestCoverageOnlyAddsOrOnlyRemoves(t *testing.T) {
	run := start(t, params(t, "size=20"))
	half := run.Lattice()
	apply(t, run, "coverage=0.9")
	most := run.Lattice()
	apply(t, run, "coverage=0.1")
	few := run.Lattice()
	if half.Particles() != 200 || most.Particles() != 360 || few.Particles() != 40 {
		t.Errorf("%d, %d and %d particles", half.Particles(), most.Particles(), few.Particles())
	}
	for x, full := range most.Sites {
		if half.Sites[x] > full || few.Sites[x] > full {
			t.Fatalf("site %d changed the wrong way", x)
		}
	}
}

func TestRefusalsLeaveTheRunAlone(t *testing.T) {
	run := start(t, params(t, "size=4"))
	before := run.State()
	bad := run.Params()
	bad.Beta = math.NaN()
	_, negative := sim.Restore(sim.State{Params: before.Params, Lattice: before.Lattice, Steps: -1})
	_, empty := sim.New(sim.Params{})
	for i, err := range []error{
		run.Apply(bad), negative, empty,
		run.SetLattice(sim.Lattice{}),
		run.SetLattice(sim.Lattice{Dim: 2, Size: 4, Sites: make([]uint8, 15)}),
		run.SetLattice(sim.Lattice{Dim: 1, Size: 16, Sites: make([]uint8, 16)}),
		run.SetLattice(sim.Lattice{Dim: 2, Size: 4, Sites: slices.Repeat([]uint8{2}, 16)}),
	} {
		if err == nil {
			t.Errorf("bad input %d was accepted", i)
		}
	}
	if !reflect.DeepEqual(run.State(), before) {
		t.Error("the state changed")
	}
}

func TestSteppingAllocatesNothing(t *testing.T) {
	for _, method := range methods {
		for _, other := range []string{"", "dynamics=flip", "energy=direct"} {
			run := start(t, params(t, "size=32 "+method+" "+other))
			if allocations := testing.AllocsPerRun(5, func() { run.Advance(1000) }); allocations != 0 {
				t.Errorf("%s %s: %v allocations", method, other, allocations)
			}
		}
	}
}

// Table 1 of the paper: n(2L+1)^d for Metropolis, and about n(2L+1)^d/Q + m(2S+1)^d
// for two levels, when m of n flips pass the first.
func TestDirectCountsTheOperationsOfThePaper(t *testing.T) {
	const n = 1000
	tally := func(settings string) sim.Tally {
		run := start(t, params(t, "size=64 dynamics=flip field=15 energy=direct "+settings))
		run.Advance(n)
		return run.Tally()
	}
	if got := tally("method=mh").Operations; got != n*49*49 {
		t.Errorf("Metropolis made %d operations", got)
	}
	if got := tally("strategy=approximate split=2"); got.Operations != n*7*7+got.Stages[0].Passed*5*5 {
		t.Errorf("two levels made %+v", got)
	}
	if got := tally("method=mh potential=ising-cw").Operations; got != n*(3*3+64*64) {
		t.Errorf("the mean field made %d operations", got)
	}
	if got := tally("energy=cached").Operations; got != 0 {
		t.Errorf("a cached run made %d operations", got)
	}
}

func TestCostBoundsMemory(t *testing.T) {
	heap := func() int64 {
		var stats runtime.MemStats
		runtime.GC()
		runtime.ReadMemStats(&stats)
		return int64(stats.HeapAlloc)
	}
	for _, settings := range []string{
		"", "method=multilevel", "method=cgmc", "potential=kac", "energy=direct", "correction-cutoff=2",
		"potential=morse-exp cutoff=20", "potential=morse-exp chi=0.5", drawnCase,
	} {
		p, before := params(t, "size=512 "+settings), heap()
		run := start(t, p)
		if used := heap() - before; used > p.Cost().Bytes {
			t.Errorf("%q holds %d bytes, above its cost of %d", settings, used, p.Cost().Bytes)
		}
		runtime.KeepAlive(run)
	}
}

func TestCoarseningErrors(t *testing.T) {
	spread := func(settings string) float64 {
		errors := start(t, params(t, "size=64 "+settings)).CoarseningErrors(2000)
		if len(errors) != 2000 {
			t.Fatalf("%s gave %d errors", settings, len(errors))
		}
		return stat.StdDev(errors, nil)
	}
	if none, small, large := spread("q=1"), spread("q=2"), spread("q=8"); none != 0 || small <= 0 || large <= small {
		t.Errorf("spreads %v, %v and %v at q = 1, 2 and 8", none, small, large)
	}
	if got := start(t, params(t, "size=8 coverage=1")).CoarseningErrors(5); len(got) != 0 {
		t.Errorf("a full lattice gave %v", got)
	}
}

func TestReplicasAreIndependent(t *testing.T) {
	seeds := map[uint64]bool{}
	for seed := range uint64(100) {
		for replica := range 100 {
			seeds[sim.ReplicaSeed(seed, replica)] = true
		}
	}
	if len(seeds) != 100*100 {
		t.Errorf("only %d distinct seeds", len(seeds))
	}
	var lattices [2][]float64
	for replica := range lattices {
		p := params(t, "beta=0 dynamics=flip potential=ising-cw")
		p.Seed = sim.ReplicaSeed(p.Seed, replica)
		run := start(t, p)
		run.Advance(int64(p.Sites()))
		for _, full := range run.Lattice().Sites {
			lattices[replica] = append(lattices[replica], float64(full))
		}
	}
	if r := stat.Correlation(lattices[0], lattices[1], nil); math.Abs(r) > 4.0/256 { // four standard errors
		t.Errorf("two replicas correlate by %v", r)
	}
}
