package sim

import (
	"math/rand/v2"

	"github.com/nanopattern/nanopattern/sim/internal/rng"
)

// RandomSeed returns a fresh seed, short enough to read out or type.
func RandomSeed() uint64 { return rand.Uint64N(1e9) }

// ReplicaSeed derives the seed of one of several independent repeats of a run.
// It hashes, so neighbouring seeds share no replicas.
func ReplicaSeed(seed uint64, replica int) uint64 {
	return rng.Mix(uint64(rng.Seed(seed))^rng.Mix(uint64(replica)+1)) & maxSeed
}

// The purposes, besides stepping, for which a run needs random numbers.
const (
	forPlacing = iota
	forReconstructing
	forProbing
)
