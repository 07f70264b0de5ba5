package sim

const (
	maxSeed        = 1<<53 - 1 // the largest that JSON carries exactly
	maxSize        = 1 << 15   // the kernels multiply coordinates in 16 bits
	maxSize2D      = 1 << 13
	maxTablePoints = 4096
	maxCoupling    = 1e6
	maxRange       = 4096
)

// specs is never handed out, so no caller can change it.
var specs = parameterTable()

// parameterTable declares every parameter. Values are applied in this order.
func parameterTable() []Spec {
	staged := []string{"two-level", "multilevel"}
	return []Spec{{
		Name: "size", Label: "lattice size", Kind: Integer, Default: "256", Min: 4, Max: maxSize,
		Help: "Sites along each side of the periodic box.",
		bind: func(p *Params) value { return integer[int]{&p.Size} },
	}, {
		Name: "dim", Label: "dimensions", Kind: Choice, Default: "2",
		Help:    "A square lattice or a ring.",
		Choices: []Option{{"2", "2D square", "A square with periodic edges."}, {"1", "1D ring", "A closed chain of sites."}},
		aliases: map[string]string{"1d": "1", "2d": "2", "ring": "1", "square": "2"},
		bind:    func(p *Params) value { return integer[int]{&p.Dim} },
	}, {
		Name: "beta", Symbol: "β", Label: "inverse temperature", Kind: Real, Default: "0.2", Max: 1e15,
		Help:   "Larger is colder: energy wins over noise, and patterns sharpen.",
		Slider: &Slider{0, 1.5, 0.01},
		bind:   func(p *Params) value { return number{&p.Beta} },
	}, {
		Name: "coverage", Symbol: "c", Label: "coverage", Kind: Real, Default: "0.5", Max: 1,
		Help:   "The share of sites that hold a particle; under flip moves, only at the start.",
		Slider: &Slider{0, 1, 0.01},
		bind:   func(p *Params) value { return number{&p.Coverage} },
	}, {
		Name: "q", Symbol: "q", Label: "cell side", Kind: Integer, Default: auto, Min: 1, Max: maxSize,
		Help: "Sites along the side of a coarse cell. It must divide the size.",
		Auto: "the largest divisor of the size up to 8", Slider: &Slider{1, 64, 1},
		bind: func(p *Params) value { return cellSide{integer[int]{&p.Q}, &p.Levels} },
	}, {
		Name: "potential", Symbol: "J", Label: "potential", Kind: Choice, Default: "morse",
		Help:    "How two particles attract (J > 0) or repel (J < 0) at a distance r.",
		Choices: potentialChoices(),
		bind:    func(p *Params) value { return word[Potential]{&p.Potential} },
	}, {
		Name: "j0", Symbol: "J₀", Label: "strength", Kind: Real, Default: "1", Min: -maxCoupling, Max: maxCoupling,
		Help:   "The overall strength of the interaction.",
		Slider: &Slider{0, 6, 0.05},
		When:   whenPotentialUses("j0"),
		bind:   func(p *Params) value { return number{&p.J0} },
	}, {
		Name: "ra", Symbol: "rₐ", Label: "attraction range", Kind: Real, Default: "4.47", Min: 0.01, Max: maxRange,
		Help:   "How far, in sites, particles attract each other.",
		Slider: &Slider{1, 12, 0.01}, When: whenPotentialUses("ra"),
		bind: func(p *Params) value { return number{&p.Ra} },
	}, {
		Name: "rr", Symbol: "rᵣ", Label: "repulsion range", Kind: Real, Default: "10", Min: 0.01, Max: maxRange,
		Help:   "How far, in sites, particles repel each other.",
		Slider: &Slider{2, 24, 0.1}, When: whenPotentialUses("rr"),
		bind: func(p *Params) value { return number{&p.Rr} },
	}, {
		Name: "chi", Symbol: "χ", Label: "repulsion strength", Kind: Real, Default: "0.1", Min: -1000, Max: 1000,
		Help:   "The repulsion as a share of the attraction. At 0 the phases simply separate.",
		Slider: &Slider{0, 0.5, 0.005}, When: whenPotentialUses("chi"),
		bind: func(p *Params) value { return number{&p.Chi} },
	}, {
		Name: "cutoff", Symbol: "L", Label: "cut-off", Kind: Integer, Default: auto, Min: 1, Max: maxSize,
		Help: "J is zero beyond this many sites along either axis.",
		Auto: automaticCutoffHelp(), When: whenPotentialUses("cutoff"),
		bind: func(p *Params) value { return integer[int]{&p.Cutoff} },
	}, {
		Name: "k", Symbol: "K", Label: "neighbour coupling", Kind: Real, Default: "0", Min: -maxCoupling, Max: maxCoupling,
		Help:   "The coupling of nearest neighbours. Negative values repel.",
		Slider: &Slider{-4, 4, 0.05}, When: whenPotentialUses("k"),
		bind: func(p *Params) value { return number{&p.K} },
	}, {
		Name: "table", Label: "potential table", Kind: List, Max: maxSize,
		Help: "Points r:J of your own potential. J is level before the first and zero after the last.",
		When: whenPotentialUses("table"),
		bind: func(p *Params) value { return points{&p.Table} },
	}, {
		Name: "dynamics", Label: "moves", Kind: Choice, Default: "cell",
		Help: "How a move is proposed. It changes the path to equilibrium, and so what a finite run shows.",
		Choices: []Option{
			{"cell", "Jump to a nearby cell", "Swap a site with one of a neighbouring cell."},
			{"hop", "Hop to a neighbour", "Swap a site with a nearest neighbour, as in surface diffusion."},
			{"global", "Jump anywhere", "Swap any two sites: the quickest way to equilibrium."},
			{"flip", "Adsorb or desorb", "Fill or empty a site, so that coverage follows the field."},
		},
		bind: func(p *Params) value { return word[Dynamics]{&p.Dynamics} },
	}, {
		Name: "move-cell", Label: "move cell side", Kind: Integer, Default: auto, Min: 1, Max: maxSize,
		Help: "The side of the cells between which particles jump. It must divide the size.",
		Auto: "q", When: map[string][]string{"dynamics": {"cell"}},
		bind: func(p *Params) value { return integer[int]{&p.MoveCell} },
	}, {
		Name: "field", Symbol: "h", Label: "field", Kind: Real, Default: "0", Min: -maxCoupling, Max: maxCoupling,
		Help:   "The energy that each particle costs. A larger field empties the lattice.",
		Slider: &Slider{-10, 30, 0.05}, When: map[string][]string{"dynamics": {"flip"}},
		bind: func(p *Params) value { return number{&p.Field} },
	}, {
		Name: "method", Label: "method", Kind: Choice, Default: "two-level",
		Help: "Which levels judge a proposed move.",
		Choices: []Option{
			{"two-level", "Two-level", "The coarse level screens each move, and the fine level has the last word."},
			{"mh", "Metropolis", "The fine level alone judges each move."},
			{"cgmc", "CGMC", "The coarse level alone: it counts particles by cell and has no sites."},
			{"multilevel", "Multilevel", "Ever finer levels screen each move before the fine one."},
		},
		bind: func(p *Params) value { return word[Method]{&p.Method} },
	}, {
		Name: "levels", Label: "levels", Kind: List, Default: auto, Min: 1, Max: maxSize,
		Help: "Cell sides from coarsest to finest, each a divisor of the one before. The first sets q.",
		Auto: "q, halved while even and above 2", When: map[string][]string{"method": {"multilevel"}},
		bind: func(p *Params) value { return sides{&p.Levels} },
	}, {
		Name: "strategy", Label: "strategy", Kind: Choice, Default: "corrections",
		Help: "How the coarse and fine levels share the potential.",
		Choices: []Option{
			{"corrections", "Corrections", "Cells see all of J, averaged; the fine level corrects the average."},
			{"splitting", "Splitting", "Cells see the long range of J; the fine level adds the short range and corrects."},
			{"approximate", "Approximate splitting", "Cells see the long range of J; the fine level adds only the short range."},
		},
		When: map[string][]string{"method": staged},
		bind: func(p *Params) value { return word[Strategy]{&p.Strategy} },
	}, {
		Name: "split", Symbol: "S", Label: "split distance", Kind: Real, Default: "1", Max: maxSize,
		Help:   "Pairs up to this distance, in sites, make up the short range.",
		Slider: &Slider{0, 12, 0.5},
		When: map[string][]string{
			"method": staged, "strategy": {"splitting", "approximate"}, "potential": potentialsUsing("split"),
		},
		bind: func(p *Params) value { return number{&p.Split} },
	}, {
		Name: "correction-cutoff", Label: "correction cut-off", Kind: Integer, Default: auto, Min: 1, Max: maxSize,
		Help: "Correct only pairs within this many sites along each axis, which makes the method approximate.",
		Auto: "none: every pair is corrected", When: map[string][]string{"method": staged, "strategy": {"corrections"}},
		bind: func(p *Params) value { return integer[int]{&p.CorrectionCutoff} },
	}, {
		Name: "energy", Label: "energy sums", Kind: Choice, Default: "cached",
		Help: "How energy changes are found. It changes the speed, never the result.",
		Choices: []Option{
			{"cached", "Cached", "Look them up in a field that each move updates."},
			{"direct", "Direct", "Sum over the neighbours each time, as the paper does, and count the operations."},
		},
		bind: func(p *Params) value { return word[Energy]{&p.Energy} },
	}, {
		Name: "seed", Label: "seed", Kind: Integer, Default: "random", Max: maxSeed,
		Help: "The same seed and settings repeat a run.",
		bind: func(p *Params) value { return integer[uint64]{&p.Seed} },
	}}
}
