package exact

import (
	"math"
	"math/bits"

	"github.com/nanopattern/nanopattern/sim"
)

// model is a tiny lattice with resolved parameters.
type model struct {
	sim.Params
	sites int
}

// pairs holds a coupling for each two distinct sites. Every energy of every
// method has this form, H̄ included.
type pairs [][]float64

func tabulate(sites int, value func(x, y int) float64) pairs {
	table := make(pairs, sites)
	for x := range table {
		table[x] = make([]float64, sites)
		for y := range sites {
			if x != y {
				table[x][y] = value(x, y)
			}
		}
	}
	return table
}

// separation is the Euclidean length of the shortest periodic offset between
// two sites, and its larger component.
func (m *model) separation(x, y int) (r float64, square int) {
	along := func(a, b int) int {
		d := max(a-b, b-a)
		return min(d, m.Size-d)
	}
	dx, dy := along(x%m.Size, y%m.Size), along(x/m.Size, y/m.Size)
	return math.Sqrt(float64(dx*dx + dy*dy)), max(dx, dy)
}

// coupling is J.
func (m *model) coupling() pairs {
	known := m.Coupling() // for a potential that is not written out again here
	var kacSum float64
	for y := 1; y < m.sites; y++ {
		r, _ := m.separation(0, y)
		kacSum += math.Pow(r, -1.5)
	}
	return tabulate(m.sites, func(x, y int) float64 {
		r, square := m.separation(x, y)
		switch {
		case m.Potential == sim.Kac:
			return m.J0 * math.Pow(r, -1.5) / kacSum
		case m.Potential == sim.IsingCW && r == 1:
			return m.J0/float64(m.sites) + m.K
		case m.Potential == sim.IsingCW:
			return m.J0 / float64(m.sites)
		case m.Potential == sim.Custom:
			return m.interpolate(r)
		case m.Potential != sim.Morse && m.Potential != sim.MorseExp:
			return known.At(x%m.Size-y%m.Size, x/m.Size-y/m.Size)
		case square > m.Cutoff:
			return 0
		case m.Potential == sim.MorseExp:
			return m.J0 * (math.Exp(-r/m.Ra) - m.Chi*math.Exp(-r/m.Rr))
		}
		return m.J0 * (math.Exp(-r*r/(m.Ra*m.Ra)) - m.Chi*math.Exp(-r*r/(m.Rr*m.Rr)))
	})
}

func (m *model) interpolate(r float64) float64 {
	if r <= m.Table[0].R {
		return m.Table[0].J
	}
	for i, right := range m.Table[1:] {
		if left := m.Table[i]; r <= right.R {
			return (left.J*(right.R-r) + right.J*(r-left.R)) / (right.R - left.R)
		}
	}
	return 0
}

// split gives J_s and J − J_s.
func (m *model) split() (short, long pairs) {
	whole := m.coupling()
	short = tabulate(m.sites, func(x, y int) float64 {
		r, _ := m.separation(x, y)
		switch {
		case m.Potential == sim.IsingCW && r == 1:
			return m.K
		case m.Potential != sim.IsingCW && r <= m.Split:
			return whole[x][y]
		}
		return 0
	})
	return short, tabulate(m.sites, func(x, y int) float64 { return whole[x][y] - short[x][y] })
}

// stages gives the couplings of the energies E₁ … E_n that a proposal must pass.
func (m *model) stages() []pairs {
	whole := m.coupling()
	switch m.Method {
	case sim.Metropolis:
		return []pairs{whole}
	case sim.CGMC:
		return []pairs{whole.averaged(m.cells(m.Q))}
	}
	short, coarsened := m.split()
	if m.Strategy == sim.Corrections {
		coarsened = whole
	}
	var stages []pairs
	for _, side := range m.Cells() {
		stages = append(stages, coarsened.averaged(m.cells(side)))
	}
	finest := stages[len(stages)-1]
	return append(stages, tabulate(m.sites, func(x, y int) float64 {
		_, square := m.separation(x, y)
		switch {
		case m.Strategy == sim.Approximate:
			return finest[x][y] + short[x][y]
		case m.Strategy == sim.Corrections && m.CorrectionCutoff > 0 && square > m.CorrectionCutoff:
			return finest[x][y]
		}
		return whole[x][y]
	}))
}

// target is the coupling of the energy that the method samples.
func (m *model) target() pairs {
	stages := m.stages()
	return stages[len(stages)-1]
}

// averaged is J̄: the mean over the distinct pairs of the same two cells.
func (p pairs) averaged(cells partition) pairs {
	return tabulate(len(p), func(x, y int) float64 {
		var sum, count float64
		for u := range p {
			for v := range p {
				if u != v && cells.of[u] == cells.of[x] && cells.of[v] == cells.of[y] {
					sum, count = sum+p[u][v], count+1
				}
			}
		}
		return sum / count
	})
}

// partition divides the sites into cells, each a bit mask.
type partition struct {
	of    []uint32 // by site
	masks []uint32
}

func (m *model) cells(side int) partition {
	cells := partition{of: make([]uint32, m.sites)}
	for x := range m.sites {
		for y := range m.sites {
			if x%m.Size/side == y%m.Size/side && x/m.Size/side == y/m.Size/side {
				cells.of[x] |= 1 << y
			}
		}
		if bits.TrailingZeros32(cells.of[x]) == x {
			cells.masks = append(cells.masks, cells.of[x])
		}
	}
	return cells
}

// resolution is the partition whose counts make up the method's state.
func (m *model) resolution() partition {
	if m.Method == sim.CGMC {
		return m.cells(m.Q)
	}
	return m.cells(1)
}

// pack moves the particles of each cell to its first sites.
func (p partition) pack(state uint32) (packed uint32) {
	for _, cell := range p.masks {
		vacant := cell
		for range bits.OnesCount32(state & cell) {
			vacant &= vacant - 1
		}
		packed |= cell &^ vacant
	}
	return packed
}
