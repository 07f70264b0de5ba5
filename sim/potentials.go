package sim

import (
	"math"
	"slices"
	"strings"

	"github.com/nanopattern/nanopattern/sim/potential"
)

// Potential names a form of the pair interaction J.
type Potential string

// The potentials.
const (
	Morse    Potential = "morse"
	MorseExp Potential = "morse-exp"
	Kac      Potential = "kac"
	IsingCW  Potential = "ising-cw"
	Custom   Potential = "custom"
)

// form declares a potential. Its choice in flags and on the page, and which
// controls it shows, follow from this.
type form struct {
	name        Potential
	label, help string
	uses        []string // the parameters that its functions read; a link holds no others
	// A potential that uses "cutoff" gives its automatic value, and says that in words.
	cutoff     func(p Params) float64
	cutoffHelp string
	// Any other gives a bound on its coupling's reach, without building it.
	reach func(p Params) int
	// coupling takes resolved parameters.
	coupling func(box potential.Box, p Params) *potential.Coupling
}

var forms = []form{{
	name: Morse, label: "Morse, Gaussian", help: "The paper's: j0 (exp(−(r/ra)²) − chi exp(−(r/rr)²)).",
	uses:   []string{"j0", "ra", "rr", "chi", "cutoff", "split"},
	cutoff: func(p Params) float64 { return 2.4 * max(p.Ra, p.Rr) }, cutoffHelp: "2.4 times the longer range",
	coupling: func(box potential.Box, p Params) *potential.Coupling { return potential.Morse(box, p.morseShape()) },
}, {
	name: MorseExp, label: "Morse, exponential", help: "The classical form: j0 (exp(−r/ra) − chi exp(−r/rr)).",
	uses:   []string{"j0", "ra", "rr", "chi", "cutoff", "split"},
	cutoff: func(p Params) float64 { return 8 * max(p.Ra, p.Rr) }, cutoffHelp: "8 times the longer range",
	coupling: func(box potential.Box, p Params) *potential.Coupling { return potential.MorseExp(box, p.morseShape()) },
}, {
	name: Kac, label: "Kac", help: "Falls as r^(−3/2) across the whole box, and sums to j0.",
	uses:     []string{"j0", "split"},
	reach:    func(p Params) int { return p.Size },
	coupling: func(box potential.Box, p Params) *potential.Coupling { return potential.Kac(box, p.J0) },
}, {
	name: IsingCW, label: "Ising and Curie–Weiss", help: "k between nearest neighbours, plus j0/N between all pairs.",
	uses:     []string{"j0", "k"},
	reach:    func(Params) int { return 1 },
	coupling: func(box potential.Box, p Params) *potential.Coupling { return potential.IsingCW(box, p.K, p.J0) },
}, {
	name: Custom, label: "Your own table", help: "Straight lines through the points of a table of r and J.",
	uses:     []string{"table", "split"},
	reach:    func(p Params) int { return int(p.Table[len(p.Table)-1].R) },
	coupling: func(box potential.Box, p Params) *potential.Coupling { return potential.Tabulated(box, p.Table) },
}}

// Coupling is J on the fine lattice. It panics if the parameters of the lattice
// or of the potential define none, which [Params.Validate] rules out.
func (p Params) Coupling() *potential.Coupling {
	f := p.form()
	if f.coupling == nil {
		panic("sim: there is no potential " + quote(string(p.Potential)))
	}
	return f.coupling(potential.Box{Dim: p.Dim, Size: p.Size, Split: p.Split}, p.Resolved())
}

// automaticCutoff is zero for a potential that has no cut-off.
func (p Params) automaticCutoff() int {
	f := p.form()
	if f.cutoff == nil {
		return 0
	}
	return int(min(max(math.Ceil(f.cutoff(p)), 1), maxSize))
}

func automaticCutoffHelp() string {
	var rules []string
	for _, f := range forms {
		if f.cutoff != nil {
			rules = append(rules, f.cutoffHelp+" for "+string(f.name))
		}
	}
	return strings.Join(rules, " and ") + ", rounded up"
}

// reach bounds the offset along an axis at which J can be other than zero. It takes resolved parameters.
func (p Params) reach() int {
	if f := p.form(); f.reach != nil {
		return f.reach(p)
	}
	return p.Cutoff
}

func (p Params) form() form {
	for _, f := range forms {
		if f.name == p.Potential {
			return f
		}
	}
	return form{}
}

func (p Params) morseShape() potential.MorseShape {
	return potential.MorseShape{J0: p.J0, Ra: p.Ra, Rr: p.Rr, Chi: p.Chi, Cutoff: p.Cutoff}
}

func potentialChoices() (choices []Option) {
	for _, f := range forms {
		choices = append(choices, Option{string(f.name), f.label, f.help})
	}
	return choices
}

func potentialsUsing(parameter string) (names []string) {
	for _, f := range forms {
		if slices.Contains(f.uses, parameter) {
			names = append(names, string(f.name))
		}
	}
	return names
}

func whenPotentialUses(parameter string) map[string][]string {
	return map[string][]string{"potential": potentialsUsing(parameter)}
}
