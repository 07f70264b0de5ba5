package sim_test

import (
	"flag"
	"os"
	"testing"

	"github.com/nanopattern/nanopattern/sim"
	"github.com/nanopattern/nanopattern/sim/internal/simtest"
)

func TestMain(m *testing.M) {
	// Property tests repeat by default; -rapid.seed tries other cases.
	if err := flag.Set("rapid.seed", "1"); err != nil {
		panic(err)
	}
	os.Exit(m.Run())
}

var values, params = simtest.Values, simtest.Params

func start(t simtest.T, p sim.Params) *sim.Run {
	t.Helper()
	run, err := sim.New(p)
	must(t, err)
	return run
}

func must(t simtest.T, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}

// methods is every method with every strategy.
var methods = []string{
	"method=mh",
	"method=cgmc",
	"method=two-level",
	"method=two-level correction-cutoff=1",
	"method=two-level strategy=splitting",
	"method=two-level strategy=approximate",
	"method=multilevel",
	"method=multilevel correction-cutoff=1",
	"method=multilevel strategy=splitting",
	"method=multilevel strategy=approximate",
}
