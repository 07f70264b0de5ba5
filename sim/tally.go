package sim

import "slices"

// Tally counts what became of a run's proposals.
type Tally struct {
	// Steps counts all proposals, and Applied those that altered the lattice.
	Steps, Applied int64
	// Operations counts the terms summed for energy changes when Energy is [Direct].
	Operations int64
	// Stages runs from coarse to fine.
	Stages []StageTally
}

// StageTally counts the proposals that reached a stage and those that passed.
// Swaps of like sites reach none.
type StageTally struct {
	// Cell is the stage's cell side; 1 is the fine lattice.
	Cell            int
	Reached, Passed int64
}

// Tally counts from the last change to the lattice, or to a parameter other
// than beta, field and seed.
func (r *Run) Tally() Tally {
	t := Tally{Steps: r.steps - r.tallyStart, Applied: r.sampler.applied}
	for _, s := range r.sampler.stages {
		t.Operations += s.field.Operations()
		t.Stages = append(t.Stages, StageTally{Cell: s.side, Reached: s.reached, Passed: s.passed})
	}
	return t
}

// Since returns the counts after an earlier tally of the same run. If counting
// has plainly started again in between, that is all of t.
func (t Tally) Since(earlier Tally) Tally {
	if len(t.Stages) != len(earlier.Stages) || t.Steps < earlier.Steps || t.Applied < earlier.Applied {
		return t
	}
	since := Tally{t.Steps - earlier.Steps, t.Applied - earlier.Applied, t.Operations - earlier.Operations, slices.Clone(t.Stages)}
	for i, before := range earlier.Stages {
		s := &since.Stages[i]
		s.Reached, s.Passed = s.Reached-before.Reached, s.Passed-before.Passed
		if s.Cell != before.Cell || s.Passed < 0 || s.Reached < s.Passed {
			return t
		}
	}
	return since
}
