// Package exact gives the answers that the samplers should converge to, for
// lattices small enough to list every state, and for ising-cw rings.
//
// It takes only the parameters from package sim. Potentials, cell averages and
// moves are written out again here, pair by pair in float64, so that a fault in
// the sampler cannot hide by being shared.
package exact

import (
	"fmt"
	"math"
	"math/bits"
	"slices"

	"gonum.org/v1/gonum/floats"

	"github.com/nanopattern/nanopattern/sim"
)

// maxSites keeps an enumeration within about a tenth of a second and 50 MB.
const maxSites = 20

// Enumerable reports, at no cost, whether the parameters are valid and the
// lattice is small enough to list its states: 4×4, or a ring of up to 20 sites.
func Enumerable(p sim.Params) bool { return p.Validate() == nil && p.Sites() <= maxSites }

// Averages are equilibrium means.
type Averages struct {
	// Energy is per site: H̄ for cgmc, and H for every other method, even one
	// that samples an approximation of it.
	Energy   float64
	Coverage float64
}

// Means gives the equilibrium averages of the method that p names. The lattice
// must be [Enumerable], or an ising-cw ring of up to 4096 sites under a method
// that samples it exactly.
func Means(p sim.Params) (Averages, error) {
	if p.Validate() == nil && !Enumerable(p) && countable(p) {
		return countRing(p), nil
	}
	m, err := newModel(p)
	if err != nil {
		return Averages{}, err
	}
	reported := m.coupling()
	if p.Method == sim.CGMC {
		reported = m.target()
	}
	states, energies, sites := m.states(), m.energies(reported), float64(m.sites)
	var a Averages
	for i, logProbability := range m.logProbabilities(states, m.target()) {
		probability := math.Exp(logProbability)
		a.Energy += probability * energies[states[i]] / sites
		a.Coverage += probability * float64(bits.OnesCount32(states[i])) / sites
	}
	return a, nil
}

// Distribution is the equilibrium of a method. A state is a lattice or, for
// cgmc, a set of cell counts. It must come from [Equilibrium]; the zero value has no states.
type Distribution struct {
	// Probability has an entry for each state that the dynamics allows.
	Probability []float64

	model  *model
	states []uint32 // ascending; for cgmc, each cell's particles fill its first sites
}

// Equilibrium lists the states of an [Enumerable] lattice with their probabilities.
func Equilibrium(p sim.Params) (*Distribution, error) {
	m, err := newModel(p)
	if err != nil {
		return nil, err
	}
	all := m.states()
	states, probability := m.project(all, m.logProbabilities(all, m.target()), m.resolution())
	for i := range probability {
		probability[i] = math.Exp(probability[i])
	}
	return &Distribution{Probability: probability, model: m, states: states}, nil
}

// Index gives the place of a lattice in Probability, or −1 if it is invalid or
// has the wrong shape or number of particles.
func (d *Distribution) Index(lattice sim.Lattice) int {
	if d.model == nil || lattice.Validate() != nil || lattice.Dim != d.model.Dim || lattice.Size != d.model.Size {
		return -1
	}
	var state uint32
	for x, site := range lattice.Sites {
		state |= uint32(site) << x
	}
	return d.index(state)
}

func (d *Distribution) index(state uint32) int {
	if i, found := slices.BinarySearch(d.states, d.model.resolution().pack(state)); found {
		return i
	}
	return -1
}

// InformationLoss is the relative entropy per site, Σ μ̄ ln(μ̄/μ) / N over the
// cell counts at side q, of the cgmc measure μ̄ from the exact one μ. The
// lattice must be [Enumerable]; the method does not matter.
func InformationLoss(p sim.Params) (float64, error) {
	m, err := newModel(p)
	if err != nil {
		return 0, err
	}
	states, cells := m.states(), m.cells(m.Q)
	_, fine := m.project(states, m.logProbabilities(states, m.coupling()), cells)
	_, coarse := m.project(states, m.logProbabilities(states, m.coupling().averaged(cells)), cells)
	var loss float64
	for i := range coarse {
		loss += math.Exp(coarse[i]) * (coarse[i] - fine[i])
	}
	return max(0, loss) / float64(m.sites), nil // rounding can dip below zero
}

func newModel(p sim.Params) (*model, error) {
	if err := p.Validate(); err != nil {
		return nil, err
	}
	if p.Sites() > maxSites {
		return nil, fmt.Errorf("size %d has %d sites, but states can be listed for at most %d", p.Size, p.Sites(), maxSites)
	}
	return &model{Params: p.Resolved(), sites: p.Sites()}, nil
}

// allows reports whether the dynamics can reach a number of particles.
func allows(p sim.Params, sites, particles int) bool {
	return p.Dynamics == sim.Flip || particles == int(math.Round(p.Coverage*float64(sites)))
}

// states lists the allowed lattices in ascending order, site x as bit x.
func (m *model) states() []uint32 {
	var states []uint32
	for state := range uint32(1) << m.sites {
		if allows(m.Params, m.sites, bits.OnesCount32(state)) {
			states = append(states, state)
		}
	}
	return states
}

// energies gives the energy of every bit pattern, each from the one without its
// first particle.
func (m *model) energies(coupling pairs) []float64 {
	energies := make([]float64, 1<<m.sites)
	for state := uint32(1); state < 1<<m.sites; state++ {
		others, row := state&(state-1), coupling[bits.TrailingZeros32(state)]
		energy := energies[others] + m.Field
		for ; others != 0; others &= others - 1 {
			energy -= row[bits.TrailingZeros32(others)]
		}
		energies[state] = energy
	}
	return energies
}

// logProbabilities is the Gibbs measure on states, in logarithms so that no
// temperature underflows it.
func (m *model) logProbabilities(states []uint32, coupling pairs) []float64 {
	energies, logs := m.energies(coupling), make([]float64, len(states))
	for i, state := range states {
		logs[i] = energies[state]
	}
	floats.AddConst(-floats.Min(logs), logs)
	floats.Scale(-m.Beta, logs)
	floats.AddConst(-floats.LogSumExp(logs), logs)
	return logs
}

// project merges the states that have the same cell counts. That the merged
// states are equally likely under H̄ is what gives cgmc its binomial prior.
func (m *model) project(states []uint32, logs []float64, cells partition) (merged []uint32, mergedLogs []float64) {
	places := make([]int32, 1<<m.sites)
	// Packing never raises a state, so a class is met first at its packed member.
	for i, state := range states {
		packed := cells.pack(state)
		if packed == state {
			places[state] = int32(len(merged))
			merged, mergedLogs = append(merged, state), append(mergedLogs, logs[i])
			continue
		}
		sum := &mergedLogs[places[packed]]
		*sum = max(*sum, logs[i]) + math.Log1p(math.Exp(-math.Abs(*sum-logs[i])))
	}
	return merged, mergedLogs
}
