package sim

import (
	"fmt"
	"math"
	"reflect"
	"slices"

	"github.com/nanopattern/nanopattern/sim/internal/field"
	"github.com/nanopattern/nanopattern/sim/internal/kernel"
	"github.com/nanopattern/nanopattern/sim/internal/move"
	"github.com/nanopattern/nanopattern/sim/internal/rng"
	"github.com/nanopattern/nanopattern/sim/potential"
)

// Run is one Markov chain. Its lattice depends on the parameters and the number
// of steps alone, however they are batched or shared among threads, and whatever is measured
// between them. A Run belongs to one goroutine at a time. It must come from [New] or
// [Restore]: the methods of a nil or zero Run may panic.
type Run struct {
	params   Params
	coupling *potential.Coupling
	sampler  sampler
	counter  rng.Counter
	steps    int64
	threads  int

	tallyStart int64 // the step count when the stages were built
}

// maxSteps leaves a restored run room to go on counting.
const maxSteps = math.MaxInt64 / 2

// State is all that is needed to continue a run.
type State struct {
	Params  Params
	Lattice Lattice
	Steps   int64
	// Random is the state of the random number generator. Zero stands for the
	// state that the seed gives after Steps steps.
	Random uint64
}

// New starts a run from round(coverage·N) particles placed uniformly. All
// methods start from the same lattice for one seed.
func New(p Params) (*Run, error) {
	if err := p.Validate(); err != nil {
		return nil, err
	}
	r := &Run{}
	r.restart(p)
	return r, nil
}

// Restore continues a run exactly where [Run.State] left it.
func Restore(s State) (*Run, error) {
	if err := s.Params.Validate(); err != nil {
		return nil, err
	}
	if s.Steps < 0 || s.Steps > maxSteps {
		return nil, fmt.Errorf("the number of steps must be 0 or more, and at most %d, not %d", int64(maxSteps), s.Steps)
	}
	r := &Run{params: s.Params.clone(), counter: rng.Counter(s.Random), steps: s.Steps}
	if s.Random == 0 {
		r.counter = rng.Seed(s.Params.Seed).After(s.Steps)
	}
	if err := r.SetLattice(s.Lattice); err != nil {
		return nil, err
	}
	if s.Params.Dynamics == Flip {
		r.params.Coverage = s.Params.Coverage // under flips it is the starting coverage, not the present one
	}
	return r, nil
}

// Advance makes the given number of steps. A step is one proposal, accepted or not.
func (r *Run) Advance(steps int64) {
	if threads := r.threadsFor(steps); threads > 1 {
		r.advanceOnThreads(threads, steps, func() bool { return false })
	} else if steps > 0 {
		r.sampler.advance(r.steps, r.counter, steps)
		r.steps, r.counter = r.steps+steps, r.counter.After(steps)
	}
}

// Apply changes the parameters and goes on from the present lattice. A new
// coverage adds or removes particles at random, and a new seed switches to its
// random numbers. Only a new size or dim starts afresh. An error changes nothing.
func (r *Run) Apply(p Params) error {
	if err := p.Validate(); err != nil {
		return err
	}
	old := r.params
	if p.grid() != old.grid() {
		r.restart(p)
		return nil
	}
	r.params = p.clone()
	if sameStages(p, old) {
		r.sampler.setBetaAndField(p.Beta, p.Field)
	} else {
		lattice := r.Lattice()
		if p.Coverage != old.Coverage {
			lattice.setParticles(p.particles(), r.counter.Independent(forPlacing+uint64(p.particles())<<8))
		} else if p.Dynamics != Flip {
			r.updateCoverage(lattice) // earlier flips may have changed the coverage
		}
		r.build(lattice)
	}
	if p.Seed != old.Seed {
		r.counter = rng.Seed(p.Seed).After(r.steps)
	}
	return nil
}

