package wording

import (
	"encoding/json"
	"os"
	"testing"
)

// The page rounds its table by the same rule, and its tests read the same cases.
func TestDecimalsShowAnErrorsFirstDigit(t *testing.T) {
	text, err := os.ReadFile("testdata/decimals.json")
	if err != nil {
		t.Fatal(err)
	}
	var cases []struct {
		Stderr   float64
		Decimals int
	}
	if err := json.Unmarshal(text, &cases); err != nil || len(cases) == 0 {
		t.Fatalf("%d cases: %v", len(cases), err)
	}
	for _, c := range cases {
		if got := decimalsFor(c.Stderr); got != c.Decimals {
			t.Errorf("%g has %d decimals, want %d", c.Stderr, got, c.Decimals)
		}
	}
}

func TestDescribeSteps(t *testing.T) {
	for steps, want := range map[int64]string{1: "1 step (0.25 sweeps)", 4: "4 steps (1 sweep)", 800: "800 steps (200 sweeps)"} {
		if got := Steps(steps, 4); got != want {
			t.Errorf("got %q, want %q", got, want)
		}
	}
}
