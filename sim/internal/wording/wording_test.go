package wording

import "testing"

func TestDescribeSteps(t *testing.T) {
	for steps, want := range map[int64]string{1: "1 step (0.25 sweeps)", 4: "4 steps (1 sweep)", 800: "800 steps (200 sweeps)"} {
		if got := Steps(steps, 4); got != want {
			t.Errorf("got %q, want %q", got, want)
		}
	}
}
