package results

import (
	"fmt"
	"math"
	"slices"

	"github.com/nanopattern/nanopattern/server/internal/figure"
	"github.com/nanopattern/nanopattern/sim"
	"github.com/nanopattern/nanopattern/sim/study"
)

// figureColumns is the number of panels across a comparison's figure.
const figureColumns = 3

// ComparisonFigure shows each schedule that has begun, the slow cooling first.
func ComparisonFigure(c study.Comparison) figure.Figure {
	switch {
	case c.Annealed == nil:
		return quenchFigure(c)
	case len(c.Rows) == 0:
		return annealedFigure(c)
	}
	return figure.Stack{annealedFigure(c), quenchFigure(c)}
}

// latticePanels fills whole rows of a figure.
func latticePanels(outcomes []study.Outcome) (panels []figure.Figure) {
	for _, o := range outcomes {
		panels = append(panels, latticePicture(o))
	}
	for len(panels)%figureColumns != 0 {
		panels = append(panels, figure.Grid{})
	}
	return panels
}

// quenchFigure shows the lattices, the curves, error and cost against q, and why they differ.
func quenchFigure(c study.Comparison) figure.Figure {
	main := slices.DeleteFunc(slices.Clone(c.Rows), func(row study.Row) bool { return row.Q != c.Q })
	outcomes := []study.Outcome{c.Reference}
	for _, row := range main {
		outcomes = append(outcomes, row.Outcome)
	}
	panels := latticePanels(outcomes)
	errors, costs := againstQ(c, main)
	panels = append(panels,
		curveChart(main, study.StructureFactor, figure.Chart{
			Title: "Structure factor", X: figure.Axis{Label: "k (radians a site)", Log: true}, Y: figure.Axis{Label: "S(k)", Log: true},
		}),
		curveChart(main, study.Histogram, figure.Chart{
			Title: fmt.Sprintf("Cell coverage, q=%d", c.Q), X: figure.Axis{Label: "coverage of a cell"}, Y: figure.Axis{Label: "share of cells"},
		}),
		acceptanceChart(outcomes), errors, costs, theoryChart(c), potentialChart(c), energyErrorChart(c),
	)
	return figure.Grid{Title: c.Summary, Note: c.Conditions + ". Bands and bars are one standard error.", Columns: figureColumns, Panels: panels}
}

func latticePicture(o study.Outcome) figure.Picture {
	l := o.Lattice
	if o.Method != sim.CGMC {
		return figure.Picture{Title: o.Description, Note: "sites of the first replica", Image: figure.Lattice(l.Sites, l.Size, 1)}
	}
	counts := l.Counts(o.Q)
	return figure.Picture{
		Title: o.Description, Note: "cells of the first replica", Image: figure.Lattice(counts, l.Size/o.Q, len(l.Sites)/len(counts)),
	}
}

func curveChart(rows []study.Row, name string, chart figure.Chart) figure.Chart {
	first := rows[0].Curves[name]
	chart.Series = []figure.Series{{Name: "Metropolis", X: first.X, Y: first.Reference, Err: first.ReferenceStderr}}
	for i, row := range rows {
		curve := row.Curves[name]
		chart.Series = append(chart.Series, figure.Series{
			Name: fmt.Sprintf("%s: %s", row.Label, row.Observables[name].Reading),
			X:    curve.X, Y: curve.Value, Err: curve.Stderr, Color: i + 1,
		})
	}
	return chart
}

func percent(share *float64) float64 {
	if share == nil {
		return math.NaN()
	}
	return 100 * *share
}

func sideAxis(c study.Comparison) figure.Axis {
	axis := figure.Axis{Label: "cell side q", Log: true}
	for _, grid := range c.Why.Grids {
		axis.Ticks = append(axis.Ticks, figure.Tick{At: float64(grid.Q)})
	}
	return axis
}

// errorChart has no series yet.
func errorChart(observable string, tolerance float64, x figure.Axis) figure.Chart {
	return figure.Chart{
		Title: "Error in the " + study.QuantityNamed(observable).Label, X: x, Y: figure.Axis{Label: "difference from Metropolis (%)"},
		Guides: []figure.Guide{{From: -100 * tolerance, To: 100 * tolerance, Label: "tolerance"}},
	}
}

