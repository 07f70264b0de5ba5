package study

import (
	"math"

	"github.com/nanopattern/nanopattern/sim"
)

const (
	// checkpoints is the number of equally spaced β at which a cooling is measured. The last is the final β.
	checkpoints = 16
	// plateausBetween is the number of constant values that β takes between two checkpoints.
	plateausBetween = 12
	plateaus        = checkpoints * (plateausBetween + 1)

	// hotShare is the part of the lowest unstable β below which the lattice counts as hot.
	hotShare = 0.8
	// hotSpeed is how much faster β rises while the lattice is hot. Most moves are
	// accepted then, so steps are slow, but the lattice relaxes in a few sweeps.
	hotSpeed = 5
	// holdShare is the time spent at the final β, as a share of the cooling's.
	holdShare = 0.2
)

// A ramp raises β from 0 to its final value in plateaus. Each plateau is at the
// middle of its range of β, so their mean energies integrate by the midpoint rule.
type ramp struct {
	beta  float64 // the final one
	hot   float64 // β up to which the lattice is hot
	sites int64
	// unit is the steps of a plateau that is not hot.
	unit float64
}

// newRamp gives a ramp that takes so many steps. hot is as from hotBeta.
func newRamp(p sim.Params, hot, steps float64) ramp {
	r := ramp{beta: p.Beta, hot: hot, sites: int64(p.Sites())}
	var total float64
	for checkpoint := range checkpoints {
		total += r.weight(r.checkpointBeta(checkpoint))
		for plateau := range plateausBetween {
			total += r.weight(r.plateauBeta(checkpoint, plateau))
		}
	}
	r.unit = steps / total
	return r
}

// hotBeta is safely below any ordering. In linear theory the uniform state is first
// unstable at half coverage, where β Ĵ(k*)/4 = 1, and fluctuations only delay that.
func hotBeta(p sim.Params) float64 {
	if _, height := p.Coupling().Peak(); height > 0 {
		return hotShare * 4 / height
	}
	return 0
}

// width is the range of β that one plateau stands for.
func (r ramp) width() float64 { return r.beta / (checkpoints * plateausBetween) }

// plateauBeta is β on one of the plateaus that lead to a checkpoint.
func (r ramp) plateauBeta(checkpoint, plateau int) float64 {
	return (float64(checkpoint*plateausBetween+plateau) + 0.5) * r.width()
}

func (r ramp) checkpointBeta(checkpoint int) float64 {
	return r.beta * float64(checkpoint+1) / checkpoints
}

func (r ramp) weight(beta float64) float64 {
	if beta <= r.hot {
		return 1.0 / hotSpeed
	}
	return 1
}

// stepsAt is the length of a plateau at beta.
func (r ramp) stepsAt(beta float64) int64 { return max(1, int64(math.Round(r.unit*r.weight(beta)))) }

// coolingLengths lists the sweeps of each cooling, quickest first: a sixteenth, a
// quarter and all of sweeps. It leaves out one that has no step for each plateau.
func coolingLengths(sweeps, sites int) []float64 {
	var lengths []float64
	for _, length := range []float64{float64(sweeps) / 16, float64(sweeps) / 4} {
		if length*float64(sites) >= plateaus {
			lengths = append(lengths, length)
		}
	}
	return append(lengths, float64(sweeps))
}
