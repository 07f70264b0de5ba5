package results

import (
	"slices"

	"github.com/nanopattern/nanopattern/server/internal/figure"
	"github.com/nanopattern/nanopattern/sim/study"
)

// annealedFigure shows the lattices, then the error and the information loss against q, β and the length of the cooling.
func annealedFigure(c study.Comparison) figure.Figure {
	a := c.Annealed
	grid := figure.Grid{Title: a.Summary, Columns: figureColumns}
	if len(a.Rows) == 0 {
		return grid
	}
	var outcomes []study.Outcome
	var againstQ, againstBeta, againstLength []annealedLine
	for _, row := range a.Rows {
		if row.Q != c.Q {
			continue
		}
		outcomes = append(outcomes, row.Outcome)
		againstQ = append(againstQ, lineAgainstQ(a.Rows, row.Entrant))
		againstBeta = append(againstBeta, lineOf(row.Title, row.ByBeta, func(p study.AnnealedPoint) float64 { return p.Beta }))
		againstLength = append(againstLength, lineOf(row.Title, row.ByLength, func(p study.AnnealedPoint) float64 { return p.Sweeps }))
	}
	var errors, losses [3]figure.Figure
	errors[0], losses[0] = annealedCharts(c, sideAxis(c), againstQ)
	errors[1], losses[1] = annealedCharts(c, figure.Axis{Label: "β"}, againstBeta)
	errors[2], losses[2] = annealedCharts(c, figure.Axis{Label: "length of the cooling (sweeps)", Log: true}, againstLength)
	grid.Note = a.Conditions + ". Bars are one standard error. " + a.Onset
	grid.Panels = slices.Concat(latticePanels(slices.Insert(outcomes, 0, a.Reference)), errors[:], losses[:])
	return grid
}

// An annealedLine is one method's points, and where each stands on the x axis.
type annealedLine struct {
	name   string
	x      []float64
	points []study.AnnealedPoint
}

func lineOf(name string, points []study.AnnealedPoint, x func(study.AnnealedPoint) float64) annealedLine {
	line := annealedLine{name: name, points: points}
	for _, p := range points {
		line.x = append(line.x, x(p))
	}
	return line
}

func lineAgainstQ(rows []study.AnnealedRow, method study.Entrant) annealedLine {
	line := annealedLine{name: method.Label}
	for _, row := range rows {
		if row.Key == method.Key {
			line.x, line.points = append(line.x, float64(row.Q)), append(line.points, row.ByLength[len(row.ByLength)-1])
		}
	}
	return line
}

func annealedCharts(c study.Comparison, x figure.Axis, lines []annealedLine) (errors, losses figure.Chart) {
	errors = errorChart(c.Annealed.Headline, c.Tolerance, x)
	losses = figure.Chart{Title: "Information loss", X: x, Y: figure.Axis{Label: "nats a site"}}
	for i, line := range lines {
		e := figure.Series{Name: line.name, X: line.x, Color: i + 1, Style: figure.LinePoints}
		loss := e
		for _, p := range line.points {
			o := p.Observables[c.Annealed.Headline]
			e.Y, e.Err = append(e.Y, percent(o.Error)), append(e.Err, percent(o.ErrorStderr))
			loss.Y, loss.Err = append(loss.Y, p.InformationLoss.Value), append(loss.Err, p.InformationLoss.Stderr)
		}
		errors.Series, losses.Series = append(errors.Series, e), append(losses.Series, loss)
	}
	return errors, losses
}
