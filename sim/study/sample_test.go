package study

import (
	"context"
	"encoding/json"
	"errors"
	"math"
	"reflect"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/nanopattern/nanopattern/sim"
	"github.com/nanopattern/nanopattern/sim/internal/simtest"
)

func sampleOf(t testing.TB, run *sim.Run, steps, burnIn int64) Summary {
	t.Helper()
	summary, err := Sample(t.Context(), run, SampleOptions{Steps: steps, BurnIn: burnIn})
	if err != nil {
		t.Fatal(err)
	}
	return summary
}

func TestSampleLeavesTheRunAsAdvanceWould(t *testing.T) {
	for _, method := range []string{"method=mh", "method=cgmc", "method=multilevel", "strategy=approximate", "energy=direct"} {
		sampled, plain := simtest.Run(t, "size=16 q=4 "+method), simtest.Run(t, "size=16 q=4 "+method)
		sampled.Advance(100)
		summary := sampleOf(t, sampled, 30011, 7001)
		plain.Advance(100)
		before := plain.Tally()
		plain.Advance(30011)
		tally := plain.Tally().Since(before)
		if !slices.Equal(sampled.Lattice().Sites, plain.Lattice().Sites) || summary.Steps != 30111 || summary.Final.Energy != plain.Energy() {
			t.Errorf("%s: sampling changed the run", method)
		}
		if got, want := *summary.Acceptance.Overall, float64(tally.Applied)/30011; got != want {
			t.Errorf("%s: acceptance %v, want %v", method, got, want)
		}
		if counted := summary.Operations != nil && *summary.Operations > 0; counted != (method == "energy=direct") {
			t.Errorf("%s: operations counted: %v", method, counted)
		}
		if c := summary.Mean.Coverage; c.Value != 0.5 || *c.Stderr != 0 || c.Tau != nil {
			t.Errorf("%s: conserved coverage has mean %+v", method, c)
		}
	}
}

// At beta 0 every flip is accepted, so the coverage of N sites has variance
// 1/4N and forgets its past at the rate 2 a sweep: τ is half a sweep. Read once
// a sweep, that is ½ + Σ e^−2t.
func TestSampleFindsTheErrorOfFreeFlips(t *testing.T) {
	const sites, sweeps = 256, 40000 // enough samples to merge bins several times
	summary := sampleOf(t, simtest.Run(t, "size=16 beta=0 potential=ising-cw dynamics=flip method=mh"), sites*sweeps, 0)
	tau := 0.5 / math.Tanh(1)
	stderr, got := math.Sqrt(2*tau/(4*sites)/sweeps), summary.Mean.Coverage
	// Binning leaves about 11% of scatter in τ at this length.
	if math.Abs(*got.Tau/tau-1) > 0.45 || math.Abs(*got.Stderr/stderr-1) > 0.25 || math.Abs(got.Value-0.5) > 4*stderr {
		t.Errorf("coverage %v ± %v, τ %v; want 0.5 ± %v, τ %v", got.Value, *got.Stderr, *got.Tau, stderr, tau)
	}
	series := summary.Series
	if len(series) < seriesLimit/2 || len(series) > seriesLimit+1 || series[0].Steps != 0 || series[len(series)-1].Steps != sites*sweeps {
		t.Errorf("series has %d points, from step %d to %d", len(series), series[0].Steps, series[len(series)-1].Steps)
	}
}

func TestSeriesIsEvenlySpacedAcrossTheBurnIn(t *testing.T) {
	for _, c := range [][2]int64{{30011, 7001}, {30011, 29000}, {3e6, 1234}, {10, 5}} {
		series := sampleOf(t, simtest.Run(t, "size=8"), c[0], c[1]).Series
		last, spacing := len(series)-1, series[1].Steps
		for i, point := range series[:last] {
			if point.Steps != int64(i)*spacing {
				t.Fatalf("%v: point %d is at step %d, with a spacing of %d", c, i, point.Steps, spacing)
			}
		}
		if gap := c[0] - series[last-1].Steps; series[last].Steps != c[0] || gap <= 0 || gap > spacing || last > seriesLimit {
			t.Errorf("%v: %d points, the last at step %d", c, len(series), series[last].Steps)
		}
	}
}

