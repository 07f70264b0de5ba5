package wording

import (
	"fmt"
	"math"
	"strings"

	"github.com/nanopattern/nanopattern/sim"
	"github.com/nanopattern/nanopattern/sim/measure"
)

// A Subject is the observable that a sentence is about.
type Subject struct {
	// Name is its key, and Label its name for people.
	Name, Label string
	// Pattern is what Metropolis shows.
	Pattern measure.Pattern
}

// words gives what the observable describes, and the adjectives for too little and too much of it.
func (s Subject) words() (noun, less, more string) {
	switch {
	case s.Name == measure.DiscDiameter && s.Pattern == measure.InvertedDiscs:
		return "the holes", "small", "large"
	case s.Name == measure.DiscDiameter:
		return "the discs", "small", "large"
	case s.Name == measure.Wavelength && s.Pattern == measure.Stripes:
		return "the stripes", "narrow", "wide"
	case s.Name == measure.Wavelength:
		return "the wavelength", "short", "long"
	}
	return "the " + s.Label, "low", "high"
}

// Kind is how a method compares with Metropolis on one observable.
type Kind int

// The kinds of finding.
const (
	NoFigure  Kind = iota // one of the two cannot measure it
	Biased                // an approximate method differs
	Lagging               // an exact method differs
	Chance                // Metropolis differs from itself
	Identical             // the figures are equal, with no scatter
	Within                // the whole interval is within Bound
	Undecided             // the interval is too wide to tell
)

// The readings of a verdict that are not its own name.
const (
	Agrees = "agrees"
	Lags   = "not converged"
)

// A Finding is how one method stands on the subject.
type Finding struct {
	Kind Kind
	// Method is its label. Q is its cell side, or 0 if it has none.
	Method  string
	Q       int
	Pattern measure.Pattern
	// Gap and Stderr are shares of Metropolis's value if Relative, as Bound always is.
	Gap, Stderr, Bound float64
	Relative           bool
	// Unsettled reports that two rates of cooling are not known to agree on it.
	Unsettled bool
}

// QuenchQuestion is the question that a quench answers.
const QuenchQuestion = "What would I see after this many steps with these moves?"

// Quench is one sentence on the findings at one cell side, after so many steps. With none, it is empty.
func Quench(p sim.Params, steps int64, s Subject, findings []Finding) string {
	if len(findings) == 0 {
		return ""
	}
	return sentence(fmt.Sprintf("After %s of %s moves, %s", sweeps(float64(steps)/float64(max(p.Sites(), 1))), p.Dynamics, clauses(s, findings)))
}

func clauses(s Subject, findings []Finding) string {
	parts := make([]string, len(findings))
	for i, f := range findings {
		method := f.Method
		if i == 0 && f.Q > 0 {
			method += fmt.Sprintf(" at q=%d", f.Q)
		}
		parts[i] = method + " " + f.predicate(s, i == 0)
	}
	return strings.Join(parts, "; ")
}

// predicate says how a method stands on the subject, which the first clause must name.
func (f Finding) predicate(s Subject, first bool) string {
	noun, less, size := s.words()
	if f.Gap < 0 {
		size = less
	}
	figure, amount := "the "+s.Label, fmt.Sprintf("%.2g ± %.1g", math.Abs(f.Gap), f.Stderr)
	if f.Relative {
		amount = percentPair(math.Abs(f.Gap), f.Stderr)
	}
	switch {
	case f.Kind == NoFigure:
		return fmt.Sprintf("gives no figure for %s (its pattern is %s)", noun, f.Pattern)
	case f.Kind == Biased:
		return fmt.Sprintf("makes %s %s too %s", noun, amount, size)
	case f.Kind == Lagging:
		return fmt.Sprintf("is exact but has not converged, leaving %s %s too %s", noun, amount, size)
	case f.Kind == Chance:
		return fmt.Sprintf("differs by %s in %s, as chance has it one time in twenty", amount, figure)
	case f.Kind == Identical:
		return "matches Metropolis in " + figure
	case f.Kind == Within && first:
		return fmt.Sprintf("is within %s of Metropolis in %s", percentAbove(f.Bound), figure)
	case f.Kind == Within:
		return fmt.Sprintf("is within %s of Metropolis", percentAbove(f.Bound))
	case first:
		return fmt.Sprintf("is undecided on %s (off by %s), which needs more replicas", figure, amount)
	}
	return fmt.Sprintf("is undecided (off by %s)", amount)
}

// NotConverged is the note on exact methods that differ from Metropolis.
func NotConverged(methods []string) string {
	return "Where Metropolis differs from " + inWords(methods) + ", the runs have not converged " +
		"(or, one time in twenty, it is chance). Exact methods reach the same equilibrium at different paces, with no coarsening error."
}

// Drifting is the note on methods whose energy was still changing.
func Drifting(methods []string) string {
	return "The energy still drifts for " + inWords(methods) + ": these figures hold for this many steps and these moves, not for equilibrium."
}
