package wording

import (
	"fmt"
	"math"
	"slices"
	"strings"

	"github.com/nanopattern/nanopattern/sim/measure"
)

// AnnealedQuestion is the question that an annealed study answers.
const AnnealedQuestion = "How wrong is the coarse model itself?"

// Cooling names the lengths of an annealed study's coolings, in sweeps.
func Cooling(lengths []float64) string {
	figures := make([]string, len(lengths))
	for i, length := range lengths {
		figures[i] = sweepsFigure(length)
	}
	return "cooled over " + counted(inWords(figures), "sweep")
}

// Annealed is what an annealed study has found so far at its main cell side.
type Annealed struct {
	Subject         Subject
	Beta, Tolerance float64
	// Sweeps is the length of the slowest cooling so far. Complete reports that no other follows.
	Sweeps   float64
	Complete bool
	Methods  []AnnealedMethod
	// Exact has the labels of the methods that were not run.
	Exact []string
}

// An AnnealedMethod is how one approximate method stands.
type AnnealedMethod struct {
	Finding
	Loss, LossStderr float64
	LossSettled      bool
	FailsFrom        *float64
	// Clear reports that the method is known to be right just below FailsFrom, or with none at the final β.
	Clear bool
}

// Summary gives the error on the subject, says whether it has settled, and gives the information loss.
func (a Annealed) Summary() string {
	if len(a.Methods) == 0 {
		return a.exactNote()
	}
	findings := make([]Finding, len(a.Methods))
	for i, m := range a.Methods {
		findings[i] = m.Finding
	}
	found := clauses(a.Subject, findings)
	switch {
	case !a.Complete:
		found = fmt.Sprintf("Cooled over %s so far, %s.", sweeps(a.Sweeps), found)
	case slices.ContainsFunc(findings, func(f Finding) bool { return f.Unsettled && f.Kind != NoFigure }):
		found = fmt.Sprintf("%s Cooled over %s, %s.", a.Subject.unsettled(), sweeps(a.Sweeps), found)
	default:
		found = fmt.Sprintf("Cooled slowly, %s.", found)
	}
	return found + " " + a.losses()
}

func (s Subject) unsettled() string {
	noun, _, _ := s.words()
	lacks := " has no settled value"
	switch {
	case s.Name == measure.DiscDiameter:
		lacks = " have no settled size"
	case s.Name == measure.Wavelength && s.Pattern == measure.Stripes:
		lacks = " have no settled width"
	}
	return sentence(noun + lacks + ": it changes with the rate of cooling")
}

func (a Annealed) losses() string {
	parts := make([]string, len(a.Methods))
	for i, m := range a.Methods {
		if parts[i] = figurePair(m.Loss, m.LossStderr); i == 0 {
			parts[i] += " nats a site"
		}
		if len(parts) > 1 {
			parts[i] += " for " + m.Method
		}
		if a.Complete && !m.LossSettled {
			parts[i] += " (not settled)"
		}
	}
	return "The information loss is " + inWords(parts) + "."
}

// Onset says at which β each method starts to fail.
func (a Annealed) Onset() string {
	if !a.Complete {
		return ""
	}
	parts := make([]string, len(a.Methods))
	for i, m := range a.Methods {
		switch parts[i] = fmt.Sprintf("%s at q=%d ", m.Method, m.Q); {
		case m.FailsFrom != nil && m.Clear:
			parts[i] += fmt.Sprintf("starts to fail near β = %.2g", *m.FailsFrom)
		case m.FailsFrom != nil:
			parts[i] += fmt.Sprintf("fails at β = %.2g, and the error bars cannot tell whether it does sooner", *m.FailsFrom)
		case m.Clear:
			parts[i] += fmt.Sprintf("keeps the %s within %s up to β = %.3g", a.Subject.Label, percent(a.Tolerance), a.Beta)
		default:
			parts[i] += fmt.Sprintf("is not shown to fail up to β = %.3g, but its error bars reach beyond %s", a.Beta, percent(a.Tolerance))
		}
	}
	return sentence(strings.Join(parts, "; "))
}

// Notes says why the exact methods have no row, unless the summary does.
func (a Annealed) Notes() []string {
	if len(a.Methods) == 0 || len(a.Exact) == 0 {
		return []string{}
	}
	return []string{a.exactNote()}
}

func (a Annealed) exactNote() string {
	switch len(a.Exact) {
	case 0:
		return ""
	case 1:
		return sentence(a.Exact[0] + " is exact, so it has no error of its own and is not run here; the quench shows its pace")
	}
	return sentence(inWords(a.Exact) + " are exact, so they have no error of their own and are not run here; the quench shows their pace")
}

// figurePair rounds a value and its standard error to the latter's first digit.
func figurePair(value, stderr float64) string {
	decimals := decimalsFor(stderr)
	if math.Abs(value) < math.Pow10(-decimals)/2 {
		value = 0 // not −0.00
	}
	return fmt.Sprintf("%.*f ± %.*f", decimals, value, decimals, stderr)
}
