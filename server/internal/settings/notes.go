package settings

import (
	"errors"
	"fmt"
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
