// Package simtest makes parameters and runs for tests, from settings such as "size=8 beta=1".
package simtest

import (
	"strings"

	"github.com/nanopattern/nanopattern/sim"
)

// T is what the tests of the testing package and those of rapid have in common.
type T interface {
	Helper()
	Fatal(args ...any)
}

// Values splits settings. A later value replaces an earlier one.
func Values(settings string) map[string]string {
	values := map[string]string{}
	for setting := range strings.FieldsSeq(settings) {
		name, value, _ := strings.Cut(setting, "=")
		values[name] = value
	}
	return values
}

// Params reads settings, with seed 1 unless they give another.
func Params(t T, settings string) sim.Params {
	t.Helper()
	p, err := sim.Parse(Values("seed=1 " + settings))
	if err != nil {
		t.Fatal(err)
	}
	return p
}

// Run starts a run with the [Params] of settings.
func Run(t T, settings string) *sim.Run {
	t.Helper()
	run, err := sim.New(Params(t, settings))
	if err != nil {
		t.Fatal(err)
	}
	return run
}
