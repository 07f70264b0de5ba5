package field

import "math"

// Everywhere is the reach of a field that only one goroutine may use at a time.
const Everywhere = math.MaxInt32

// localStore is a store that several goroutines may use at once, in rows that are far enough apart.
// A store that writes to scratch space or counters of its own is not one.
type localStore interface {
	// reach bounds how many rows of cells away from a cell a look-up or an update there
	// reads or writes, padding included. It may be Everywhere.
	reach() int
}

// Reach is the most rows of sites between a site and any row whose part of the field a look-up or an
// update at that site reads or writes. Goroutines may use the field at once while those rows do not overlap.
func (f *Field) Reach() int {
	s, ok := f.store.(localStore)
	if !ok || s.reach() == Everywhere {
		return Everywhere
	}
	return (s.reach()+1)*f.side - 1
}

func (d *dense) reach() int {
	if d.table.cellAverage != nil {
		return Everywhere // its stencil is scratch space
	}
	return d.table.window.Y.End() // a hop's table is one row longer than the window
}

// A look-up reads the weights' padding, and one word more.
func (s *separable) reach() int { return s.table.window.Y.First + len(s.alongY) }
