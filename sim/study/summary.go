package study

import (
	"slices"

	"github.com/nanopattern/nanopattern/sim"
	"github.com/nanopattern/nanopattern/sim/internal/wording"
	"github.com/nanopattern/nanopattern/sim/measure"
)

// Judged returns the comparison with the verdicts, limits and sentences of
// another tolerance. It runs nothing, and works as well on a comparison read from JSON.
func (c Comparison) Judged(tolerance float64) Comparison {
	t := newTable(c.Params, c.Q, c.Reference, c.Rows, tolerance)
	c.Tolerance, c.Rows, c.Headline, c.Limits = tolerance, t.rows, t.headline(), t.limits()
	c.Summary, c.Notes = wording.Quench(c.Params, c.Reference.Steps, t.subject(), t.findings()), t.paceNotes()
	if c.Annealed != nil {
		c.Annealed = c.Annealed.judged(c.Params, c.Q, tolerance)
	}
	return c
}

// A table is rows that have been judged for one tolerance.
type table struct {
	params    sim.Params
	q         int // the main cell side
	reference Outcome
	rows      []Row
	tolerance float64
}

// newTable judges a copy of rows.
func newTable(p sim.Params, q int, reference Outcome, rows []Row, tolerance float64) table {
	t := table{p, q, reference, slices.Clone(rows), tolerance}
	for i, row := range rows {
		t.rows[i].Observables = judgeAll(row.Observables, row.Entrant, tolerance)
	}
	return t
}

func judgeAll(observables map[string]Observable, e Entrant, tolerance float64) map[string]Observable {
	judged := make(map[string]Observable, len(observables))
	for name, o := range observables {
		judged[name] = o.judged(e, tolerance)
	}
	return judged
}

// headline picks the observable that says most about what Metropolis shows.
func (t table) headline() string {
	name := Wavelength
	switch pattern := t.reference.Pattern; {
	case pattern == measure.DiscPattern || pattern == measure.InvertedDiscs:
		name = DiscDiameter
	case t.params.Dynamics == sim.Flip && pattern != measure.Stripes:
		return Coverage
	case pattern == "" || pattern == measure.Disordered || pattern == measure.Separated:
		return CoarseEnergy
	}
	for _, row := range t.rows {
		if row.Q == t.q && row.Observables[name].measured() {
			return name
		}
	}
	return CoarseEnergy
}

func (t table) subject() wording.Subject {
	name := t.headline()
	return wording.Subject{Name: name, Label: QuantityNamed(name).Label, Pattern: t.reference.Pattern}
}

// findings are those on the headline observable, at the main cell side.
func (t table) findings() (findings []wording.Finding) {
	for _, row := range t.rows {
		if row.Q != t.q {
			continue
		}
		f := row.finding(t.headline())
		if row.Method == sim.Metropolis {
			f.Q = 0
		}
		findings = append(findings, f)
	}
	return findings
}

// paceNotes names the methods that lag behind Metropolis, and those that still drift.
func (t table) paceNotes() []string {
	var lagging, drifting []string
	if t.reference.Drifting {
		drifting = append(drifting, t.reference.Label)
	}
	for _, row := range t.rows {
		for _, o := range row.Observables {
			if o.Cause == NotConverged && !o.agrees() && !slices.Contains(lagging, row.Label) {
				lagging = append(lagging, row.Label)
			}
		}
		if row.Drifting && !slices.Contains(drifting, row.Label) {
			drifting = append(drifting, row.Label)
		}
	}
	notes := []string{}
	if len(lagging) > 0 {
		notes = append(notes, wording.NotConverged(lagging))
	}
	if len(drifting) > 0 {
		notes = append(notes, wording.Drifting(drifting))
	}
	return notes
}
