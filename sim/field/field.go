// Package field names the types with which package sim finds energy changes.
//
// Deprecated: Its functions take internal types, so no other program can call
// them. Use [github.com/nanopattern/nanopattern/sim.Run].
package field

import (
	"github.com/nanopattern/nanopattern/sim/internal/field"
	"github.com/nanopattern/nanopattern/sim/internal/grid"
	"github.com/nanopattern/nanopattern/sim/internal/move"
	"github.com/nanopattern/nanopattern/sim/potential"
)

// Field is the pair energy of the particles on one level.
//
// Deprecated: It is internal to package sim.
type Field struct{ internalField }

// Screen skips swaps that are sure to change nothing.
//
// Deprecated: It is internal to package sim.
type Screen struct{ *internalScreen }

// Field and Screen embed the internal types. As aliases they would belong to
// another package, which apidiff counts as an incompatible change.
type (
	internalField  = field.Field
	internalScreen = field.Screen
)

// Aim prepares the screen for a batch just drawn.
func (s *Screen) Aim() { s.Prepare() }

// New returns the field of a coupling between the cells of level.
//
// Deprecated: It is internal to package sim.
func New(level grid.Level, coupling *potential.Coupling, direct bool) *Field {
	return &Field{*field.New(level, coupling, direct)}
}

// NewCorrection returns the field of J − J̄ within cutoff.
//
// Deprecated: It is internal to package sim.
func NewCorrection(sites grid.Level, coupling *potential.Coupling, q, cutoff int, direct bool) *Field {
	return &Field{*field.NewCorrection(sites, coupling, q, cutoff, direct)}
}

// NewScreen returns a screen for the swaps of a batch.
//
// Deprecated: It is internal to package sim.
func NewScreen(batch *move.Batch, particles move.Particles, f *Field) *Screen {
	return &Screen{field.NewScreen(batch, particles, &f.internalField)}
}
