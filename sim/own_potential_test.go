package sim_test

import (
	"bytes"
	"errors"
	"math"
	"reflect"
	"strings"
	"testing"

	"github.com/nanopattern/nanopattern/sim"
	"github.com/nanopattern/nanopattern/sim/snapshot"
)

func oscillating(r float64) float64 { return math.Cos(2*r) / r }

func TestOwnPotentialIsTheFunctionAtEveryOffset(t *testing.T) {
	for settings, cutoffs := range map[string][]float64{"size=256": {1, 1.5, 7.3, 120}, "dim=1 size=16384": {1, 4096}} {
		for _, cutoff := range cutoffs {
			p, err := params(t, settings).WithPotential(oscillating, cutoff)
			must(t, err)
			j := p.Coupling()
			for dx := 1; dx <= p.Size/2; dx++ {
				for dy := range 1 + dx*(p.Dim-1) {
					want := 0.0
					if r := math.Sqrt(float64(dx*dx + dy*dy)); r <= cutoff {
						want = oscillating(r)
					}
					if got := j.At(dx, dy); math.Abs(got-want) > 1e-15 {
						t.Fatalf("%s, cut-off %v: J(%d, %d) = %v, want %v", settings, cutoff, dx, dy, got, want)
					}
				}
			}
		}
	}
}

func TestOwnPotentialSurvivesALinkAndAFile(t *testing.T) {
	p, err := params(t, "size=32").WithPotential(oscillating, 12)
	must(t, err)
	linked, err := sim.Parse(p.Changed())
	must(t, err)
	var saved bytes.Buffer
	must(t, snapshot.Write(&saved, snapshot.NPZ, start(t, p).State()))
	file, err := snapshot.Read(saved.Bytes(), snapshot.Options{})
	must(t, err)
	if !reflect.DeepEqual(linked, p) || !reflect.DeepEqual(file.State.Params, p) {
		t.Errorf("%+v came back as %+v and %+v", p, linked, file.State.Params)
	}
}

func TestOwnPotentialRefusals(t *testing.T) {
	for _, c := range []struct {
		p      sim.Params
		j      func(float64) float64
		cutoff float64
		want   string
	}{
		{sim.Default(), nil, 5, "not nil"},
		{sim.Default(), oscillating, 0.5, "from 1 to 120"},
		{sim.Default(), oscillating, 121, "from 1 to 120"},
		{sim.Default(), oscillating, math.NaN(), "not NaN"},
		{sim.Default(), func(r float64) float64 { return 1 / (r - 2) }, 5, "is +Inf at r = 2"},
		{sim.Params{}, oscillating, 5, "size must be"},
	} {
		got, err := c.p.WithPotential(c.j, c.cutoff)
		if _, ok := errors.AsType[*sim.ParamError](err); !ok || !strings.Contains(err.Error(), c.want) || !reflect.DeepEqual(got, c.p) {
			t.Errorf("potential %s and error %v, want the same parameters and %q", got.Potential, err, c.want)
		}
	}
}
