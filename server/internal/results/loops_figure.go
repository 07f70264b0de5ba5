package results

import (
	"fmt"
	"slices"

	"github.com/nanopattern/nanopattern/server/internal/figure"
	"github.com/nanopattern/nanopattern/sim/study"
)

// LoopsFigure shows coverage against field, with a chart for each cell side.
func LoopsFigure(l study.Loops) figure.Figure {
	var panels []figure.Figure
	for rows := l.Rows; len(rows) > 0; {
		q := rows[0].Q
		chart := figure.Chart{
			Title: fmt.Sprintf("Cell side q=%d", q), Width: 480, Height: 340,
			X: figure.Axis{Label: "field h"}, Y: figure.Axis{Label: "coverage", Min: -0.03, Max: 1.03},
			Series: branches(l.Reference, l.Reference.Label, 0),
		}
		for color := 1; len(rows) > 0 && rows[0].Q == q; color, rows = color+1, rows[1:] {
			name := fmt.Sprintf("%s: distance %.2f", rows[0].Description, rows[0].Distance)
			chart.Series = append(chart.Series, branches(rows[0], name, color)...)
		}
		if l.Exact != nil {
			chart.Series = slices.Insert(chart.Series, 0, figure.Series{
				Name: "equilibrium of the infinite ring", X: l.Exact.Field, Y: l.Exact.Coverage, Color: 5,
			})
		}
		panels = append(panels, chart)
	}
	return figure.Grid{
		Title: "Coverage against field", Columns: 2, Panels: panels,
		Note: l.Conditions + ". Solid lines go up and dashed lines come down; bands are one standard error.",
	}
}

func branches(loop study.Loop, name string, color int) []figure.Series {
	return []figure.Series{
		{Name: name, X: loop.Up.Field, Y: loop.Up.Coverage, Err: loop.Up.Stderr, Color: color},
		{X: loop.Down.Field, Y: loop.Down.Coverage, Err: loop.Down.Stderr, Color: color, Style: figure.Dashed},
	}
}
