package study

import (
	"cmp"
	"fmt"
	"math"
	"slices"
	"strconv"
	"strings"

	"github.com/nanopattern/nanopattern/sim"
	"github.com/nanopattern/nanopattern/sim/measure"
)

// A Limit says how coarse one method may be for one observable.
type Limit struct {
	Label      string `json:"label"`
	Observable string `json:"observable"`
	// LargestQ is the largest side tried up to which every error is within the
	// tolerance, or nil if that of the smallest is not.
	LargestQ *int `json:"largest_q"`
	// Certain reports that the errors' whole 95% intervals are within it too.
	Certain  bool   `json:"certain"`
	Sentence string `json:"sentence"`
}

// Judged returns the comparison with the verdicts, limits and sentences of
// another tolerance. It runs nothing, and needs the value that [Compare] gave.
func (c Comparison) Judged(tolerance float64) Comparison {
	c.Tolerance, c.Rows = tolerance, slices.Clone(c.Rows)
	var labels []string
	for i, row := range c.Rows {
		c.Rows[i].Observables = make(map[string]Observable, len(row.Observables))
		for name, o := range row.Observables {
			c.Rows[i].Observables[name] = o.judged(row.Entrant, tolerance)
		}
		if !slices.Contains(labels, row.Label) {
			labels = append(labels, row.Label)
		}
	}
	c.Headline = c.headline()
	c.Summary, c.Notes, c.Limits = c.summary(), c.notes(), nil
	for _, quantity := range Quantities() {
		for _, label := range labels {
			if limit, measured := c.limit(label, quantity); measured {
				c.Limits = append(c.Limits, limit)
			}
		}
	}
	return c
}

// headline picks the observable that says most about what Metropolis shows.
func (c Comparison) headline() string {
	name := Wavelength
	switch pattern := c.Reference.Pattern; {
	case pattern == measure.DiscPattern || pattern == measure.InvertedDiscs:
		name = DiscDiameter
	case c.Params.Dynamics == sim.Flip && pattern != measure.Stripes:
		return Coverage
	case pattern == "" || pattern == measure.Disordered || pattern == measure.Separated:
		return CoarseEnergy
	}
	for _, row := range c.Rows {
		if row.Q == c.Q && row.Observables[name].Stderr != nil {
			return name
		}
	}
	return CoarseEnergy
}

func (c Comparison) summary() string {
	var clauses []string
	for _, row := range c.Rows {
		if row.Q != c.Q {
			continue
		}
		subject := row.Label
		if len(clauses) == 0 && row.Method != sim.Metropolis {
			subject += fmt.Sprintf(" at q=%d", row.Q)
		}
		clauses = append(clauses, subject+" "+c.predicate(row, len(clauses) == 0))
	}
	return sentence(strings.Join(clauses, "; "))
}

// predicate says how a row stands on the headline observable, which the first clause must name.
func (c Comparison) predicate(row Row, first bool) string {
	o := row.Observables[c.Headline]
	noun, less, more := c.wording()
	if o.Stderr == nil {
		return fmt.Sprintf("gives no figure for %s (its pattern is %s)", noun, row.Pattern)
	}
	gap, size := *o.Value-*o.Reference, more
	if gap < 0 {
		size = less
	}
	figure := "the " + QuantityNamed(c.Headline).Label
	amount := fmt.Sprintf("%.2g ± %.1g", math.Abs(gap), *o.Stderr)
	if o.Error != nil {
		amount = percentPair(math.Abs(*o.Error), *o.ErrorStderr)
	}
	switch {
	case o.Cause == Coarsening:
		return fmt.Sprintf("makes %s %s too %s", noun, amount, size)
	case o.Cause == NotConverged:
		return fmt.Sprintf("is exact but has not converged, leaving %s %s too %s", noun, amount, size)
	case o.Cause == Chance:
		return fmt.Sprintf("differs by %s in %s, as chance has it one time in twenty", amount, figure)
	case o.worst <= roundingError*o.scale:
		return "matches Metropolis in " + figure
	case o.Verdict == measure.WithinNoise:
		within := fmt.Sprintf("is within %s of Metropolis", percentAbove(o.worst/o.scale))
		if first {
			within += " in " + figure
		}
		return within
	}
	if first {
		return fmt.Sprintf("is undecided on %s (off by %s), which needs more replicas", figure, amount)
	}
	return fmt.Sprintf("is undecided (off by %s)", amount)
}