// sameStages reports whether a and b differ only in what needs no rebuilding.
func sameStages(a, b Params) bool {
	a.Beta, a.Field, a.Seed = b.Beta, b.Field, b.Seed
	return reflect.DeepEqual(a, b)
}

// SetLattice replaces the lattice by a copy of one of the same shape, and sets
// the coverage to match.
func (r *Run) SetLattice(lattice Lattice) error {
	if err := lattice.Validate(); err != nil {
		return err
	}
	if p := r.params; lattice.Dim != p.Dim || lattice.Size != p.Size {
		return fmt.Errorf("the lattice has dim %d and size %d, but the run has dim %d and size %d", lattice.Dim, lattice.Size, p.Dim, p.Size)
	}
	r.updateCoverage(lattice)
	r.build(lattice)
	return nil
}

func (r *Run) updateCoverage(lattice Lattice) {
	if lattice.Particles() != r.params.particles() {
		r.params.Coverage = lattice.Coverage()
	}
}

func (r *Run) restart(p Params) {
	r.params, r.counter, r.steps = p.clone(), rng.Seed(p.Seed), 0
	lattice := Lattice{Dim: p.Dim, Size: p.Size, Sites: make([]uint8, p.Sites())}
	lattice.setParticles(p.particles(), r.counter.Independent(forPlacing))
	r.build(lattice)
}

// build makes the sampler for r.params, starting from lattice.
func (r *Run) build(lattice Lattice) {
	p := r.params.Resolved()
	r.coupling, r.tallyStart = p.Coupling(), r.steps
	r.sampler = sampler{} // so that the old fields can be freed first
	r.sampler = sampler{
		meanField:     r.coupling.MeanField(),
		flips:         p.Dynamics == Flip,
		tiling:        p.tiling(r.coupling.MeanField()),
		batch:         newBatch(p),
		stages:        newStages(p, r.coupling, lattice),
		particleCount: lattice.Particles(),
	}
	if p.Method == CGMC {
		r.sampler.particles = move.NewCells(p.grid(), p.Q, lattice.Counts(p.Q))
	} else {
		r.sampler.particles = move.NewSites(p.grid(), lattice.Sites)
	}
	r.sampler.screen = field.NewScreen(r.sampler.batch, r.sampler.particles, r.sampler.stages[0].field)
	r.sampler.margin = margin(p, r.sampler.stages)
	r.sampler.setBetaAndField(p.Beta, p.Field)
}

func newBatch(p Params) *move.Batch {
	side := 1
	switch p.Dynamics {
	case Cell:
		side = p.MoveCell
	case Global:
		side = p.Size
	}
	return move.NewBatch(p.grid(), side, kernel.Best())
}

// Params returns the parameters as they were set, automatic values included.
func (r *Run) Params() Params { return r.params.clone() }

// Steps counts the steps since the start.
func (r *Run) Steps() int64 { return r.steps }

// State returns a copy of the run for [Restore].
func (r *Run) State() State {
	return State{Params: r.Params(), Lattice: r.Lattice(), Steps: r.steps, Random: uint64(r.counter)}
}

// Lattice returns a copy of σ. [CGMC] has no sites, so for it this is a
// reconstruction, with the particles of each cell placed uniformly.
func (r *Run) Lattice() Lattice {
	sites := r.sampler.particles.Sigma(r.counter.Independent(forReconstructing))
	return Lattice{Dim: r.params.Dim, Size: r.params.Size, Sites: sites}
}

// Counts is [Lattice.Counts] of the present lattice. For [CGMC] it comes from the
// reconstruction, unless q is a multiple of the run's own.
func (r *Run) Counts(q int) []int32 {
	if cells, ok := r.sampler.particles.(*move.Cells); ok && q == r.sampler.stages[0].side {
		return slices.Clone(cells.Counts())
	}
	return r.Lattice().Counts(q)
}

// Coverage is the share of sites that are full now.
func (r *Run) Coverage() float64 { return float64(r.sampler.particleCount) / float64(r.params.Sites()) }
