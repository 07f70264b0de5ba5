package study

import (
	"cmp"
	"slices"

	"github.com/nanopattern/nanopattern/sim"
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

// sidesInTurn lists the main cell side, and then the others, cheapest first.
func (l Lineup) sidesInTurn() []int {
	others := slices.DeleteFunc(l.sides(), func(q int) bool { return q == l.mainQ() })
	slices.Reverse(others)
	return append([]int{l.mainQ()}, others...)
}

// all lists the reference, then every method by cell side.
func (l Lineup) all() []sim.Params {
	all := []sim.Params{l.reference()}
	for _, q := range l.sides() {
		all = append(all, l.at(q)...)
	}
	return all
}

// validate checks the parameters, each option of the table, and that the cell sides fit the lattice.
func (l Lineup) validate(table optionTable) error {
	if err := cmp.Or(l.Params.Validate(), table.check()); err != nil {
		return err
	}
	for _, q := range l.Qs {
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

const (
	// setupSweeps is roughly the cost of building and measuring a run, and measureSweeps that of measuring alone.
	setupSweeps, measureSweeps = 10, 3
	// analysisBytes is the memory a site that measuring takes.
	analysisBytes = 16
	// roundBytes is the size of one replica's readings in one round.
	roundBytes = 2048
)

func (l Lineup) bytes(runs []sim.Params) int64 {
	var total int64
	for _, p := range runs {
		total += p.Cost().Bytes * int64(l.Replicas)
	}
	return total
}
