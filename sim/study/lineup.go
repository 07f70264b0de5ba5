package study

import (
	"slices"

	"github.com/nanopattern/nanopattern/sim"
)

const (
	maxReplicas = 1000
	maxEntries  = 24 // of a list of methods or cell sides
	maxCount    = 1<<53 - 1
)

// A Lineup says which runs a study sets against Metropolis: each method at each
// cell side, so many times.
type Lineup struct {
	// Params holds the model, the moves and the seed, which all runs share.
	Params   sim.Params
	Methods  []Variant
	Qs       []int
	Replicas int
}

func newLineup(p sim.Params, replicas int) Lineup {
	return Lineup{Params: p, Methods: defaultVariants(p), Qs: []int{p.Resolved().Q}, Replicas: replicas}
}

// mainQ is the cell side that a study turns to first: that of the parameters if it is listed.
func (l Lineup) mainQ() int {
	if q := l.Params.Resolved().Q; slices.Contains(l.Qs, q) {
		return q
	}
	return slices.Max(l.Qs)
}

func (l Lineup) reference() sim.Params {
	return Variant{Method: sim.Metropolis}.at(l.Params, l.mainQ())
}

// at lists the distinct methods at one cell side.
func (l Lineup) at(q int) []sim.Params {
	var all []sim.Params
	for _, v := range l.Methods {
		p := v.at(l.Params, q)
		if !slices.ContainsFunc(all, func(other sim.Params) bool { return entrantOf(other) == entrantOf(p) }) {
			all = append(all, p)
		}
	}
	return all
}

func (l Lineup) sides() []int { return slices.Compact(slices.Sorted(slices.Values(l.Qs))) }

// all lists the reference, then every method by cell side.
func (l Lineup) all() []sim.Params {
	all := []sim.Params{l.reference()}
	for _, q := range l.sides() {
		all = append(all, l.at(q)...)
	}
	return all
}

func (l Lineup) validate(leastReplicas int) error {
	if err := l.Params.Validate(); err != nil {
		return err
	}
	switch {
	case l.Replicas < leastReplicas || l.Replicas > maxReplicas:
		return refuseOption("replicas", "must be from %d to %d, not %d", leastReplicas, maxReplicas, l.Replicas)
	case len(l.Methods) == 0 || len(l.Methods) > maxEntries:
		return refuseOption("methods", "must list from 1 to %d methods, such as cgmc,two-level", maxEntries)
	case len(l.Qs) == 0 || len(l.Qs) > maxEntries:
		return refuseOption("qs", "must list from 1 to %d cell sides, such as 4,8", maxEntries)
	}
	for _, v := range l.Methods {
		if err := v.validate(); err != nil {
			return refuseOption("methods", "must list methods, but %v", err)
		}
	}
	for _, q := range l.Qs {
		if q < 1 {
			return refuseOption("qs", "must list cell sides from 1 up, not %d", q)
		}
		if err := (Variant{Method: sim.CGMC}).at(l.Params, q).Validate(); err != nil {
			return refuseOption("qs", "must list cell sides: %v", err)
		}
	}
	return nil
}

// Work is what a study will take, known before it starts.
type Work struct {
	// Params has the parameters of each sort of run.
	Params []sim.Params
	// Steps is the total over all runs, with building and measuring them counted as steps.
	Steps float64
	// Bytes is the most memory held at once.
	Bytes int64
}

// setupSweeps is roughly the cost of building or measuring a run.
const setupSweeps = 10

func (l Lineup) bytes(runs []sim.Params) int64 {
	var total int64
	for _, p := range runs {
		total += p.Cost().Bytes * int64(l.Replicas)
	}
	return total
}

func (l *Lineup) settings() settings {
	return settings{
		"methods":  listSetting(&l.Methods, parseVariant),
		"qs":       listSetting(&l.Qs, parseWhole[int]),
		"replicas": setting(&l.Replicas, parseWhole[int]),
	}
}
