package potential_test

import (
	"math"
	"testing"

	"github.com/nanopattern/nanopattern/sim/potential"
)

var paper = potential.MorseShape{J0: 1, Ra: 4.47, Rr: 10, Chi: 0.1, Cutoff: 24}

func near(t *testing.T, what string, got, want, tolerance float64) {
	t.Helper()
	if !(math.Abs(got-want) <= tolerance) {
		t.Errorf("%s = %v, want %v", what, got, want)
	}
}

func TestForms(t *testing.T) {
	box := potential.Box{Dim: 2, Size: 64, Split: 2}
	morse, ising := potential.Morse(box, paper), potential.IsingCW(box, -2, 4096)
	table := potential.Tabulated(box, []potential.Point{{R: 2, J: 1}, {R: 6, J: -1}})
	for what, c := range map[string][2]float64{
		"morse":                {morse.At(3, -4), math.Exp(-25/4.47/4.47) - 0.1*math.Exp(-0.25)},
		"across the edge":      {morse.At(61, 68), morse.At(3, 4)},
		"corner of the square": {morse.At(24, 24), -0.1 * math.Exp(-11.52)},
		"past the cut-off":     {morse.At(25, 0), 0},
		"a site itself":        {ising.At(64, 0), 0},
		"short part":           {morse.Short().At(2, 0) + morse.Short().At(2, 1), morse.At(2, 0)},
		"long part":            {morse.Long().At(2, 0) + morse.Long().At(2, 1), morse.At(2, 1)},
		"morse-exp":            {potential.MorseExp(box, paper).At(3, 4), math.Exp(-5/4.47) - 0.1*math.Exp(-0.5)},
		"kac's sum":            {potential.Kac(box, 6).Transform(0, 0), 6},
		"kac's decay":          {potential.Kac(box, 6).At(1, 0) / potential.Kac(box, 6).At(0, 4), 8},
		"neighbours":           {ising.At(0, 1), -1},
		"diagonals":            {ising.At(1, 1), 1},
		"ising's short part":   {ising.Short().At(0, 1), -2},
		"before a table":       {table.At(1, 0), 1},
		"within a table":       {table.At(3, 4), -0.5},
		"after a table":        {table.At(6, 1), 0},
	} {
		near(t, what, c[0], c[1], 1e-12)
	}
}

func TestCoarsenIsTheMeanOverDistinctPairs(t *testing.T) {
	for _, c := range [][3]int{{2, 12, 3}, {2, 8, 4}, {2, 6, 6}, {1, 60, 5}} {
		box, q := potential.Box{Dim: c[0], Size: c[1]}, c[2]
		cell := q * []int{1, 1, q}[box.Dim]
		for _, j := range []*potential.Coupling{potential.Morse(box, paper), potential.IsingCW(box, 1, 3)} {
			for k := range box.Size / q {
				ky := (box.Dim - 1) * k / 2
				var sum, pairs float64
				for x := range cell {
					for y := range cell {
						if k > 0 || x != y {
							sum, pairs = sum+j.At(k*q+x%q-y%q, ky*q+x/q-y/q), pairs+1
						}
					}
				}
				near(t, "J̄", j.Coarsen(q).At(k, ky), sum/pairs, 1e-12)
			}
		}
	}
}

func TestPeak(t *testing.T) {
	box := potential.Box{Dim: 2, Size: 256}
	wavelength, height := potential.Morse(box, paper).Peak()
	near(t, "the paper's wavelength", wavelength, 29.3, 0.05)
	near(t, "its height", height, 39, 0.5)

	attraction := paper
	attraction.Chi = 0
	wavelength, height = potential.Morse(box, attraction).Peak()
	near(t, "the wavelength of pure attraction", wavelength, 0, 0)
	near(t, "its height", height, math.Pi*4.47*4.47-1, 1e-9)

	wavelength, height = potential.IsingCW(box, -1, 0).Peak()
	near(t, "the wavelength of a chequerboard", wavelength, math.Sqrt2, 1e-12)
	near(t, "its height", height, 4, 1e-12)
}
