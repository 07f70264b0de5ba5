package study

import (
	"fmt"
	"hash/fnv"
	"slices"
	"strings"

	"github.com/nanopattern/nanopattern/sim"
)

// A Variant is a method to set against Metropolis. Without a Strategy, it takes
// that of the study's parameters.
type Variant struct {
	Method   sim.Method
	Strategy sim.Strategy
}

// String gives the form that the option "methods" reads, such as two-level:splitting.
func (v Variant) String() string {
	if v.Strategy == "" {
		return string(v.Method)
	}
	return string(v.Method) + ":" + string(v.Strategy)
}

func staged(method sim.Method) bool { return method == sim.TwoLevel || method == sim.Multilevel }

// defaultVariants is CGMC, and the staged method of p.
func defaultVariants(p sim.Params) []Variant {
	if p.Method == sim.Multilevel {
		return []Variant{{Method: sim.CGMC}, {Method: sim.Multilevel}}
	}
	return []Variant{{Method: sim.CGMC}, {Method: sim.TwoLevel}}
}

// parseVariant reads a method, a method:strategy, or a strategy of two-level.
func parseVariant(text string) (Variant, error) {
	method, strategy, both := strings.Cut(strings.ToLower(text), ":")
	if !both && slices.Contains(choices("strategy"), method) {
		method, strategy = string(sim.TwoLevel), method
	}
	v := Variant{sim.Method(method), sim.Strategy(strategy)}
	return v, v.validate()
}

func (v Variant) validate() error {
	methods, strategies := choices("method"), choices("strategy")
	if slices.Contains(methods, string(v.Method)) &&
		(v.Strategy == "" || staged(v.Method) && slices.Contains(strategies, string(v.Strategy))) {
		return nil
	}
	return fmt.Errorf("%.40q is none of %s; two-level and multilevel may end in :%s",
		v.String(), strings.Join(methods, ", "), strings.Join(strategies, ", :"))
}

func choices(parameter string) []string {
	var values []string
	spec, _ := sim.SpecNamed(parameter)
	for _, option := range spec.Choices {
		values = append(values, option.Value)
	}
	return values
}

// at gives the parameters of the variant with cells of side q. The moves stay
// those of base, so that only the coarsening changes with q.
func (v Variant) at(base sim.Params, q int) sim.Params {
	p := base.Resolved()
	if len(base.Levels) == 0 || base.Levels[0] != q {
		p.Levels = nil
	}
	p.Method, p.Q = v.Method, q
	if v.Strategy != "" {
		p.Strategy = v.Strategy
	}
	return p
}

// An Entrant names one method at one cell side, and the moves that it made.
type Entrant struct {
	Method   sim.Method   `json:"method"`
	Strategy sim.Strategy `json:"strategy,omitempty"`
	Q        int          `json:"q"`
	// Label names the method and strategy for people.
	Label    string       `json:"label"`
	Exact    bool         `json:"exact"`
	Dynamics sim.Dynamics `json:"dynamics"`
	MoveCell int          `json:"move-cell,omitempty"`
}

func entrantOf(p sim.Params) Entrant {
	p = p.Resolved()
	e := Entrant{Method: p.Method, Q: p.Q, Label: string(p.Method), Exact: p.Exact(), Dynamics: p.Dynamics}
	if p.Dynamics == sim.Cell {
		e.MoveCell = p.MoveCell
	}
	switch {
	case p.Method == sim.Metropolis:
		e.Label = "Metropolis again"
	case p.Method == sim.CGMC:
		e.Label = "CGMC"
	case p.Strategy == sim.Approximate:
		e.Label = "approximate " + e.Label
	case p.Strategy == sim.Splitting:
		e.Label += " with splitting"
	case p.CorrectionCutoff > 0:
		e.Label += fmt.Sprintf(" cut off at %d", p.CorrectionCutoff)
	}
	if staged(p.Method) {
		e.Strategy = p.Strategy
	}
	return e
}

// stream picks the entrant's random numbers by its name, so that its result does
// not depend on which others take part.
func (e Entrant) stream() int {
	hash := fnv.New32a()
	fmt.Fprint(hash, e.Method, "/", e.Strategy, "/", e.Q)
	return 1 + int(hash.Sum32()>>2)
}
