// Package rng gives the sampler's random numbers. Every step uses a fixed section
// of one SplitMix64 sequence, so its numbers depend on the seed and the step
// alone: not on batch sizes, nor on how many numbers earlier steps used.
package rng

import (
	"math"
	"math/rand/v2"
)

const (
	gamma        = 0x9e3779b97f4a7c15
	drawsPerStep = 19 // one for a batch's seed, one for each of at most 17 stages, and one for a round; odd, for a full period
	stride       = gamma * drawsPerStep % (1 << 64)
)

// Counter is the position of one step in the sequence.
type Counter uint64

// Seed returns the counter of a run's first step.
func Seed(seed uint64) Counter { return Counter(Mix(seed + gamma)) }

// After returns the counter of a later step.
func (c Counter) After(steps int64) Counter { return c + Counter(steps)*stride }

// Batch is the seed of the proposals of the batch that starts at this step.
func (c Counter) Batch() uint64 { return Mix(uint64(c)) }

// Round is the key of the round of tiles that starts at this step.
func (c Counter) Round() uint64 { return c.Stage(drawsPerStep - 2) }

// Stage is the random number for the accept test of a stage.
func (c Counter) Stage(i int) uint64 { return Mix(uint64(c) + uint64(1+i)*gamma) }

// Independent returns a generator for a purpose other than stepping. Using it leaves
// the run's sequence untouched.
func (c Counter) Independent(purpose uint64) *rand.Rand {
	return rand.New(rand.NewPCG(Mix(^uint64(c)), Mix(purpose+gamma)))
}

// Mix is SplitMix64's finaliser, a bijection that maps nearby inputs to unrelated outputs.
func Mix(z uint64) uint64 {
	z = (z ^ z>>30) * 0xbf58476d1ce4e5b9
	z = (z ^ z>>27) * 0x94d049bb133111eb
	return z ^ z>>31
}

// LeadingByte is the leading byte of the uniform number u of an accept test, which
// passes when u < exp(−exponent). It nearly always decides the test by itself.
type LeadingByte uint8

// limits[k] is −ln(k/256).
var limits = func() (table [257]float64) {
	for k := range table {
		table[k] = -math.Log(float64(k) / 256)
	}
	return table
}()

// Limit is the exponent above which the test fails whatever the rest of u.
func (b LeadingByte) Limit() float64 { return limits[b] }

// Passes finishes the test of a stage: true with probability min(1, exp(−exponent))
// over all values of b.
func (b LeadingByte) Passes(exponent float64, counter Counter, stage int) bool {
	return exponent <= limits[int(b)+1] || b.passesOnLaterBits(exponent, counter, stage)
}

func (b LeadingByte) passesOnLaterBits(exponent float64, counter Counter, stage int) bool {
	return exponent <= limits[b] && b.Uniform(counter.Stage(stage)) < math.Exp(-exponent)
}

// Uniform is all of u, whose later bits come from the stage's draw.
func (b LeadingByte) Uniform(draw uint64) float64 {
	return (float64(b) + float64(draw>>11)/(1<<53)) / 256
}
