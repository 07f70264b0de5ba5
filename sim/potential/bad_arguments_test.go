package potential_test

import (
	"fmt"
	"math"
	"strings"
	"testing"

	"github.com/nanopattern/nanopattern/sim/potential"
)

func TestBadArgumentsPanicWithTheirCause(t *testing.T) {
	box := potential.Box{Dim: 2, Size: 16}
	morse := potential.Morse(box, paper)
	for i, c := range []struct {
		want string
		call func()
	}{
		{"a box needs", func() { potential.Morse(potential.Box{}, paper) }},
		{"a box needs", func() { potential.Kac(potential.Box{Dim: 3, Size: 8}, 1) }},
		{"a box needs", func() { potential.IsingCW(potential.Box{Dim: 1, Size: -8}, 1, 1) }},
		{"a box needs", func() { potential.Tabulated(potential.Box{Dim: 1, Size: 8, Split: math.NaN()}, nil) }},
		{"cut-off must be", func() { potential.Radial(box, -1, math.Cos) }},
		{"not nil", func() { potential.Radial(box, 2, nil) }},
		{"J must be finite", func() { potential.Radial(box, 2, math.Acos) }},
		{"J must be finite", func() { potential.MorseExp(box, potential.MorseShape{J0: math.Inf(1), Ra: 1, Rr: 1, Cutoff: 2}) }},
		{"j0 must be finite", func() { potential.IsingCW(box, 1, math.NaN()) }},
		{"R must be finite", func() { potential.Tabulated(box, []potential.Point{{R: math.NaN()}, {R: 2}}) }},
		{"divisor of 16", func() { morse.Coarsen(0) }},
		{"divisor of 16", func() { morse.Coarsen(3) }},
		{"before Coarsen", func() { morse.Coarsen(2).Short() }},
		{"before Coarsen", func() { morse.Coarsen(2).Long() }},
	} {
		func() {
			defer func() {
				if got := fmt.Sprint(recover()); !strings.Contains(got, c.want) {
					t.Errorf("case %d panics with %q, want %q", i, got, c.want)
				}
			}()
			c.call()
		}()
	}
}

func TestUnusualArgumentsGiveTheRightCoupling(t *testing.T) {
	box := potential.Box{Dim: 2, Size: 16, Split: -3}
	near(t, "a table out of order", potential.Tabulated(box, []potential.Point{{R: 6, J: -1}, {R: 2, J: 1}}).At(3, 0), 0.5, 0)
	near(t, "a table with no end", potential.Tabulated(box, []potential.Point{{R: 1e300, J: 1}}).At(8, 8), 1, 0)
	near(t, "a table of negative distances", potential.Tabulated(box, []potential.Point{{R: -4, J: 1}}).At(1, 0), 0, 0)
	near(t, "an empty table", potential.Tabulated(box, nil).At(1, 0), 0, 0)
	near(t, "a negative split", potential.Morse(box, paper).Short().Transform(0, 0), 0, 0)
}

func TestCouplingBetweenCellsCoarsensAndTransforms(t *testing.T) {
	for dim := 1; dim <= 2; dim++ {
		box := potential.Box{Dim: dim, Size: 64}
		for _, fine := range []*potential.Coupling{potential.Morse(box, paper), potential.IsingCW(box, -1, 3)} {
			once, twice := fine.Coarsen(8), fine.Coarsen(2).Coarsen(4)
			for d := range 64 {
				near(t, "J̄ in two steps", twice.At(d%8, d/8), once.At(d%8, d/8), 1e-12)
			}
			near(t, "Q in two steps", float64(twice.CellSites()), float64(once.CellSites()), 0)
			near(t, "the sum of J̄ over sites", twice.Transform(0, 0), fine.Transform(0, 0), 1e-10)
		}
	}
	// Cells much narrower than the stripes change linear theory little.
	fine := potential.Morse(potential.Box{Dim: 2, Size: 256}, paper)
	wavelength, height := fine.Peak()
	coarseWavelength, coarseHeight := fine.Coarsen(2).Peak()
	near(t, "wavelength at q=2", coarseWavelength, wavelength, 0.03*wavelength)
	near(t, "height at q=2", coarseHeight, height, 0.03*height)
}
