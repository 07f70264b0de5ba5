package exact

import (
	"errors"
	"fmt"
	"math"
	"math/bits"

	"gonum.org/v1/gonum/mat"

	"github.com/nanopattern/nanopattern/sim"
)

// maxChainStates keeps a dense transition matrix within 128 MB.
const maxChainStates = 4096

// Transitions gives the probability that one step takes state i (the row) to
// state j, in the order of Probability. There may be at most 4096 states.
func (d *Distribution) Transitions() (*mat.Dense, error) {
	n := len(d.states)
	if n == 0 {
		return nil, errors.New("the distribution has no states: it must come from Equilibrium")
	}
	if n > maxChainStates {
		return nil, fmt.Errorf("size %d has %d states here, but a transition matrix can hold at most %d", d.model.Size, n, maxChainStates)
	}
	var stages [][]float64
	for _, coupling := range d.model.stages() {
		stages = append(stages, d.model.energies(coupling))
	}
	matrix, cells, partners := mat.NewDense(n, n, nil), d.model.resolution(), d.model.partners()
	for i, from := range d.states {
		row, stay := matrix.RawRowView(i), 1.0
		eachMove(from, cells, partners, func(to uint32, proposed float64) {
			probability := proposed * passes(stages, from, to, d.model.Beta)
			row[d.index(to)] += probability
			stay -= probability
		})
		row[i] += stay
	}
	return matrix, nil
}

// SpectralGap is one minus the second largest eigenvalue of the transition
// matrix: the rate, per step, at which the slowest mode relaxes.
func (d *Distribution) SpectralGap() (float64, error) {
	matrix, err := d.Transitions()
	if err != nil {
		return 0, err
	}
	n := len(d.states)
	if n < 2 {
		return 0, errors.New("a spectral gap needs two states, but this coverage and cell side allow only one")
	}
	// By detailed balance this is μ^½ P μ^−½, without dividing by a tiny μ.
	symmetric := mat.NewSymDense(n, nil)
	for i := range n {
		for j := i; j < n; j++ {
			symmetric.SetSym(i, j, math.Sqrt(matrix.At(i, j)*matrix.At(j, i)))
		}
	}
	var eigen mat.EigenSym
	if !eigen.Factorize(symmetric, false) {
		return 0, errors.New("the eigenvalues of the transition matrix did not converge")
	}
	return 1 - eigen.Values(nil)[n-2], nil
}

// passes is the probability that a proposal survives every stage.
func passes(stages [][]float64, from, to uint32, beta float64) float64 {
	probability, previous := 1.0, 0.0
	for _, energies := range stages {
		change := energies[to] - energies[from]
		probability *= min(1, math.Exp(-beta*(change-previous)))
		previous = change
	}
	return probability
}

// eachMove visits the proposals that change a state, with their probabilities.
// A site is occupied with the probability η/Q of its cell, which is 0 or 1 for
// every method but cgmc. partners is nil for flips.
func eachMove(state uint32, cells partition, partners pairs, visit func(to uint32, probability float64)) {
	occupied := func(cell uint32) float64 {
		return float64(bits.OnesCount32(state&cell)) / float64(bits.OnesCount32(cell))
	}
	first := func(sites uint32) uint32 { return sites & -sites }
	propose := func(changed uint32, probability float64) {
		if probability > 0 {
			visit(state^changed, probability/float64(len(cells.of)))
		}
	}
	for x, cell := range cells.of {
		if partners == nil {
			propose(first(state&cell), occupied(cell))
			propose(first(cell&^state), 1-occupied(cell))
			continue
		}
		for y, other := range cells.of {
			if other != cell {
				// Either site may be the one drawn first.
				drawn := partners[x][y] + partners[y][x]
				propose(first(state&cell)|first(other&^state), drawn*occupied(cell)*(1-occupied(other)))
			}
		}
	}
}

// partners is the probability that a swap which starts at x picks y.
func (m *model) partners() pairs {
	switch m.Dynamics {
	case sim.Flip:
		return nil
	case sim.Global:
		return tabulate(m.sites, func(int, int) float64 { return 1 / float64(m.sites) })
	}
	side := 1
	if m.Dynamics == sim.Cell {
		side = m.MoveCell
	}
	cells, ways := m.cells(side), [][2]int{{side, 0}, {-side, 0}, {0, side}, {0, -side}}[:2*m.Dim]
	return tabulate(m.sites, func(x, y int) (probability float64) {
		for _, way := range ways {
			neighbour := cells.of[(x+way[0]+m.Size)%m.Size+(x/m.Size+way[1]+m.Size)%m.Size*m.Size]
			if neighbour>>y&1 == 1 {
				probability += 1 / float64(len(ways)*bits.OnesCount32(neighbour))
			}
		}
		return probability
	})
}
