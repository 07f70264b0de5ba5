package sweep

import (
	"slices"
	"strings"
	"testing"

	"github.com/nanopattern/nanopattern/sim/study"
)

func sweepOf(t *testing.T, values map[string]string, axes ...string) Plan {
	t.Helper()
	sweep := Plan{Values: values, Replicas: 2, Length: study.Length{Sweeps: 10}}
	for _, text := range axes {
		axis, err := ParseAxis(text)
		if err != nil {
			t.Fatal(err)
		}
		sweep.Axes = append(sweep.Axes, axis)
	}
	return sweep
}

func sweepKeys(t *testing.T, sweep Plan) []string {
	t.Helper()
	runs, err := sweep.runs()
	if err != nil {
		t.Fatal(err)
	}
	var keys []string
	for _, run := range runs {
		keys = append(keys, run.Key)
	}
	return keys
}

func TestParseAxis(t *testing.T) {
	for text, want := range map[string]string{
		"coverage=0.1:0.9:9":     "coverage=0.1,0.2,0.3,0.4,0.5,0.6,0.7,0.8,0.9",
		"field=-0.1:0.2:4":       "field=-0.1,0,0.1,0.2",
		"beta=1:0:3, 2":          "beta=1,0.5,0,2",
		"q=2:16:4:log":           "q=2,4,8,16",
		"size=10:1000:3:log":     "size=10,100,1000",
		"Method=MH,cgmc":         "method=mh,cgmc",
		"potential=kac,custom":   "potential=kac,custom",
		"preset=discs,stripes":   "preset=discs,stripes",
		"levels=8,4/8,2":         "levels=8,4/8,2",
		"table=1:0.5/1:1,2:-0.1": "table=1:0.5/1:1,2:-0.1",
	} {
		if axis, err := ParseAxis(text); err != nil || axis.String() != want {
			t.Errorf("%s gave %v, error %v; want %s", text, axis, err, want)
		}
	}
	for text, cause := range map[string]string{
		"beta":                 "NAME=VALUES",
		"betta=1":              "did you mean beta?",
		"beta=0.1,,0.2":        "missing",
		"beta=0.1,-1":          "beta must be",
		"method=mh,cgmx":       "did you mean cgmc?",
		"coverage=0.1:0.9":     "FROM:TO:COUNT",
		"coverage=0,1:0,9:9":   "decimal points",
		"coverage=0.1:0.9:0.1": "not with a step",
		"beta=0:1:3:log":       "zero",
		"q=1:2:3":              "whole number",
		"seed=1,random":        "replicas",
	} {
		if _, err := ParseAxis(text); err == nil || !strings.Contains(err.Error(), cause) {
			t.Errorf("%s: error %v; want one that says %q", text, err, cause)
		}
	}
}

func TestSweepRunsHaveTheirOwnSeeds(t *testing.T) {
	runs, err := sweepOf(t, map[string]string{"size": "16"}, "coverage=0.2,0.4", "beta=1,2,3").runs()
	if err != nil || len(runs) != 12 {
		t.Fatalf("%d runs, error %v", len(runs), err)
	}
	seeds := map[uint64]bool{}
	for i, run := range runs {
		seeds[run.Params.Seed] = true
		p := run.Params
		if p.Coverage != []float64{0.2, 0.4}[i/6] || p.Beta != float64(1+i/2%3) || run.Replica != i%2 ||
			run.Options.Steps != 2560 || run.Options.BurnIn != 1280 || p.Validate() != nil {
			t.Errorf("run %d is %+v", i, run)
		}
	}
	if len(seeds) != len(runs) {
		t.Errorf("%d runs share %d seeds", len(runs), len(seeds))
	}

	runs, err = sweepOf(t, nil, "seed=5,6").runs()
	if err != nil || runs[0].Params.Seed != 5 || runs[1].Params.Seed == 5 || runs[2].Params.Seed != 6 {
		t.Errorf("varying the seed gave %+v, error %v", runs, err)
	}
}

func TestSweepKeyDependsOnTheRunAlone(t *testing.T) {
	keys := sweepKeys(t, sweepOf(t, nil, "beta=0.3"))
	larger := sweepKeys(t, sweepOf(t, map[string]string{"q": "8"}, "coverage=0.4,0.50", "beta=0.1,3e-1"))
	if !slices.Equal(keys, larger[6:]) {
		t.Errorf("the keys %v became %v in a larger grid", keys, larger[6:])
	}

	changed := map[string]Plan{}
	for name, value := range map[string]string{"seed": "2", "chi": "0.1000000001", "method": "mh", "size": "64", "cutoff": "23"} {
		changed[name] = sweepOf(t, map[string]string{name: value}, "beta=0.3")
	}
	for name, length := range map[string]study.Length{"steps": {Sweeps: 10, Steps: 1}, "burn-in": {Sweeps: 10, BurnIn: new(int64(3))}} {
		sweep := sweepOf(t, nil, "beta=0.3")
		sweep.Length = length
		changed[name] = sweep
	}
	for name, sweep := range changed {
		if sweepKeys(t, sweep)[0] == keys[0] {
			t.Errorf("a change of %s keeps the key", name)
		}
	}
}

func TestBadSweepsAreExplained(t *testing.T) {
	for cause, sweep := range map[string]Plan{
		"both set and varied":             sweepOf(t, map[string]string{"beta": "1"}, "beta=1,2"),
		"varied twice":                    sweepOf(t, nil, "beta=1", "beta=2"),
		"q=auto and q=8 are the same run": sweepOf(t, nil, "q=auto,8"),
		"only with dynamics flip":         sweepOf(t, nil, "field=1,2"),
		"q must divide":                   sweepOf(t, nil, "q=5,7"),
		"more than 1000000 runs":          sweepOf(t, nil, "beta=0:1:1000", "coverage=0:1:1000"),
		"replicas must be":                {},
	} {
		if _, err := sweep.runs(); err == nil || !strings.Contains(err.Error(), cause) {
			t.Errorf("error %v; want one that says %q", err, cause)
		}
	}
}
