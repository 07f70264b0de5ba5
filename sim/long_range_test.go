package sim_test

import (
	"math"
	"reflect"
	"slices"
	"testing"

	"github.com/nanopattern/nanopattern/sim/internal/kernel"
)

// drawnTable reaches 70 sites, with a point every two and a kink at each, as the page's pencil draws it.
const drawnTable = "0:1,2:0.83,4:0.42,6:0.14,8:0.01,10:-0.012,12:-0.019,14:-0.021,16:-0.018,18:-0.017,20:-0.013,22:-0.012," +
	"24:-0.008,26:-0.007,28:-0.004,30:-0.004,32:-0.002,34:-0.003,36:-0.001,38:-0.002,40:-0.002,42:-0.001,44:-0.002,46:-0.001," +
	"48:0,50:-0.001,52:-0.001,54:-0.002,56:-0.001,58:-0.001,60:0,62:-0.001,64:-0.001,66:-0.001,68:-0.001,70:0"

// The long-range cases of docs/performance.md.
const (
	morseExpCase = "potential=morse-exp beta=0.1 chi=0.2"
	kacCase      = "potential=kac beta=6"
	drawnCase    = "potential=custom beta=0.11 table=" + drawnTable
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
