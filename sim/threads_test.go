package sim_test

import (
	"reflect"
	"strings"
	"testing"
	"time"

	"pgregory.net/rapid"

	"github.com/nanopattern/nanopattern/sim"
	"github.com/nanopattern/nanopattern/sim/internal/kernel"
	"github.com/nanopattern/nanopattern/sim/internal/move"
	"github.com/nanopattern/nanopattern/sim/internal/simtest"
)

func TestWhichRunsHaveTilesAndThreads(t *testing.T) {
	for settings, want := range map[string][2]int{
		"size=512":  {0, 1},
		"size=513":  {4, 2},
		"size=1024": {8, 4},
		"size=800 method=multilevel dynamics=global":     {6, 3},
		"size=768 method=cgmc dynamics=flip":             {6, 3},
		"size=1024 q=16":                                 {4, 2},
		"size=768 q=64":                                  {0, 1},
		"size=768 cutoff=200":                            {0, 1},
		"size=768 energy=direct":                         {6, 1},
		"size=768 correction-cutoff=2":                   {6, 1},
		"size=768 potential=ising-cw":                    {6, 3},
		"size=768 potential=ising-cw dynamics=flip":      {0, 1},
		"size=768 potential=ising-cw dynamics=flip j0=0": {6, 3},
		"size=32768 dim=1":                               {0, 1},
	} {
		if run := start(t, params(t, "coverage=0 "+settings)); [2]int{run.Tiles(), run.MaxThreads()} != want {
			t.Errorf("%s: %d tiles a side and %d threads, want %v", settings, run.Tiles(), run.MaxThreads(), want)
		}
	}
}

func checkSameRun(t simtest.T, got, want *sim.Run) {
	t.Helper()
	if !reflect.DeepEqual(got.State(), want.State()) || got.SampledEnergy() != want.SampledEnergy() || got.Coverage() != want.Coverage() {
		t.Fatal("the runs differ")
	}
}

// Short visits to the smallest tiles that allow threads make for many close encounters. The race
// detector, which does not see into assembly, watches this test's turn with the Go kernels.
func TestThreadsShareNoData(t *testing.T) {
	const short = "ra=1.3 rr=2.5 chi=0.3 cutoff=8 beta=0.5 field=0.5 "
	eachKernelSet(func(set kernel.Set) {
		for _, system := range []string{
			"size=200 q=4 dynamics=cell", "size=150 q=3 dynamics=hop", "size=150 q=2 dynamics=flip", "size=300 q=4 dynamics=global",
			"size=240 q=2 potential=morse-exp cutoff=20", "size=240 q=2 potential=custom table=1:1,4:0,10:-0.02,15:0.01,20:-0.01",
		} {
			for _, method := range []string{"mh", "cgmc", "multilevel", "two-level strategy=approximate"} {
				p := params(t, short+system+" method="+method)
				single, shared := start(t, p), start(t, p)
				for perSide := 16; shared.MaxThreads() == 1; perSide -= 2 {
					if perSide < 4 {
						t.Fatalf("%s %s: no tiling allows threads", system, method)
					}
					single.SetTiles(perSide, move.Steps)
					shared.SetTiles(perSide, move.Steps)
				}
				shared.SetThreads(4)
				shared.SampledEnergy() // from here on it is a running sum
				single.Advance(20_000)
				shared.Advance(20_000)
				checkSameRun(t, shared, single)
				if got, want := shared.Tally(), single.Tally(); !reflect.DeepEqual(got, want) || want.Applied == 0 {
					t.Errorf("%s %s with the %v kernels: the tally is %+v, want %+v", system, method, set, got, want)
				}
			}
		}
	})
}

func TestATiledRunDependsOnItsStepsAlone(t *testing.T) {
	for _, settings := range []string{
		"size=520", "size=515 method=mh dynamics=hop", "size=768 method=cgmc",
		"size=520 method=multilevel dynamics=flip field=15", "size=768 dynamics=global strategy=splitting",
	} {
		t.Run(settings, func(t *testing.T) {
			t.Parallel()
			p := params(t, settings)
			random := rapid.Custom(func(t *rapid.T) [3]int {
				return [3]int{rapid.IntRange(0, 3).Draw(t, "way"), rapid.IntRange(1, 4).Draw(t, "threads"), rapid.IntRange(0, 90_000).Draw(t, "steps")}
			})
			run := start(t, p)
			for i := 0; run.Steps() < 2*int64(p.Sites()); i++ {
				choice := random.Example(i)
				run.SetThreads(choice[1])
				switch choice[0] {
				case 0:
					run.AdvanceUntil(1<<40, time.Now().Add(time.Millisecond))
				case 1:
					for range 300 {
						run.Step()
					}
				case 2:
					restored, err := sim.Restore(run.State())
					must(t, err)
					run = restored
				}
				run.Advance(40_000 + int64(choice[2]))
			}
			plain := start(t, p)
			plain.Advance(run.Steps())
			checkSameRun(t, run, plain)
		})
	}
}

func TestThreadsFollowTheSliders(t *testing.T) {
	p := params(t, "size=520 dynamics=flip field=15")
	single, shared := start(t, p), start(t, p)
	shared.SetThreads(2)
	for _, change := range []func(){func() {}, func() { p.Beta = 0.1 }, func() { p.Field = 20 }, func() { p.Seed++ }, func() { p.Dynamics = sim.Cell }, func() { p.Beta = 0.02 }} {
		change()
		for _, run := range []*sim.Run{single, shared} {
			must(t, run.Apply(p))
			run.Advance(100_000)
		}
		checkSameRun(t, shared, single)
	}
}

func TestDirectSumsTakeTheSameTiles(t *testing.T) {
	const settings = "size=520 ra=1.3 rr=2.5 cutoff=8 energy="
	cached, direct := start(t, params(t, settings+"cached")), start(t, params(t, settings+"direct"))
	for _, run := range []*sim.Run{cached, direct} {
		run.SetThreads(2)
		run.Advance(100_000)
	}
	if !reflect.DeepEqual(cached.Lattice(), direct.Lattice()) {
		t.Error("the lattices differ")
	}
}

// A server survives a run's panic by recovering on the run's own goroutine.
func TestAPanicOnAThreadReachesTheCaller(t *testing.T) {
	run := start(t, params(t, "size=520 coverage=0.1"))
	run.SetThreads(2)
	run.BreakStages()
	defer func() {
		if fault, _ := recover().(string); !strings.Contains(fault, "runtime error") {
			t.Errorf("the caller got the panic %q", fault)
		}
	}()
	run.Advance(1e6)
}
