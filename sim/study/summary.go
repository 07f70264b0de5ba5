package study

import (
	"fmt"
	"math"
	"slices"
	"strings"

	"github.com/nanopattern/nanopattern/sim"
	"github.com/nanopattern/nanopattern/sim/measure"
)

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
		notes = append(notes, "Where Metropolis differs from "+inWords(lagging)+", the runs have not converged "+
			"(or, one time in twenty, it is chance). Exact methods reach the same equilibrium at different paces, with no coarsening error.")
	}
	if len(drifting) > 0 {
		notes = append(notes, "The energy still drifts for "+inWords(drifting)+
			": these figures hold for this many steps and these moves, not for equilibrium.")
	}
	return notes
}
