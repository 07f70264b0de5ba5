package snapshot

import (
	"errors"
	"fmt"

	"github.com/nanopattern/nanopattern/sim"
)

const allowedSites = "a site must be 0 or 1 (or, as spins, -1 or 1)"

// siteValues turns a file's numbers into sites. It takes 0 and 1, or -1 and 1, but not a mixture.
type siteValues struct{ sawZero, sawMinusOne bool }

func (s *siteValues) site(value float64) (uint8, error) {
	switch value {
	case 1:
		return 1, nil
	case 0:
		s.sawZero = true
	case -1:
		s.sawMinusOne = true
	default:
		return 0, fmt.Errorf("the value is %v, but %s", value, allowedSites)
	}
	if s.sawZero && s.sawMinusOne {
		return 0, errors.New("both 0 and -1 occur, but " + allowedSites)
	}
	return 0, nil
}

// shaped returns an empty lattice for a square grid, or for a single row or column.
func shaped(rows, columns int) (sim.Lattice, error) {
	lattice, err := shapeOf(rows, columns)
	if err == nil {
		lattice.Sites = make([]uint8, rows*columns)
	}
	return lattice, err
}

// shapeOf checks that a grid can be run, and returns its lattice without allocating the sites.
func shapeOf(rows, columns int) (sim.Lattice, error) {
	lattice := sim.Lattice{Dim: 2, Size: rows}
	if rows == 1 || columns == 1 {
		lattice = sim.Lattice{Dim: 1, Size: rows * columns}
	} else if rows != columns {
		return lattice, fmt.Errorf("there are %d rows of %d sites, but a lattice is square, or one row or column", rows, columns)
	}
	params := sim.Default()
	params.Dim, params.Size = lattice.Dim, lattice.Size
	if err := params.Validate(); err != nil {
		return lattice, fmt.Errorf("a lattice of %d×%d cannot be run: %w", rows, columns, err)
	}
	return lattice, nil
}

// longestSide is the size of the largest ring.
func longestSide() int {
	size, _ := sim.SpecNamed("size")
	return int(size.Max)
}

// rowCount is 1 in one dimension.
func rowCount(lattice sim.Lattice) int { return len(lattice.Sites) / lattice.Size }
