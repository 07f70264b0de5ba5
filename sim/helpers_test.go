package sim_test

import (
	"flag"
	"os"
	"strings"
	"testing"

	"github.com/nanopattern/nanopattern/sim"
)

func TestMain(m *testing.M) {
	// Property tests repeat by default; -rapid.seed tries other cases.
	if err := flag.Set("rapid.seed", "1"); err != nil {
		panic(err)
	}
	os.Exit(m.Run())
}

type fataler interface {
	Helper()
	Fatal(args ...any)
}

// values reads "name=value name=value".
func values(settings string) map[string]string {
	values := map[string]string{}
	for setting := range strings.FieldsSeq(settings) {
		name, value, _ := strings.Cut(setting, "=")
		values[name] = value
	}
	return values
}

func params(t fataler, settings string) sim.Params {
	t.Helper()
	p, err := sim.Parse(values("seed=1 " + settings))
	must(t, err)
	return p
}

func start(t fataler, p sim.Params) *sim.Run {
	t.Helper()
	run, err := sim.New(p)
	must(t, err)
	return run
}

func must(t fataler, err error) {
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
