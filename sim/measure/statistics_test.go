package measure_test

import (
	"encoding/json"
	"fmt"
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/nanopattern/nanopattern/sim/measure"
)

// autoregressive is a stationary AR(1) series of mean 0 and variance 1, whose
// autocorrelation is ρ^t, and so whose τ is (1+ρ)/(2(1−ρ)).
func autoregressive(random *rand.Rand, rho float64, n int) []float64 {
	series, x := make([]float64, n), random.NormFloat64()
	for i := range series {
		x = rho*x + math.Sqrt(1-rho*rho)*random.NormFloat64()
		series[i] = x
	}
	return series
}

func near(t *testing.T, what string, got, want, tolerance float64) {
	t.Helper()
	if !(math.Abs(got-want) <= tolerance) {
		t.Errorf("%s = %.6g, want %.6g ± %.2g", what, got, want, tolerance)
	}
}

func count(happened bool) float64 {
	if happened {
		return 1
	}
	return 0
}

func TestAverageOfAutoregressiveSeries(t *testing.T) {
	const trials, n = 400, 8192
	for _, rho := range []float64{-0.5, 0, 0.5, 0.9, 0.95} {
		random := rand.New(rand.NewPCG(1, 2))
		var tau, variance, covered, warned float64
		for range trials {
			m := measure.Average(autoregressive(random, rho, n))
			tau += *m.Tau / trials
			variance += *m.Stderr * *m.Stderr / trials
			covered += count(math.Abs(m.Value) < 2**m.Stderr) / trials
			warned += count(m.Short || m.Drifting) / trials
		}
		// Finite bins bias the variance by up to 5%, and the trials scatter by 1.5%.
		wantTau, name := (1+rho)/(2*(1-rho)), fmt.Sprintf("ρ = %v: ", rho)
		near(t, name+"τ", tau, wantTau, 0.1*wantTau)
		near(t, name+"stderr²", variance, 2*wantTau/n, 0.1*2*wantTau/n)
		near(t, name+"share within two errors", covered, 0.945, 4*math.Sqrt(0.05*0.95/trials))
		near(t, name+"share of false warnings", warned, 0, 0.01)
	}
}

func TestAverageWarns(t *testing.T) {
	const trials = 200
	random := rand.New(rand.NewPCG(3, 4))
	var short, ramps, decays float64
	for range trials {
		short += count(measure.Average(autoregressive(random, 0.98, 1000)).Short) / trials // 20 τ
		ramp, decay := autoregressive(random, 0.5, 1000), autoregressive(random, 0.5, 1000)
		for i := range ramp {
			ramp[i] += 2 * float64(i) / 1000
			decay[i] += 5 * math.Exp(-float64(i)/400)
		}
		ramps += count(measure.Average(ramp).Drifting) / trials
		decays += count(measure.Average(decay).Drifting) / trials
	}
	near(t, "share of short series noticed", short, 1, 0.02)
	near(t, "share of ramps noticed", ramps, 1, 0.02)
	near(t, "share of decays noticed", decays, 1, 0.02)
}

func TestAverageOfDegenerateSeries(t *testing.T) {
	for want, series := range map[string][]float64{
		`{"value":0,"stderr":null,"tau":null,"drifting":false,"too_short":true}`:    nil,
		`{"value":3,"stderr":null,"tau":null,"drifting":false,"too_short":true}`:    {3},
		`{"value":2,"stderr":1,"tau":0.5,"drifting":false,"too_short":true}`:        {1, 3},
		`{"value":0.1,"stderr":0,"tau":null,"drifting":false,"too_short":false}`:    slices.Repeat([]float64{0.1}, 77),
		`{"value":0.5,"stderr":0,"tau":0,"drifting":false,"too_short":false}`:       slices.Repeat([]float64{0, 1}, 64),
		`{"value":1e-200,"stderr":0,"tau":null,"drifting":false,"too_short":false}`: {0, 2e-200},
	} {
		if got, err := json.Marshal(measure.Average(series)); string(got) != want {
			t.Errorf("got %s (%v), want %s", got, err, want)
		}
	}
}

func TestWelchInterval(t *testing.T) {
	// Equal variances of 1 in groups of 3 give 4 degrees of freedom, so t = 2.7764.
	c := measure.Welch([]float64{1, 2, 3}, []float64{3, 4, 5}, 0.05)
	near(t, "stderr", *c.Stderr, math.Sqrt(2.0/3), 1e-12)
	near(t, "half-width", *c.HalfWidth, 2.7764*math.Sqrt(2.0/3), 1e-4)
	// Against a constant only the first group's 2 degrees count, so t = 4.3027.
	c = measure.Welch([]float64{1, 2, 3}, []float64{4, 4, 4, 4}, 0.05)
	near(t, "half-width", *c.HalfWidth, 4.3027*math.Sqrt(1.0/3), 1e-4)
}

func TestWelchVerdicts(t *testing.T) {
	tenth := 0.1
	for _, c := range []struct {
		values, reference []float64
		want              measure.Verdict
	}{
		{[]float64{34, 34.5, 33.5}, []float64{30, 30.5, 29.5}, measure.Differs},
		{[]float64{-30.1, -30.6, -29.6}, []float64{-30, -30.5, -29.5}, measure.WithinNoise},
		{[]float64{25, 35, 31}, []float64{30, 30.5, 29.5}, measure.Undecided},
		{[]float64{99}, []float64{30, 30.5}, measure.Undecided},
		{nil, nil, measure.Undecided},
		{[]float64{0, 0}, []float64{0, 0}, measure.WithinNoise},
		{[]float64{tenth + 0.2, tenth + 0.2}, []float64{0.3, 0.3, 0.3}, measure.WithinNoise},
		{[]float64{1, 1}, []float64{2, 2}, measure.Differs},
	} {
		got := measure.Welch(c.values, c.reference, 0.05)
		if _, err := json.Marshal(got); err != nil || got.Verdict != c.want {
			t.Errorf("%v against %v: %s (%v), want %s", c.values, c.reference, got.Verdict, err, c.want)
		}
	}
}

func TestWelchRaisesFalseAlarmsOneTimeInTwenty(t *testing.T) {
	const trials = 5000
	random := rand.New(rand.NewPCG(5, 6))
	var alarms float64
	for range trials {
		wide := autoregressive(random, 0, 6)
		for i := range wide {
			wide[i] *= 3
		}
		alarms += count(measure.Welch(wide, autoregressive(random, 0, 8), 0.05).Verdict == measure.Differs) / trials
	}
	near(t, "share of false alarms", alarms, 0.05, 4*math.Sqrt(0.05*0.95/trials))
}

func ExampleWelch() {
	cgmc, metropolis := []float64{33.9, 34.8, 34.2, 33.5}, []float64{30.4, 29.9, 31.0, 30.3}
	c := measure.Welch(cgmc, metropolis, 0.05)
	fmt.Printf("%s by %.1f ± %.1f\n", c.Verdict, *c.Value-*c.Reference, *c.HalfWidth)
	// Output: differs by 3.7 ± 0.9
}
