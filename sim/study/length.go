package study

import (
	"fmt"
	"math"

	"github.com/nanopattern/nanopattern/sim"
)

// Length says how long to sample, in a way that holds for any size of lattice.
type Length struct {
	// Steps and Sweeps add up. Usually one of them is zero.
	Steps  int64   `json:"steps,omitempty"`
	Sweeps float64 `json:"sweeps,omitempty"`
	// BurnIn is the number of those steps left out of the averages; nil means half.
	BurnIn *int64 `json:"burn_in,omitempty"`
}

// For returns the steps and burn-in of a run with the given parameters.
func (l Length) For(params sim.Params) (SampleOptions, error) {
	const most = 1<<53 - 1
	steps := float64(l.Steps) + math.Round(l.Sweeps*float64(params.Sites()))
	if !(steps >= 0 && steps <= most) {
		return SampleOptions{}, fmt.Errorf("steps must be from 0 to %d, not %v", int64(most), steps)
	}
	options := SampleOptions{Steps: int64(steps), BurnIn: int64(steps) / 2}
	if l.BurnIn != nil {
		options.BurnIn = *l.BurnIn
	}
	if options.BurnIn < 0 || options.BurnIn > options.Steps {
		return SampleOptions{}, fmt.Errorf("burn-in is part of the steps, so it must be from 0 to %d, not %d", options.Steps, options.BurnIn)
	}
	return options, nil
}
