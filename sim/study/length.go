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
	steps := float64(l.Steps) + math.Round(l.Sweeps*float64(params.Sites()))
	if !(steps >= 0 && steps <= maxCount) {
		return SampleOptions{}, fmt.Errorf("steps must be from 0 to %d, not %v", int64(maxCount), steps)
	}
	options := SampleOptions{Steps: int64(steps), BurnIn: int64(steps) / 2}
	if l.BurnIn != nil {
		options.BurnIn = *l.BurnIn
	}
	if err := options.validate(); err != nil {
		return SampleOptions{}, err
	}
	return options, nil
}
