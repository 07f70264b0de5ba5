package exact

import (
	"fmt"
	"math"

	"github.com/nanopattern/nanopattern/sim"
)

// maxRing bounds the N²/4 terms of countRing.
const maxRing = 4096

func isRing(p sim.Params) bool { return p.Potential == sim.IsingCW && p.Dim == 1 }

// countable includes the approximate strategy, since averaging a mean field
// over cells loses nothing.
func countable(p sim.Params) bool {
	return isRing(p) && p.Size <= maxRing && (p.Exact() || p.Method != sim.CGMC && p.Strategy == sim.Approximate)
}

// countRing sums over classes of states instead of states. The energy depends
// only on the number n of particles and the number r of their unbroken runs,
// and a ring of N sites has (N/r) C(n−1, r−1) C(N−n−1, r−1) such states.
func countRing(p sim.Params) Averages {
	size := float64(p.Size)
	logFactorial := make([]float64, p.Size+1)
	for i := range logFactorial {
		logFactorial[i], _ = math.Lgamma(float64(i + 1))
	}
	logChoose := func(n, k int) float64 { return logFactorial[n] - logFactorial[k] - logFactorial[n-k] }

	// The sums are kept relative to the largest weight so far.
	var weights, energies, particles float64
	largest := math.Inf(-1)
	add := func(count, bonds int, logStates float64) {
		n := float64(count)
		energy := -p.K*float64(bonds) - p.J0*n*(n-1)/(2*size) + p.Field*n
		logWeight := logStates - p.Beta*energy
		if logWeight > largest {
			shrink := math.Exp(largest - logWeight)
			weights, energies, particles, largest = weights*shrink, energies*shrink, particles*shrink, logWeight
		}
		weight := math.Exp(logWeight - largest)
		weights, energies, particles = weights+weight, energies+weight*energy, particles+weight*n
	}
	for n := range p.Size + 1 {
		if !allows(p, p.Size, n) {
			continue
		}
		if n == 0 || n == p.Size {
			add(n, n, 0)
		}
		for r := 1; r <= min(n, p.Size-n); r++ {
			add(n, n-r, math.Log(size/float64(r))+logChoose(n-1, r-1)+logChoose(p.Size-n-1, r-1))
		}
	}
	return Averages{Energy: energies / weights / size, Coverage: particles / weights / size}
}

// LimitCoverage is the equilibrium coverage of an infinite ising-cw ring at the
// field p.Field, to about 10⁻⁷: the one of least free energy. Where two phases
// compete it jumps, inside the hysteresis loop of a finite run.
func LimitCoverage(p sim.Params) (float64, error) {
	if err := p.Validate(); err != nil {
		return 0, err
	}
	if !isRing(p) {
		return 0, fmt.Errorf("the exact coverage is known for potential ising-cw with dim 1, not %s with dim %d", p.Potential, p.Dim)
	}
	// The free energy can have several wells, so the range is searched in pieces.
	const pieces = 16
	energy := func(c float64) float64 { return freeEnergy(p, c) }
	best := 0.5
	for i := range pieces {
		if c := minimise(energy, float64(i)/pieces, float64(i+1)/pieces); energy(c) < energy(best) {
			best = c
		}
	}
	return best, nil
}

// freeEnergy is β times the free energy per site of an infinite ring held at
// coverage c. Its sites form a Markov chain, in which a share walls of the
// bonds lead from a particle to a hole.
func freeEnergy(p sim.Params, c float64) float64 {
	const largestExponent = 700
	mixing := c * (1 - c)
	walls := 2 * mixing / (1 + math.Sqrt(max(0, 1+4*mixing*math.Expm1(min(p.Beta*p.K, largestExponent)))))
	entropy := xLogX(c) + xLogX(1-c) - xLogX(c-walls) - 2*xLogX(walls) - xLogX(1-c-walls)
	return p.Beta*(p.Field*c-p.K*(c-walls)-p.J0*c*c/2) - entropy
}

func xLogX(x float64) float64 {
	if x <= 0 {
		return 0
	}
	return x * math.Log(x)
}

// minimise finds the bottom of a single well by golden sections.
func minimise(f func(float64) float64, low, high float64) float64 {
	for high-low > 1e-9 {
		inset := (high - low) / (math.Phi * math.Phi)
		if f(low+inset) < f(high-inset) {
			high -= inset
		} else {
			low += inset
		}
	}
	return (low + high) / 2
}
