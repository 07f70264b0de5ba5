// Package results turns the results of studies into CSV tables and figures.
package results

import (
	"encoding/csv"
	"fmt"
	"slices"
	"strings"

	"github.com/nanopattern/nanopattern/sim/study"
)

// A table builds CSV text. No cell holds a user's own words.
type table struct{ rows [][]string }

func newTable(columns string) *table {
	return &table{[][]string{strings.Split("method,strategy,q,exact,dynamics,move-cell,replicas,seed,"+columns, ",")}}
}

func (t *table) add(e study.Entrant, replicas int, seed uint64, cells ...any) {
	var moveCell any = e.MoveCell
	if e.MoveCell == 0 {
		moveCell = ""
	}
	var row []string
	for _, cell := range slices.Concat([]any{e.Method, e.Strategy, e.Q, e.Exact, e.Dynamics, moveCell, replicas, seed}, cells) {
		switch optional := cell.(type) {
		case *float64:
			cell = orEmpty(optional)
		case *bool:
			cell = orEmpty(optional)
		}
		row = append(row, fmt.Sprint(cell))
	}
	t.rows = append(t.rows, row)
}

func orEmpty[T any](value *T) any {
	if value == nil {
		return ""
	}
	return *value
}

func (t *table) String() string {
	var text strings.Builder
	_ = csv.NewWriter(&text).WriteAll(t.rows) // a Builder never fails
	return text.String()
}

// VerdictsCSV has a row for each observable of each method.
func VerdictsCSV(c study.Comparison) string {
	t := newTable("steps,observable,value,reference,stderr,half_width,error,error_stderr,tolerance,verdict,cause," +
		"drifting,ns_per_step,relative_cost,epsilon,information_loss")
	for _, row := range c.Rows {
		grid := gridOf(c, row.Q)
		for _, quantity := range study.Quantities() {
			if o, measured := row.Observables[quantity.Name]; measured {
				t.add(row.Entrant, c.Replicas, c.Params.Seed, row.Steps, quantity.Name,
					o.Value, o.Reference, o.Stderr, o.HalfWidth, o.Error, o.ErrorStderr, c.Tolerance, o.Verdict, o.Cause,
					row.Drifting, row.Cost.Nanoseconds, row.Cost.Relative, grid.Epsilon, grid.InformationLoss)
			}
		}
	}
	return t.String()
}

// gridOf finds what theory says of one of the comparison's cell sides.
func gridOf(c study.Comparison, q int) study.Grid {
	return c.Why.Grids[slices.IndexFunc(c.Why.Grids, func(g study.Grid) bool { return g.Q == q })]
}

// CurvesCSV has a row for each point of the histogram and of S(k) of each method.
func CurvesCSV(c study.Comparison) string {
	t := newTable("steps,curve,x,value,stderr,reference,reference_stderr")
	for _, row := range c.Rows {
		for _, name := range []string{study.Histogram, study.StructureFactor} {
			curve := row.Curves[name]
			for i, x := range curve.X {
				t.add(row.Entrant, c.Replicas, c.Params.Seed, row.Steps, name,
					x, curve.Value[i], curve.Stderr[i], curve.Reference[i], curve.ReferenceStderr[i])
			}
		}
	}
	return t.String()
}

// AnnealedCSV has a row for the information loss and each observable of each method, at each
// β of the slowest cooling, and at the final β of the quicker ones. settled is given for the final result.
func AnnealedCSV(c study.Comparison) string {
	t := newTable("anneal_sweeps,beta,final,observable,value,reference,stderr,half_width,error,error_stderr,tolerance,verdict,settled")
	for _, row := range c.Annealed.Rows {
		slowest := len(row.ByLength) - 1
		points := slices.Concat(row.ByLength[:slowest], row.ByBeta[:max(len(row.ByBeta)-1, 0)], row.ByLength[slowest:])
		for i, p := range points {
			final := i == len(points)-1
			if final {
				p.InformationLoss, p.Observables = row.InformationLoss, row.Observables
			}
			loss := p.InformationLoss
			t.add(row.Entrant, c.Replicas, c.Params.Seed, p.Sweeps, p.Beta, final, "information_loss",
				loss.Value, 0, loss.Stderr, loss.HalfWidth, "", "", c.Tolerance, "", loss.Settled)
			for _, quantity := range study.Quantities() {
				if o, measured := p.Observables[quantity.Name]; measured {
					t.add(row.Entrant, c.Replicas, c.Params.Seed, p.Sweeps, p.Beta, final, quantity.Name,
						o.Value, o.Reference, o.Stderr, o.HalfWidth, o.Error, o.ErrorStderr, c.Tolerance, o.Verdict, o.Settled)
				}
			}
		}
	}
	return t.String()
}

// ComparisonFiles gives the tables of the schedules that have begun, by file name.
func ComparisonFiles(c study.Comparison) map[string]string {
	files := map[string]string{}
	if len(c.Rows) > 0 {
		files["compare.csv"], files["compare-curves.csv"] = VerdictsCSV(c), CurvesCSV(c)
	}
	if c.Annealed != nil {
		files["compare-annealed.csv"] = AnnealedCSV(c)
	}
	return files
}

// LoopsCSV has a row for each field of each branch of each method.
func LoopsCSV(l study.Loops) string {
	t := newTable("reference,sweeps,branch,field,coverage,stderr,acceptance,fine_acceptance,distance,relative_cost")
	for i, loop := range AllLoops(l) {
		for direction, b := range []study.Branch{loop.Up, loop.Down} {
			for j, field := range b.Field {
				stderr := &b.Stderr[j]
				if l.Replicas == 1 {
					stderr = nil
				}
				t.add(loop.Entrant, l.Replicas, l.Params.Seed, i == 0, l.Sweeps, []string{"up", "down"}[direction],
					field, b.Coverage[j], stderr, b.Acceptance[j], b.FineAcceptance[j], loop.Distance, loop.Cost.Relative)
			}
		}
	}
	return t.String()
}

// AllLoops lists Metropolis, then the others.
func AllLoops(l study.Loops) []study.Loop { return append([]study.Loop{l.Reference}, l.Rows...) }
