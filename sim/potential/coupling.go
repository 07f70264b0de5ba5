// Package potential defines the pair interactions J of the lattice gas, their
// split into short and long ranges, their cell averages and their Fourier
// transform. Positive J attracts.
//
// The functions that make a [Coupling] panic unless the box has dim 1 or 2, a
// size of 1 or more and a split that is a number, the cut-off is 0 or more, and J
// is finite at every distance of the lattice. For input that is not known to be
// valid, use the Params of package sim, which give errors.
package potential

import (
	"fmt"
	"math"

	"github.com/nanopattern/nanopattern/sim/internal/grid"
)

// Coupling is an interaction on one periodic lattice, of sites or of cells.
// It is a table of finite reach plus a mean field that every pair shares.
// A Coupling never changes, so goroutines may share it. It must come from a
// function of this package: the methods of a nil or zero Coupling may panic.
type Coupling struct {
	grid      grid.Grid
	cellSide  int       // q; 1 on the fine lattice
	cellSites int       // Q; 1 on the fine lattice
	reach     int       // the table is zero beyond this offset along either axis
	table     []float64 // by |dy| and |dx|, each up to reach
	meanField float64
	split     float64
	profile   func(r float64) float64
	gaussians []Gaussian
}

// Box is the lattice that a potential acts on.
type Box struct {
	Dim, Size int
	// Split is the largest distance that belongs to the short-range part.
	Split float64
}

func (b Box) grid() grid.Grid {
	if b.Dim != 1 && b.Dim != 2 || b.Size < 1 || math.IsNaN(b.Split) {
		panic(fmt.Sprintf("potential: a box needs dim 1 or 2, a size of 1 or more and a split that is a number, not %+v", b))
	}
	return grid.New(b.Dim, b.Size)
}

func finite(name string, x float64) float64 {
	if math.IsNaN(x) || math.IsInf(x, 0) {
		panic(fmt.Sprintf("potential: %s must be finite, not %v", name, x))
	}
	return x
}

// Radial is any J(r), inside the square |dx|, |dy| ≤ cutoff. It panics on a nil
// profile, and as the package's comment says.
func Radial(box Box, cutoff int, profile func(r float64) float64) *Coupling {
	if cutoff < 0 {
		panic(fmt.Sprintf("potential: the cut-off must be 0 or more, not %d", cutoff))
	}
	if profile == nil {
		panic("potential: the profile must be a function, not nil")
	}
	c := &Coupling{grid: box.grid(), cellSide: 1, cellSites: 1, split: max(box.Split, 0), profile: profile}
	c.tabulate(cutoff, func(dx, dy int) float64 {
		if dx == 0 && dy == 0 {
			return 0
		}
		return finite("J", profile(length(dx, dy)))
	})
	return c
}

func length(dx, dy int) float64 { return math.Sqrt(float64(dx*dx + dy*dy)) }

func (c *Coupling) tabulate(reach int, value func(dx, dy int) float64) {
	c.reach = min(reach, c.grid.Width/2)
	rows := min(c.reach, c.grid.Height/2) + 1
	c.table = make([]float64, 0, rows*(c.reach+1))
	for dy := range rows {
		for dx := range c.reach + 1 {
			c.table = append(c.table, value(dx, dy))
		}
	}
}

// At is the coupling of two distinct sites that lie dx, dy apart, counted in
// cells of this lattice. At(0, 0) is thus the mean within a cell, and zero when
// a cell is one site.
func (c *Coupling) At(dx, dy int) float64 {
	if c.cellSites == 1 && dx%c.grid.Width == 0 && dy%c.grid.Height == 0 {
		return 0
	}
	return c.Local(dx, dy) + c.meanField
}

// Local is At without the mean field.
func (c *Coupling) Local(dx, dy int) float64 {
	dx, dy = grid.Distance(dx, c.grid.Width), grid.Distance(dy, c.grid.Height)
	if dx > c.reach || dy > c.reach {
		return 0
	}
	return c.table[dy*(c.reach+1)+dx]
}

// MeanField is the coupling that all pairs share, however far apart.
func (c *Coupling) MeanField() float64 { return c.meanField }

// Reach is the largest offset along an axis at which Local can be other than zero.
func (c *Coupling) Reach() int { return c.reach }

// CellSites is Q, the number of sites in a cell of this lattice.
func (c *Coupling) CellSites() int { return c.cellSites }

// Profile is J as a function of the distance r in sites, for drawing. It knows
// nothing of the cut-off, the split or cells.
func (c *Coupling) Profile(r float64) float64 { return c.profile(r) + c.meanField }

// Short is the short-range part J_s of a coupling between sites. It panics for
// one between cells: split first, then coarsen.
func (c *Coupling) Short() *Coupling {
	short := c.part(int(min(c.split, float64(c.reach))), true)
	short.meanField = 0
	return short
}

// Long is J − J_s, mean field included. It panics where [Coupling.Short] does.
func (c *Coupling) Long() *Coupling { return c.part(c.reach, false) }

func (c *Coupling) part(reach int, short bool) *Coupling {
	if c.cellSide > 1 {
		panic("potential: a coupling between cells cannot be split by range; split it before Coarsen")
	}
	part := *c
	part.gaussians = nil
	part.tabulate(reach, func(dx, dy int) float64 {
		if (length(dx, dy) <= c.split) != short {
			return 0
		}
		return c.Local(dx, dy)
	})
	return &part
}

// Coarsen averages a coupling over the pairs of distinct sites of two cells,
// giving J̄. The new cells are q of this lattice's sites or cells wide. It panics
// unless q is a positive divisor of their number along a side.
func (c *Coupling) Coarsen(q int) *Coupling {
	if q < 1 || c.grid.Width%q != 0 {
		panic(fmt.Sprintf("potential: the cell side must be a positive divisor of %d, not %d", c.grid.Width, q))
	}
	if q == 1 {
		return c
	}
	coarse, cell := *c, c.grid.Cell(q)
	coarse.grid, coarse.cellSide, coarse.cellSites, coarse.gaussians = c.grid.Coarsen(q), q*c.cellSide, cell.Sites()*c.cellSites, nil
	coarse.tabulate((c.reach+q-1)/q, func(kx, ky int) float64 {
		// Of the q² pairs of columns of two cells, q−|u| are offset by u; rows likewise.
		sum := 0.0
		for v := 1 - cell.Height; v < cell.Height; v++ {
			for u := 1 - q; u < q; u++ {
				pairs := (q - max(u, -u)) * (cell.Height - max(v, -v))
				sum += float64(pairs) * c.Local(kx*q+u, ky*q+v)
			}
		}
		sites := float64(cell.Sites())
		if kx == 0 && ky == 0 {
			// The sum has paired each site with itself, which counts for nothing on the fine lattice.
			within := float64(c.cellSites)
			return (within*sum - sites*c.table[0]) / (sites * (within*sites - 1))
		}
		return sum / (sites * sites)
	})
	return &coarse
}
