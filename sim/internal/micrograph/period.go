package micrograph

import (
	"math"

	"github.com/nanopattern/nanopattern/sim/internal/fft"
)

// period estimates the scale of the pattern in a square, in pixels, or returns 0 if there is only noise.
// It has to be no better than rough, but must not take shadows or grain for the pattern.
// hollow says that longer waves are weaker than the period's, which blurring noise cannot bring about.
func (g grey) period() (period float64, hollow bool) {
	const (
		fewestPeriods = 2.5
		step          = 1.03
		ring          = 0.15 // of |k|, each way
		// These are in standard deviations of the noise.
		leastEvidence, leastHollow = 8, 2
	)
	radial := g.radialPower()
	var most float64
	for k := fewestPeriods; k <= float64(g.width)/3; k *= step {
		level, modes := radial.mean(k*(1-ring), k*(1+ring))
		inside, innerModes := radial.mean(0.45*k, 0.7*k)
		outside, _ := radial.mean(1.5*k, 2*k)
		// Grain is as strong outside a ring as in it, and shadows are stronger inside.
		score := (level - outside) * k * k * math.Pow(min(1, level/inside), 2)
		if score > most && level > outside*(1+leastEvidence/math.Sqrt(modes/2)) {
			period, most = float64(g.width)/k, score
			hollow = level > inside*(1+leastHollow/math.Sqrt(innerModes/2))
		}
	}
	return period, hollow
}

// radialPower sums the power, and counts the modes, below each whole |k|.
type radialPower struct{ power, modes []float64 }

// radialPower fades the square out towards its edges, which would otherwise add power at every k.
func (g grey) radialPower() radialPower {
	side, mean := g.width, 0.0
	for _, level := range g.levels {
		mean += float64(level) / float64(len(g.levels))
	}
	window := make([]float64, side)
	for i := range window {
		window[i] = math.Pow(math.Sin(math.Pi*(float64(i)+0.5)/float64(side)), 2)
	}
	spectrum := fft.Forward(side, side, func(y int, dst []float64) {
		for x, level := range g.row(y) {
			dst[x] = (float64(level) - mean) * window[x] * window[y]
		}
	})
	r := radialPower{make([]float64, side+2), make([]float64, side+2)}
	for i, mode := range spectrum.Modes {
		kx, row := float64(i%(side/2+1)), i/(side/2+1)
		ky := float64(min(row, side-row))
		bin := int(math.Sqrt(kx*kx+ky*ky)+0.5) + 1
		r.power[bin] += real(mode)*real(mode) + imag(mode)*imag(mode)
		r.modes[bin]++
	}
	for i := 1; i < len(r.power); i++ {
		r.power[i] += r.power[i-1]
		r.modes[i] += r.modes[i-1]
	}
	return r
}

// mean returns the mean power of the modes whose |k| is from low to high, and their number.
func (r radialPower) mean(low, high float64) (power, modes float64) {
	from, to := int(low+0.5), int(high+0.5)+1
	modes = r.modes[to] - r.modes[from]
	return (r.power[to] - r.power[from]) / max(1, modes), modes
}