func TestASamplerThatIsSavedAndResumedMeasuresTheSame(t *testing.T) {
	for _, method := range []string{"method=mh dynamics=flip field=3", "method=cgmc", "method=multilevel", "strategy=approximate", "energy=direct"} {
		settings, options := "size=16 q=4 ra=1.5 rr=3 beta=0.5 "+method, SampleOptions{Steps: 30011, BurnIn: 7001}
		run := simtest.Run(t, settings)
		s, err := NewSampler(run, options)
		for _, steps := range []int64{0, 29, 6972, 1, 15000, 1e6, 1} {
			var saved []byte
			if err == nil {
				s.AdvanceUntil(steps, time.Now().Add(time.Hour))
				saved, err = json.Marshal(s)
			}
			if err == nil {
				run, err = sim.Restore(run.State())
			}
			if err != nil {
				t.Fatal(err)
			}
			s, err = ResumeSampler(run, saved)
		}
		if err != nil {
			t.Fatal(err)
		}
		want := sampleOf(t, simtest.Run(t, settings), options.Steps, options.BurnIn)
		if want.Seconds = 0; !reflect.DeepEqual(s.Summary(), want) {
			t.Errorf("%s: the resumed summary differs from that of a straight run", method)
		}

		saved, _ := json.Marshal(s)
		if _, err := ResumeSampler(simtest.Run(t, settings), saved); err == nil {
			t.Errorf("%s: resumed with a run at another step", method)
		}
	}
}

func TestSampleWarnsAndStaysValidJSON(t *testing.T) {
	for _, c := range []struct {
		settings      string
		steps, burnIn int64
		warning, json string
	}{
		{"size=64", 0, 0, "no steps follow", `"overall":null,"levels":[null,null],"cells":[8,1]`},
		{"size=64", 10, 10, "no steps follow", `"coverage":{"value":0.5,"stderr":null,"tau":null`},
		{"size=64 coverage=1", 1000, 0, "no move", `"pattern":"disordered","wavelength":null,"discs":null`},
		{"size=128", 200000, 0, "energy still drifts", `"exact":true`},
		{"size=64 dim=1 beta=0 dynamics=flip method=cgmc", 7, 0, "too short", `"pattern":null`},
	} {
		summary := sampleOf(t, simtest.Run(t, c.settings), c.steps, c.burnIn)
		text, err := json.Marshal(summary)
		if err != nil || !strings.Contains(string(text), c.json) || !strings.Contains(strings.Join(summary.Warnings, "\n"), c.warning) {
			t.Errorf("%s: want %s and a warning of %q in %s (%v)", c.settings, c.json, c.warning, text, err)
		}
	}
}

func TestSampleRefusesImpossibleLengths(t *testing.T) {
	for _, o := range []SampleOptions{{Steps: -1}, {Steps: 5, BurnIn: 6}, {Steps: 5, BurnIn: -1}} {
		run := simtest.Run(t, "size=8")
		if _, err := Sample(t.Context(), run, o); err == nil || run.Steps() != 0 {
			t.Errorf("%+v: error %v after %d steps", o, err, run.Steps())
		}
	}
}

func TestSampleCancelKeepsWhatWasDone(t *testing.T) {
	for _, burnIn := range []int64{0, 1e15} {
		ctx, cancel := context.WithCancel(t.Context())
		run, told := simtest.Run(t, "size=8"), int64(0)
		summary, err := Sample(ctx, run, SampleOptions{Steps: 2e15, BurnIn: burnIn, Progress: func(done int64) {
			if told = done; done > 1000 {
				cancel()
			}
		}})
		cancel()
		if !errors.Is(err, context.Canceled) || !summary.Interrupted || summary.Steps != run.Steps() || told != run.Steps() {
			t.Errorf("burn-in %d: error %v, told %d of %d steps", burnIn, err, told, run.Steps())
		}
		if hasMeans := summary.Mean.Energy != nil; hasMeans != (burnIn == 0) || summary.Final.Energy != run.Energy() {
			t.Errorf("burn-in %d: means %+v, final %+v", burnIn, summary.Mean, summary.Final.Energy)
		}
	}
}
