package settings

import (
	"errors"
	"fmt"
	"math"
	"regexp"
	"slices"
	"strings"

	"github.com/nanopattern/nanopattern/sim"
)

// pointedThousands matches 100.000, which much of the world writes for a hundred thousand.
var pointedThousands = regexp.MustCompile(`^[1-9]\d{0,2}\.\d{3}$`)

// CountNote points out a count whose decimal point may have been meant to set off
// thousands. It is empty for any other text.
func CountNote(name, text string) string {
	if text = strings.TrimSpace(text); !pointedThousands.MatchString(text) {
		return ""
	}
	read, meant := strings.TrimSuffix(strings.TrimRight(text, "0"), "."), strings.Replace(text, ".", "", 1)
	return fmt.Sprintf("%s %s is read as %s, since a point starts the decimals; write %s if you meant thousands", name, text, read, meant)
}

// TableNote points out a table in units so large that nothing interacts, such as metres or joules.
// It is no refusal, since links and states may hold such a table. It is empty for any other potential.
func TableNote(p sim.Params) string {
	if p.Potential != sim.Custom || len(p.Table) == 0 {
		return ""
	}
	if farthest := p.Table[len(p.Table)-1].R; farthest < 1 {
		return fmt.Sprintf("no r of the table reaches one site, so nothing interacts: the largest is %v; "+
			"r is in sites, so divide it by their spacing", farthest)
	}
	var strongest float64
	for _, point := range p.Table {
		strongest = max(strongest, math.Abs(point.J))
	}
	if beta, _ := sim.SpecNamed("beta"); strongest > 0 && strongest*beta.Max < 1 {
		return fmt.Sprintf("the table's J is too weak to matter at any beta: the strongest is %v; "+
			"if it is in joules, divide it by kT and set beta to 1", strongest)
	}
	return ""
}

// note looks at the whole numbers among the values that were not refused.
func (r *Report) note(specs []sim.Spec, values Values) {
	for _, spec := range specs {
		if note := CountNote(spec.Name, values[spec.Name]); note != "" && spec.Kind == sim.Integer && !r.refuses(spec.Name) {
			r.Notes = append(r.Notes, note)
		}
	}
}

func (r *Report) refuses(name string) bool {
	return slices.ContainsFunc(r.Refusals, func(err error) bool { return nameOf(err) == name })
}

// nameOf is the value at fault, or "".
func nameOf(err error) string {
	if fault, ok := errors.AsType[*sim.ParamError](err); ok {
		return fault.Name
	}
	return ""
}
