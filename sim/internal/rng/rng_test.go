package rng

import (
	"math"
	"testing"
)

func TestPassesWithTheMetropolisProbability(t *testing.T) {
	const trials = 1 << 20
	// Costs above ln 256 pass only by the bits that follow the luck.
	for _, cost := range []float64{math.Inf(-1), 0, 0.001, 0.7, 3, 7, math.Inf(1)} {
		passed, counter := 0.0, Seed(1)
		for range trials {
			if counter = counter.After(1); LeadingByte(counter.Stage(1)).Passes(cost, counter, 1) {
				passed++
			}
		}
		want := min(1, math.Exp(-cost))
		if got := passed / trials; math.Abs(got-want) > 4*math.Sqrt(want*(1-want)/trials) {
			t.Errorf("cost %v passes %v of the time, want %v", cost, got, want)
		}
	}
}
