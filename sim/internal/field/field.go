// Package field finds the energy change of a move from the local field
// φ = J∗η.
//
// J is rounded to integers once, and every way of finding φ uses those. So a
// cached field never drifts, and equals the direct sum on every CPU.
package field

import (
	"github.com/nanopattern/nanopattern/sim/internal/grid"
	"github.com/nanopattern/nanopattern/sim/internal/kernel"
	"github.com/nanopattern/nanopattern/sim/potential"
)

// Field is the pair energy of the particles on one level, without its mean-field
// part. Energies are in multiples of [Field.Unit], and positions are fine sites.
type Field struct {
	table  *table
	side   int
	cellOf []uint16
	store  store
}

// store is a way to compute φ on the level's own grid. φ includes what a cell, or
// a site, contributes to itself.
type store interface {
	at(cell grid.Site) int64
	difference(a, b grid.Site) int64 // at(a) − at(b)
	add(cell grid.Site, change int32)
	move(from, to grid.Site)
}

// New returns the field of a coupling between the cells of level. A direct
// field sums over neighbours at each look-up; any other caches φ.
func New(level grid.Level, coupling *potential.Coupling, direct bool) *Field {
	return newField(level, newTable(level.Grid(), coupling), direct, kernel.Best())
}

// NewCorrection returns the field of J − J̄ between the sites that lie within
// cutoff along both axes, where J̄ averages the coupling over cells of side q.
func NewCorrection(sites grid.Level, coupling *potential.Coupling, q, cutoff int, direct bool) *Field {
	return newField(sites, newCorrectionTable(sites.Grid(), coupling, q, cutoff), direct, kernel.Best())
}

func newField(level grid.Level, t *table, direct bool, kernels kernel.Set) *Field {
	f := &Field{table: t, side: level.Side, cellOf: level.Fine.CellOf(level.Side)}
	switch {
	case direct:
		f.store = newDirectSum(t, level)
	case t.factors != nil:
		f.store = newSeparable(t, level, kernels)
	case t.terms != nil:
		f.store = newLowRank(t, level, kernels)
	case t.buffered:
		f.store = newBuffered(t, level, kernels)
	default:
		f.store = newDense(t, level, kernels)
	}
	return f
}

func (f *Field) cell(site grid.Site) grid.Site {
	return grid.Site{X: f.cellOf[site.X], Y: f.cellOf[site.Y]}
}

// Unit is the energy that the integer 1 stands for.
func (f *Field) Unit() float64 { return f.table.unit }

// Swap is the change of energy when a particle moves between two sites.
func (f *Field) Swap(from, to grid.Site) int64 {
	// The two commonest kinds of field are spelled out, which spares most of a look-up's calls.
	if s, ok := f.store.(*separable); ok {
		pair := int64(f.table.entry(from, to)) - f.table.self
		return pair + int64(s.kernels.Difference(s.words, s.column(from), s.column(to), s.alongY))
	}
	a, b := f.cell(from), f.cell(to)
	if d, ok := f.store.(*dense); ok && f.table.cellAverage == nil {
		return d.difference(a, b) + int64(f.table.entry(a, b)) - f.table.self
	}
	return f.store.difference(a, b) + f.table.pair(a, b) - f.table.self
}

// Flip is the change of energy when a site gains a particle (change 1) or loses one (−1).
func (f *Field) Flip(at grid.Site, change int32) int64 {
	phi := f.store.at(f.cell(at))
	if change > 0 {
		return -phi
	}
	return phi - f.table.self
}

// Add records that a site gained a particle (change 1) or lost one (−1).
func (f *Field) Add(at grid.Site, change int32) { f.store.add(f.cell(at), change) }

// Move records that a particle moved between two sites.
func (f *Field) Move(from, to grid.Site) { f.store.move(f.cell(from), f.cell(to)) }

// Total is the energy of level, which must hold the particles that the field was last updated for.
func (f *Field) Total(level grid.Level) int64 {
	if _, direct := f.store.(*directSum); direct {
		return newField(level, f.table, false, kernel.Best()).Total(level)
	}
	var twice int64
	level.EachOccupied(func(cell grid.Site, count int32) {
		twice -= int64(count) * (f.store.at(cell) - f.table.self)
	})
	return twice / 2
}

// Operations counts the terms that a direct field has summed. It is zero for a cached one.
func (f *Field) Operations() int64 {
	if s, direct := f.store.(*directSum); direct {
		return s.operations
	}
	return 0
}

// Recount makes a direct field count its particles cell by cell, which is what a
// mean field costs in the paper. A cached field returns known.
func (f *Field) Recount(known int) int {
	if s, direct := f.store.(*directSum); direct {
		return s.particleCount()
	}
	return known
}
