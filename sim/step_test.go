package sim_test

import (
	"math"
	"reflect"
	"slices"
	"testing"

	"github.com/nanopattern/nanopattern/sim"
)

// eachSampler runs a test for every method, strategy and dynamics, with each of the models.
func eachSampler(t *testing.T, models []string, test func(t *testing.T, p sim.Params)) {
	t.Helper()
	for _, method := range methods {
		for _, dynamics := range []string{"hop", "cell", "global", "flip"} {
			for _, model := range models {
				settings := "size=16 q=4 beta=0.3 field=0.7 " + method + " dynamics=" + dynamics + " " + model
				t.Run(settings, func(t *testing.T) { test(t, params(t, settings)) })
			}
		}
	}
}

func TestStepEqualsAdvance(t *testing.T) {
	models := []string{"", "potential=ising-cw energy=direct", "potential=kac dim=1 size=64"}
	eachSampler(t, models, func(t *testing.T, p sim.Params) {
		plain, stepped := start(t, p), start(t, p)
		for range 3 {
			for range 700 {
				stepped.Step()
			}
			stepped.Advance(301)
		}
		plain.Advance(3003)
		if !reflect.DeepEqual(stepped.State(), plain.State()) || stepped.SampledEnergy() != plain.SampledEnergy() {
			t.Error("the runs differ")
		}
		if got, want := stepped.Tally(), plain.Tally(); !reflect.DeepEqual(got, want) || want.Applied == 0 {
			t.Errorf("the tally is %+v, want %+v with some moves applied", got, want)
		}
	})
}

// The colder the run, the more rows the screen reads of each column. Step has no screen.
func TestTheScreenSkipsNoMove(t *testing.T) {
	for _, model := range []string{"beta=0.01", "beta=0.05", "beta=0.2", "beta=0.6 coverage=0.9", "beta=0.1 chi=0.5 j0=-1 size=51", "beta=1e15"} {
		p := params(t, "size=64 method=mh dynamics=global "+model)
		screened, stepped := start(t, p), start(t, p)
		screened.Advance(100_000)
		for range 100_000 {
			stepped.Step()
		}
		if !reflect.DeepEqual(screened.State(), stepped.State()) || !reflect.DeepEqual(screened.Tally(), stepped.Tally()) {
			t.Errorf("%s: the screened run differs", model)
		}
	}
}

// stageEnergy is the energy of a stage, summed afresh by a run of its own. Under
// splitting and approximate, no method samples a coarse stage's energy, so ok is false.
func stageEnergy(t *testing.T, state sim.State, stages []sim.StageTally, i int) (energy float64, ok bool) {
	t.Helper()
	run, err := sim.Restore(state)
	must(t, err)
	if i == len(stages)-1 {
		return run.SampledEnergy() * float64(state.Params.Sites()), true
	}
	return run.CoarseEnergy(stages[i].Cell) * float64(state.Params.Sites()), state.Params.Strategy == sim.Corrections
}

// moved is the state after a move. It reports whether the move's sites held what it says they did.
func moved(state sim.State, m sim.Move) (_ sim.State, unlike bool) {
	sites := slices.Clone(state.Lattice.Sites)
	state.Lattice.Sites, unlike = sites, true
	for full, site := range []int{m.To, m.From} {
		if site < 0 {
			continue
		}
		if p := state.Params; p.Method == sim.CGMC { // any site of the cell will do
			corner := site/p.Size/p.Q*p.Q*p.Size + site%p.Size/p.Q*p.Q
			for i := 0; i < p.Q*p.Q && int(sites[site]) != full; i++ {
				site = corner + i/p.Q*p.Size + i%p.Q
			}
		}
		unlike = unlike && int(sites[site]) == full
		sites[site] ^= 1
	}
	return state, unlike
}

func TestStepGivesTheEnergiesBeforeAndAfter(t *testing.T) {
	eachSampler(t, []string{"ra=2 rr=4 cutoff=6", "potential=ising-cw"}, func(t *testing.T, p sim.Params) {
		run := start(t, p)
		stages := run.Tally().Stages
		for judged, made := 0, 0; judged < 12 || made == 0; {
			before := run.State()
			m := run.Step()
			if len(m.Stages) == 0 {
				continue
			}
			after, unlike := moved(before, m)
			if !unlike {
				t.Fatalf("%+v does not take from a full site and give to an empty one", m)
			}
			want := before
			if judged++; m.Made {
				want, made = after, made+1
			}
			if side := stages[len(stages)-1].Cell; !slices.Equal(run.Counts(side), want.Lattice.Counts(side)) {
				t.Fatalf("the lattice does not agree with %+v", m)
			}
			previous := 0.0
			for i, test := range m.Stages {
				from, ok := stageEnergy(t, before, stages, i)
				if to, _ := stageEnergy(t, after, stages, i); ok && math.Abs(to-from-test.EnergyChange) > 1e-9 {
					t.Errorf("stage %d of %+v: the energy changes by %v", i, m, to-from)
				}
				if want := min(1, math.Exp(-p.Beta*(test.EnergyChange-previous))); math.Abs(test.Probability-want) > 1e-12 {
					t.Errorf("stage %d of %+v: the probability should be %v", i, m, want)
				}
				if passed := m.Made || i < len(m.Stages)-1; passed != (test.Random < test.Probability) {
					t.Errorf("stage %d of %+v: the random number does not give the outcome", i, m)
				}
				previous = test.EnergyChange
			}
		}
	})
}