func (c Comparison) wording() (noun, less, more string) {
	switch {
	case c.Headline == DiscDiameter && c.Reference.Pattern == measure.InvertedDiscs:
		return "the holes", "small", "large"
	case c.Headline == DiscDiameter:
		return "the discs", "small", "large"
	case c.Headline == Wavelength && c.Reference.Pattern == measure.Stripes:
		return "the stripes", "narrow", "wide"
	case c.Headline == Wavelength:
		return "the wavelength", "short", "long"
	case c.Headline == Coverage:
		return "the coverage", "low", "high"
	}
	return "the coarse energy", "low", "high"
}

func (c Comparison) notes() []string {
	notes := []string{}
	var lagging, drifting []string
	if c.Reference.Drifting {
		drifting = append(drifting, c.Reference.Label)
	}
	for _, row := range c.Rows {
		for _, o := range row.Observables {
			if o.Cause == NotConverged && !slices.Contains(lagging, row.Label) {
				lagging = append(lagging, row.Label)
			}
		}
		if row.Drifting && !slices.Contains(drifting, row.Label) {
			drifting = append(drifting, row.Label)
		}
	}
	if len(lagging) > 0 {
		notes = append(notes, "Where "+inWords(lagging)+" and Metropolis differ, the runs have not converged "+
			"(or, one time in twenty, it is chance). Exact methods reach the same equilibrium at different paces, with no coarsening error.")
	}
	if len(drifting) > 0 {
		notes = append(notes, "The energy still drifts for "+inWords(drifting)+
			": these figures hold for this many steps and these moves, not for equilibrium.")
	}
	return notes
}

func (c Comparison) limit(label string, quantity Quantity) (limit Limit, measured bool) {
	limit = Limit{Label: label, Observable: quantity.Name, Certain: true}
	var outside *Row
	for _, row := range c.Rows {
		o, present := row.Observables[quantity.Name]
		if row.Label != label {
			continue
		}
		measured = measured || present
		allowed := c.Tolerance * o.scale
		if o.Stderr == nil || math.Abs(*o.Value-*o.Reference) > allowed {
			outside = cmp.Or(outside, &row)
		} else if outside == nil {
			limit.LargestQ, limit.Certain = new(row.Q), limit.Certain && o.worst <= allowed
		}
	}
	tolerance := strconv.FormatFloat(100*c.Tolerance, 'g', 4, 64) + "%"
	text := fmt.Sprintf("%s keeps the %s within %s", label, quantity.Label, tolerance)
	switch {
	case limit.LargestQ == nil:
		limit.Certain = false
		text = fmt.Sprintf("%s is not within %s on the %s at q=%d, the smallest tried", label, tolerance, quantity.Label, outside.Q)
	case outside == nil:
		text += fmt.Sprintf(" up to q=%d, the largest tried", *limit.LargestQ)
	default:
		text += fmt.Sprintf(" up to q=%d", *limit.LargestQ)
	}
	if limit.LargestQ != nil && !limit.Certain {
		text += ", though its error bars reach further"
	}
	if outside != nil {
		switch o := outside.Observables[quantity.Name]; {
		case o.Cause == NotConverged:
			text += fmt.Sprintf("; at q=%d it is exact but has not converged", outside.Q)
		case o.Stderr == nil:
			text += fmt.Sprintf("; at q=%d there is no figure to compare", outside.Q)
		case o.Cause != Coarsening:
			text += fmt.Sprintf("; the error at q=%d may be noise", outside.Q)
		}
	}
	limit.Sentence = sentence(text)
	return limit, measured
}

func sentence(text string) string {
	if text == "" {
		return ""
	}
	return strings.ToUpper(text[:1]) + text[1:] + "."
}

func inWords(names []string) string {
	last := len(names) - 1
	if last == 0 {
		return names[0]
	}
	return strings.Join(names[:last], ", ") + " and " + names[last]
}

// decimalsFor is how many decimals show the first digit of a percentage.
func decimalsFor(percent float64) int {
	if percent <= 0 {
		return 1
	}
	return int(min(max(-math.Floor(math.Log10(percent/0.95)), 0), 6))
}

// percentPair rounds a share and its standard error to the latter's first digit.
func percentPair(share, stderr float64) string {
	decimals := decimalsFor(100 * stderr)
	return fmt.Sprintf("%.*f%% ± %.*f%%", decimals, 100*share, decimals, 100*stderr)
}

// percentAbove rounds a bound upwards.
func percentAbove(share float64) string {
	decimals := decimalsFor(100 * share)
	unit := math.Pow10(-decimals)
	return fmt.Sprintf("%.*f%%", decimals, math.Ceil(100*share/unit)*unit)
}
