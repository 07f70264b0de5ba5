// Package chance is the sampler's randomness. Every step owns a fixed stretch
// of one SplitMix64 sequence, so its numbers depend on the seed and the step
// alone: not on batch sizes, nor on how many numbers earlier steps used.
package chance

import (
	"math"
	"math/rand/v2"
)

const (
	gamma        = 0x9e3779b97f4a7c15
	drawsPerStep = 19 // a batch's key, and a test for each of at most 17 stages; odd, for a full period
	stride       = gamma * drawsPerStep % (1 << 64)
)

// Dice is the place of one step in the sequence.
type Dice uint64

// Seed returns the dice of a run's first step.
func Seed(seed uint64) Dice { return Dice(Mix(seed + gamma)) }

// After returns the dice of a later step.
func (d Dice) After(steps int64) Dice { return d + Dice(steps)*stride }

// Batch is the key of the proposals of the batch that starts at this step.
func (d Dice) Batch() uint64 { return Mix(uint64(d)) }

// Stage is the number for the accept test of a stage.
func (d Dice) Stage(i int) uint64 { return Mix(uint64(d) + uint64(1+i)*gamma) }

// Aside returns a generator for a purpose other than stepping. Using it leaves
// the run's sequence untouched.
func (d Dice) Aside(purpose uint64) *rand.Rand {
	return rand.New(rand.NewPCG(Mix(^uint64(d)), Mix(purpose+gamma)))
}

// Mix is SplitMix64's finaliser, a bijection that scatters nearby inputs.
func Mix(z uint64) uint64 {
	z = (z ^ z>>30) * 0xbf58476d1ce4e5b9
	z = (z ^ z>>27) * 0x94d049bb133111eb
	return z ^ z>>31
}

// Luck is the leading byte of the uniform number u of an accept test, which
// passes when u < exp(−cost). It nearly always decides the test by itself.
type Luck uint8

// limits[k] is −ln(k/256).
var limits = func() (table [257]float64) {
	for k := range table {
		table[k] = -math.Log(float64(k) / 256)
	}
	return table
}()

// Limit is the cost above which the test fails whatever the rest of u.
func (l Luck) Limit() float64 { return limits[l] }

// Passes finishes the test of a stage: true with probability min(1, exp(−cost))
// over all luck.
func (l Luck) Passes(cost float64, dice Dice, stage int) bool {
	if cost > limits[l] {
		return false
	}
	return cost <= limits[int(l)+1] || l.passesNarrowly(cost, dice.Stage(stage))
}

func (l Luck) passesNarrowly(cost float64, draw uint64) bool {
	return float64(l)+float64(draw>>11)/(1<<53) < 256*math.Exp(-cost)
}
