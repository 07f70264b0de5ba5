package sim

import (
	"cmp"
	"fmt"
	"slices"
	"strings"
)

// Kind is the sort of value that a parameter takes.
type Kind string

// The kinds of parameter.
const (
	Real    Kind = "real"
	Integer Kind = "integer"
	Choice  Kind = "choice"
	List    Kind = "list"
)

// Spec describes one parameter. Flags, links, validation, the page's controls
// and the reference page are all made from it.
type Spec struct {
	// Name serves as flag, URL query and JSON key.
	Name string
	// Symbol, which may be empty, Label and Help are for people.
	Symbol, Label, Help string
	Kind                Kind
	// Default is the value as text.
	Default string
	// Min and Max bound a number, or each number of a list.
	Min, Max float64
	// Auto, unless empty, says what the value "auto" stands for.
	Auto    string
	Choices []Option
	// Slider, unless nil, is the useful part of the range.
	Slider *Slider
	// When limits the parameter to runs in which each parameter named here has
	// one of the values listed. Other runs ignore it.
	When map[string][]string

	bind func(p *Params) value
	// aliases maps other names that people use to the values of Choices.
	aliases map[string]string
}

// Option is one value of a [Choice].
type Option struct{ Value, Label, Help string }

// Slider is the range and step of a slider.
type Slider struct{ Min, Max, Step float64 }

// Specs describes every parameter.
func Specs() []Spec { return parameterTable() }

// SpecNamed describes one parameter, if there is one of that name.
func SpecNamed(name string) (Spec, bool) { return findSpec(Specs(), name) }

// Applies reports whether the parameter has a meaning in a run with p.
func (s Spec) Applies(p Params) bool {
	for name, values := range s.When {
		// A study's option may depend on another option, of which p knows nothing.
		if other, isParameter := findSpec(specs, name); isParameter && !slices.Contains(values, other.bind(&p).String()) {
			return false
		}
	}
	return true
}

// Allowed says in words which values the parameter takes.
func (s Spec) Allowed() string {
	bounds := fmt.Sprintf("from %s to %s", formatNumber(s.Min), formatNumber(s.Max))
	var allowed string
	switch {
	case s.Kind == Real:
		allowed = "a number " + bounds
	case s.Name == "size" && s.Max > maxSize2D:
		allowed = fmt.Sprintf("a whole number from %s to %d, or to %s for a ring", formatNumber(s.Min), maxSize2D, formatNumber(s.Max))
	case s.Kind == Integer:
		allowed = "a whole number " + bounds
	case s.Kind == Choice:
		allowed = "one of " + strings.Join(s.choiceValues(), ", ")
	case s.Name == "table":
		allowed = fmt.Sprintf("up to %d pairs r:J by increasing r, such as 1:0.5,2:0.1,6:-0.02", maxTablePoints)
	default:
		allowed = "whole numbers " + bounds + " separated by commas, such as 8,4,2"
	}
	if s.Auto != "" {
		allowed += ", or auto"
	}
	return allowed
}

func (s Spec) choiceValues() []string {
	values := make([]string, len(s.Choices))
	for i, option := range s.Choices {
		values[i] = option.Value
	}
	return values
}

// choiceFor returns the value that text names, by itself, its label or an alias. Other text comes back as it is.
func (s Spec) choiceFor(text string) string {
	for _, option := range s.Choices {
		if sameWord(text, option.Value) || sameWord(text, option.Label) {
			return option.Value
		}
	}
	return cmp.Or(s.aliases[text], text)
}

// sameWord ignores letter case, and how the parts of a word are joined: two-level, "Two level", two_level.
func sameWord(typed, word string) bool {
	parts := func(text string) []string {
		return strings.FieldsFunc(text, func(r rune) bool { return r == '-' || r == '_' || r == ' ' })
	}
	// A leading hyphen is a minus sign.
	return !strings.HasPrefix(typed, "-") && strings.EqualFold(strings.Join(parts(typed), ""), strings.Join(parts(word), ""))
}

func findSpec(specs []Spec, name string) (Spec, bool) {
	i := slices.IndexFunc(specs, func(s Spec) bool { return s.Name == name })
	if i < 0 {
		return Spec{}, false
	}
	return specs[i], true
}
