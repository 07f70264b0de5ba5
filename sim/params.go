package sim

import (
	"math"
	"slices"

	"github.com/nanopattern/nanopattern/sim/internal/grid"
	"github.com/nanopattern/nanopattern/sim/potential"
)

// Dynamics names a way to propose moves. All but Flip conserve coverage.
type Dynamics string

// The dynamics. Each starts from a uniform site.
const (
	Flip   Dynamics = "flip"   // fills or empties it
	Hop    Dynamics = "hop"    // swaps it with a nearest neighbour
	Cell   Dynamics = "cell"   // swaps it with a site of a neighbouring cell
	Global Dynamics = "global" // swaps it with any site
)

// Method names a list of stages that a proposal must pass.
type Method string

// The methods.
const (
	Metropolis Method = "mh"         // the fine stage alone
	CGMC       Method = "cgmc"       // the coarse stage alone, with no sites
	TwoLevel   Method = "two-level"  // a coarse stage, then the fine one
	Multilevel Method = "multilevel" // several coarse stages, then the fine one
)

// Strategy names a way to share J between the coarse stages and the fine one.
type Strategy string

// The strategies.
const (
	Corrections Strategy = "corrections" // all of J is averaged, then corrected
	Splitting   Strategy = "splitting"   // its long range is averaged, then corrected
	Approximate Strategy = "approximate" // its long range is averaged, and stays so
)

// Energy names a way to find energy changes. It changes the cost, never the run.
type Energy string

// The ways to find energy changes.
const (
	Cached Energy = "cached" // looks them up in a field that each move updates
	Direct Energy = "direct" // sums over neighbours, as the paper does
)

// Params defines a run. Start from [Default] or [Parse]; [Specs] gives the
// meaning and range of each field. Zero in Cutoff, Q, Levels and MoveCell means
// automatic, and in CorrectionCutoff none.
type Params struct {
	Size int `json:"size"`
	Dim  int `json:"dim"`

	Potential Potential         `json:"potential"`
	J0        float64           `json:"j0"`
	Ra        float64           `json:"ra"`
	Rr        float64           `json:"rr"`
	Chi       float64           `json:"chi"`
	Cutoff    int               `json:"cutoff"`
	K         float64           `json:"k"`
	Table     []potential.Point `json:"table,omitempty"`

	Beta     float64 `json:"beta"`
	Coverage float64 `json:"coverage"`
	Field    float64 `json:"field"`

	Dynamics Dynamics `json:"dynamics"`
	MoveCell int      `json:"move-cell"`

	Method           Method   `json:"method"`
	Q                int      `json:"q"`
	Levels           []int    `json:"levels"`
	Strategy         Strategy `json:"strategy"`
	Split            float64  `json:"split"`
	CorrectionCutoff int      `json:"correction-cutoff,omitempty"`
	Energy           Energy   `json:"energy"`

	Seed uint64 `json:"seed"`
}

// Resolved fills in the automatic values. The result defines the same run.
func (p Params) Resolved() Params {
	p = p.clone()
	if p.Method == Multilevel && len(p.Levels) > 0 {
		p.Q = p.Levels[0]
	}
	if p.Q == 0 {
		p.Q = 8
		for p.Size%p.Q != 0 {
			p.Q--
		}
	}
	if len(p.Levels) == 0 {
		p.Levels = []int{p.Q}
		for side := p.Q; side > 2 && side%2 == 0; side /= 2 {
			p.Levels = append(p.Levels, side/2)
		}
	}
	if p.MoveCell == 0 {
		p.MoveCell = p.Q
	}
	if p.Cutoff == 0 {
		p.Cutoff = p.automaticCutoff()
	}
	return p
}

func (p Params) clone() Params {
	p.Levels, p.Table = slices.Clone(p.Levels), slices.Clone(p.Table)
	return p
}

func (p Params) grid() grid.Grid { return grid.New(p.Dim, p.Size) }

// Sites is N, the number of sites, and so of steps in a sweep. It is 0 unless
// dim is 1 or 2, and size is a positive int32.
func (p Params) Sites() int {
	if p.Dim != 1 && p.Dim != 2 || p.Size < 1 || p.Size > math.MaxInt32 {
		return 0
	}
	return p.grid().Sites()
}

// particles is the number that the coverage stands for.
func (p Params) particles() int { return int(math.Round(p.Coverage * float64(p.Sites()))) }

// Cells lists the cell sides of the coarse levels, coarsest first. Metropolis
// has no coarse stage, but its lattice can still be seen at side q.
func (p Params) Cells() []int {
	if p = p.Resolved(); p.Method == Multilevel {
		return p.Levels
	}
	return []int{p.Q}
}

// Exact reports whether the method samples exp(−βH) whatever the potential and
// the cell side.
func (p Params) Exact() bool {
	switch {
	case p.Method == Metropolis:
		return true
	case p.Method != TwoLevel && p.Method != Multilevel:
		return false
	case p.Strategy == Corrections:
		return p.CorrectionCutoff == 0
	}
	return p.Strategy == Splitting
}
