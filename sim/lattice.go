package sim

import (
	"bytes"
	"fmt"
	"math/rand/v2"
	"slices"

	"github.com/nanopattern/nanopattern/sim/internal/grid"
)

// Lattice is a configuration σ.
type Lattice struct {
	Dim, Size int
	// Sites holds Size^Dim values row by row: 1 for a particle, else 0.
	Sites []uint8
}

// Validate reports a lattice whose sites do not fit its shape, or are not 0 or 1.
func (l Lattice) Validate() error {
	if l.Dim != 1 && l.Dim != 2 || l.Size < 1 || l.Size > maxSize {
		return fmt.Errorf("a lattice has dim 1 or 2 and a size from 1 to %d, not dim %d and size %d", maxSize, l.Dim, l.Size)
	}
	if want := grid.New(l.Dim, l.Size).Sites(); len(l.Sites) != want {
		return fmt.Errorf("a lattice of dim %d and size %d has %d sites, not %d", l.Dim, l.Size, want, len(l.Sites))
	}
	// Counting is many times faster than searching.
	if bytes.Count(l.Sites, []byte{0})+l.Particles() != len(l.Sites) {
		i := slices.IndexFunc(l.Sites, func(full uint8) bool { return full > 1 })
		return fmt.Errorf("site %d of the lattice holds %d, but only 0 and 1 are allowed", i, l.Sites[i])
	}
	return nil
}

// Particles counts the full sites.
func (l Lattice) Particles() int { return bytes.Count(l.Sites, []byte{1}) }

// Coverage is the share of sites that are full, and NaN if there are no sites.
func (l Lattice) Coverage() float64 { return float64(l.Particles()) / float64(len(l.Sites)) }

// Counts is η: the particles in each cell of side q, row by row. It is nil
// unless the lattice is valid and q divides the size.
func (l Lattice) Counts(q int) []int32 {
	if q < 1 || l.Size%q != 0 || l.Validate() != nil {
		return nil
	}
	return l.level(q).Counts()
}

func (l Lattice) level(q int) grid.Level {
	return grid.Level{Fine: grid.New(l.Dim, l.Size), Sigma: l.Sites, Side: q}
}

// setParticles fills empty sites, or empties full ones, chosen uniformly, until
// there are so many particles.
func (l Lattice) setParticles(particles int, random *rand.Rand) {
	have := l.Particles()
	from, candidates, changes := uint8(0), len(l.Sites)-have, particles-have
	if changes < 0 {
		from, candidates, changes = 1, have, -changes
	}
	for i := 0; changes > 0; i++ {
		if l.Sites[i] == from {
			if random.IntN(candidates) < changes {
				l.Sites[i] ^= 1
				changes--
			}
			candidates--
		}
	}
}
