package sim_test

import (
	"encoding/json"
	"errors"
	"maps"
	"slices"
	"strings"
	"testing"

	"github.com/nanopattern/nanopattern/sim"
)

func TestDefaultsAndPresetsAreValid(t *testing.T) {
	must(t, sim.Default().Validate())
	if got := sim.Default().Changed(); !maps.Equal(got, values("seed=0")) {
		t.Errorf("the defaults differ from the table in %v", got)
	}
	for _, preset := range sim.Presets() {
		got := params(t, "preset="+preset.Name).Values()
		for name, want := range preset.Values {
			if got[name] != want {
				t.Errorf("%s has %s=%s, want %s", preset.Name, name, got[name], want)
			}
		}
	}
}

func TestJSONKeysAreTheParameterNames(t *testing.T) {
	text, err := json.Marshal(params(t, "table=1:1 correction-cutoff=3"))
	must(t, err)
	var keys map[string]any
	must(t, json.Unmarshal(text, &keys))
	if got, want := slices.Sorted(maps.Keys(keys)), slices.Sorted(maps.Keys(sim.Default().Values())); !slices.Equal(got, want) {
		t.Errorf("keys %v, want %v", got, want)
	}
}

func TestParseNumber(t *testing.T) {
	for text, want := range map[string]float64{
		"0.6": 0.6, "0,6": 0.6, "5E7": 5e7, "-0,125": -0.125, "−1": -1, "+.5": 0.5, "4,47": 4.47, "1,5e3": 1500, "1234,567": 1234.567,
		"1_000_000": 1e6,
	} {
		if got, err := sim.ParseNumber(" " + text); err != nil || got != want {
			t.Errorf("%q reads as %v, %v", text, got, err)
		}
	}
	for _, text := range []string{"", "50,000", "-1,250", "1,000,000", "1,000.5", "NaN", "inf", "1e999", "0x10", "1_00", "_100", "1 000", "six"} {
		if got, err := sim.ParseNumber(text); err == nil {
			t.Errorf("%q reads as %v", text, got)
		}
	}
}

func TestResolved(t *testing.T) {
	for settings, want := range map[string]string{
		"":                                      "q=8 levels=8,4,2 move-cell=8 cutoff=24",
		"size=250":                              "q=5 levels=5",
		"size=13":                               "q=1 levels=1",
		"size=36 potential=Morse-Exp":           "q=6 levels=6,3 cutoff=80",
		"method=MULTILEVEL q=4 levels=16,4":     "q=16 move-cell=16",
		"preset=ising-cw size=9":                "q=3",
		"coverage=33.3% size=128X128 seed=1.5M": "coverage=0.333 size=128 seed=1500000",
		"preset=kac size=64×64":                 "dim=2 size=64",
		"method=Metropolis dim=1D seed=1_000_000": "method=mh dim=1 seed=1000000",
		"method=two_level preset=InvertedDiscs":   "method=two-level coverage=0.9",
		"levels=7":                                "q=8",
		"dynamics=hop move-cell=7":                "q=8",
		"preset=inverted-discs BETA=0,5":          "coverage=0.9 beta=0.5 seed=1",
		"seed=9007199254740991 size=1e2 q=auto":   "seed=9007199254740991 size=100",
	} {
		got := params(t, settings).Resolved().Values()
		for name, value := range values(want) {
			if got[name] != value {
				t.Errorf("%q gives %s=%s, want %s", settings, name, got[name], value)
			}
		}
	}
	p, err := params(t, "method=multilevel levels=16,4").With(values("q=4"))
	if err != nil || !slices.Equal(p.Cells(), []int{4, 2}) {
		t.Errorf("a new q gives levels %v, %v", p.Cells(), err)
	}
}

func TestRefusalsNameTheParameterAndWhatIsAllowed(t *testing.T) {
	for _, c := range []struct{ settings, name, says string }{
		{"beta=-1", "beta", "from 0 to 1e15"},
		{"beta=nan", "beta", "not a number"},
		{"coverage=1.5", "coverage", "from 0 to 1"},
		{"size=50,000", "size", "ambiguous"},
		{"size=3", "size", "from 4"},
		{"size=4.5", "size", "whole number"},
		{"size=10000", "size", "at most 8192"},
		{"size=100000", "size", "from 4 to 8192, or to 32768 for a ring"},
		{"size=256x128", "size", "not a square"},
		{"size=64x64 dim=1", "size", "one number for a ring"},
		{"dim=-1", "dim", "one of 2, 1"},
		{"coverage=150%", "coverage", "from 0 to 1"},
		{"beta=300K", "beta", "not a number"},
		{"beta=5%", "beta", "not a number"},
		{"dim=3", "dim", "one of 2, 1"},
		{"q=7", "q", "1,2,4,8,16,32,64,128,256"},
		{"q=0", "q", "from 1"},
		{"move-cell=3", "move-cell", "divide size 256"},
		{"method=multilevel levels=8,3", "levels", "smaller divisor"},
		{"method=multilevel levels=8,8", "levels", "smaller divisor"},
		{"method=multilevel levels=6,3", "levels", "divide size 256"},
		{"levels=0", "levels", "from 1"},
		{"method=two-levl", "method", "did you mean two-level?"},
		{"preset=strips", "preset", "did you mean stripes?"},
		{"betta=1", "betta", "did you mean beta?"},
		{"seed=9007199254740992", "seed", "to 9007199254740991"},
		{"seed=-1", "seed", "from 0"},
		{"potential=custom", "potential", "needs a table"},
		{"table=2:1,1:1", "table", "increasing r"},
		{"table=2", "table", "not a pair"},
		{"table=2:1e9", "table", "not within"},
	} {
		_, err := sim.Parse(values(c.settings))
		fault, ok := errors.AsType[*sim.ParamError](err)
		if !ok || fault.Name != c.name || !strings.Contains(fault.Message, c.name) || !strings.Contains(fault.Message, c.says) {
			t.Errorf("%s gives %v; want it to name %s and say %q", c.settings, err, c.name, c.says)
		}
	}
}

func TestWithValidAppliesTheRest(t *testing.T) {
	p, faults := params(t, "q=16").WithValid(values("beta=hot coverage=0.3 size=100 colour=red"))
	var names []string
	for _, fault := range faults {
		names = append(names, fault.Name)
	}
	if !slices.Equal(names, []string{"colour", "beta", "size"}) || !maps.Equal(p.Changed(), values("coverage=0.3 q=16 seed=1")) {
		t.Errorf("refused %v and kept %v", names, p.Changed())
	}
}

func FuzzWithValid(f *testing.F) {
	f.Add("size=12 q=5 levels=4,2 method=multilevel")
	f.Add("potential=custom table=1:0,5 beta=1,000")
	f.Add("preset=kac dim=2 size=32768 =")
	f.Fuzz(func(t *testing.T, settings string) {
		p, _ := sim.Default().WithValid(values(settings))
		must(t, p.Validate())
		if cost := p.Cost(); cost.Bytes <= 0 || cost.Step <= 0 {
			t.Errorf("cost %+v", cost)
		}
	})
}
