package sim_test

import (
	"math"
	"testing"

	"github.com/nanopattern/nanopattern/sim"
)

func TestBalancedField(t *testing.T) {
	balanced := func(values map[string]string) float64 {
		values["size"] = "16"
		p, err := sim.Parse(values)
		if err != nil {
			t.Fatal(err)
		}
		run, err := sim.New(p)
		if err != nil {
			t.Fatal(err)
		}
		return run.BalancedField()
	}
	for _, c := range []struct {
		want   float64
		values map[string]string
	}{
		// Free particles have c = 1/(1 + exp(βh)).
		{math.Log(3) / 0.5, map[string]string{"j0": "0", "beta": "0.5", "coverage": "0.25"}},
		{math.Log(511), map[string]string{"j0": "0", "beta": "1", "coverage": "0"}},
		// A mean field binds a particle by j0/N for each other one.
		{4 * 127.5 / 256, map[string]string{"potential": "ising-cw", "j0": "4", "beta": "1"}},
		// On a full lattice, each has four neighbours.
		{8 - math.Log(511), map[string]string{"potential": "ising-cw", "j0": "0", "k": "2", "beta": "1", "coverage": "1"}},
		{4, map[string]string{"potential": "ising-cw", "j0": "0", "k": "2", "beta": "0", "method": "cgmc"}},
	} {
		if got := balanced(c.values); math.Abs(got-c.want) > 1e-4 {
			t.Errorf("%v: got %v, want %v", c.values, got, c.want)
		}
	}
}