func againstQ(c study.Comparison, methods []study.Row) (errors, costs figure.Chart) {
	errors = errorChart(c.Headline, c.Tolerance, sideAxis(c))
	costs = figure.Chart{
		Title: "Cost, " + string(c.Params.Energy) + " energies", X: sideAxis(c), Y: figure.Axis{Label: "time over Metropolis's", Log: true},
		Guides: []figure.Guide{{From: 1, To: 1, Label: "Metropolis"}},
	}
	for i, method := range methods {
		e := figure.Series{Name: method.Label, Color: i + 1, Style: figure.LinePoints}
		cost := e
		for _, row := range c.Rows {
			if o := row.Observables[c.Headline]; row.Key == method.Key {
				e.X, e.Y, e.Err = append(e.X, float64(row.Q)), append(e.Y, percent(o.Error)), append(e.Err, percent(o.ErrorStderr))
				cost.X, cost.Y = e.X, append(cost.Y, row.Cost.Relative)
			}
		}
		errors.Series, costs.Series = append(errors.Series, e), append(costs.Series, cost)
	}
	return errors, costs
}

// acceptanceChart gives each method a bar for each of its levels, coarse to fine.
func acceptanceChart(outcomes []study.Outcome) figure.Chart {
	chart := figure.Chart{
		Title: "Acceptance at each level", X: figure.Axis{Label: "level"}, Y: figure.Axis{Label: "passes among proposals that reach it (%)"},
	}
	var at float64
	for i, o := range outcomes {
		bars := figure.Series{Name: o.Label, Color: i, Style: figure.Bars}
		names := LevelNames(o.Method, o.Acceptance)
		for level, rate := range o.Acceptance.Levels {
			bars.X, bars.Y = append(bars.X, at), append(bars.Y, percent(rate))
			chart.X.Ticks = append(chart.X.Ticks, figure.Tick{At: at, Label: names[level]})
			at++
		}
		chart.Series, at = append(chart.Series, bars), at+0.5
	}
	return chart
}

func theoryChart(c study.Comparison) figure.Chart {
	chart := figure.Chart{Title: "The small parameter ε", Note: "While ε is small, CGMC loses information of order ε² a site.", X: sideAxis(c)}
	epsilon := figure.Series{Name: "ε", Style: figure.LinePoints}
	loss := figure.Series{Name: "exact information loss on cells", Style: figure.LinePoints, Color: 1}
	for _, grid := range c.Why.Grids {
		epsilon.X, epsilon.Y = append(epsilon.X, float64(grid.Q)), append(epsilon.Y, grid.Epsilon)
		if grid.InformationLoss != nil {
			loss.X, loss.Y = epsilon.X, append(loss.Y, *grid.InformationLoss)
		}
	}
	if chart.Series = []figure.Series{epsilon}; loss.Y != nil {
		chart.Series = append(chart.Series, loss)
	}
	return chart
}

func potentialChart(c study.Comparison) figure.Chart {
	cut := c.Why.Potential
	return figure.Chart{
		Title: fmt.Sprintf("What cells of side %d make of J", c.Q),
		X:     figure.Axis{Label: "distance from the middle of a cell (sites)"}, Y: figure.Axis{Label: "coupling"},
		Series: []figure.Series{
			{Name: "J", X: cut.R, Y: cut.Fine},
			{Name: "J̄", X: cut.R, Y: cut.Coarse, Color: 1},
			{Name: "J − J̄", X: cut.R, Y: cut.Difference, Color: 3},
		},
	}
}

func energyErrorChart(c study.Comparison) figure.Chart {
	d := c.Why.Errors
	chart := figure.Chart{
		Title: "The error in one move's energy",
		Note:  fmt.Sprintf("Root mean square %.2g, over %d proposals on Metropolis's lattices.", d.RMS, d.Samples),
		X:     figure.Axis{Label: "β(ΔH − ΔH̄)"}, Y: figure.Axis{Label: "density"},
	}
	if d.Samples > 0 {
		chart.Series = []figure.Series{{X: d.X, Y: d.Density, Style: figure.Bars, Width: 0.9 * (d.X[1] - d.X[0]), Color: 3}}
	}
	return chart
}
