package study

import (
	"fmt"
	"hash/fnv"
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
func parseVariant(spec sim.Spec, text string) (Variant, error) {
	method, strategy, both := strings.Cut(text, ":")
	v := Variant{choose("method", method).Method, choose("strategy", strategy).Strategy}
	if alone := choose("strategy", text).Strategy; alone != "" {
		return Variant{sim.TwoLevel, alone}, nil
	}
	if v.Method == "" || both && (v.Strategy == "" || !staged(v.Method)) {
		return v, refuseOption(spec.Name, "must list methods, but %.40q is none of %s; two-level and multilevel may end in :%s",
			text, strings.Join(choices("method"), ", "), strings.Join(choices("strategy"), ", :"))
	}
	return v, nil
}

// choose reads one parameter, and gives the zero Params if it is refused.
func choose(parameter, text string) sim.Params {
	p, err := sim.Default().With(map[string]string{parameter: text})
	if err != nil {
		return sim.Params{}
	}
	return p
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
	// Key is the same for one method and strategy at every cell side. It is the
	// [Variant] as text, or "reference" for the runs that the others are set against.
	Key string `json:"key"`
	// Label, Title and Description are for people, as in [sim.MethodNames].
	Label       string `json:"label"`
	Title       string `json:"title"`
	Description string `json:"description"`

	Exact    bool         `json:"exact"`
	Dynamics sim.Dynamics `json:"dynamics"`
	MoveCell int          `json:"move-cell,omitempty"`
}

func entrantOf(p sim.Params) Entrant {
	e := referenceOf(p)
	if p.Method == sim.Metropolis {
		again := strings.NewReplacer(e.Label, e.Label+" again")
		e.Label, e.Title, e.Description = again.Replace(e.Label), again.Replace(e.Title), again.Replace(e.Description)
	}
	if staged(p.Method) {
		e.Strategy = p.Strategy
	}
	e.Key = e.variant().String()
	return e
}

func referenceOf(p sim.Params) Entrant {
	p = p.Resolved()
	names := p.MethodNames()
	e := Entrant{
		Method: p.Method, Q: p.Q, Exact: p.Exact(), Dynamics: p.Dynamics,
		Key: "reference", Label: names.Label, Title: names.Title, Description: names.Description,
	}
	if p.Dynamics == sim.Cell {
		e.MoveCell = p.MoveCell
	}
	return e
}

// variant stands in for Key within this package, since a result that was saved as JSON may have none.
func (e Entrant) variant() Variant { return Variant{e.Method, e.Strategy} }

// stream picks the entrant's random numbers by its name, so that its result does
// not depend on which others take part.
func (e Entrant) stream() int {
	hash := fnv.New32a()
	fmt.Fprint(hash, e.Method, "/", e.Strategy, "/", e.Q)
	return 1 + int(hash.Sum32()>>2)
}
