package rng

import (
	"math"
	"testing"
)

func TestPassesWithTheMetropolisProbability(t *testing.T) {
	const trials = 1 << 20
	// Exponents above ln 256 pass only by the bits that follow the leading byte.
	for _, exponent := range []float64{math.Inf(-1), 0, 0.001, 0.7, 3, 7, math.Inf(1)} {
		passed, counter := 0.0, Seed(1)
		for range trials {
			if counter = counter.After(1); LeadingByte(counter.Stage(1)).Passes(exponent, counter, 1) {
				passed++
			}
		}
		want := min(1, math.Exp(-exponent))
		if got := passed / trials; math.Abs(got-want) > 4*math.Sqrt(want*(1-want)/trials) {
			t.Errorf("exponent %v passes %v of the time, want %v", exponent, got, want)
		}
	}
}
