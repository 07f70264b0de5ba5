package paper

import (
	"fmt"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"github.com/nanopattern/nanopattern/server/cmd/nanopattern/internal/report"
	"github.com/nanopattern/nanopattern/server/internal/figure"
	"github.com/nanopattern/nanopattern/server/internal/results"
	"github.com/nanopattern/nanopattern/sim"
	"github.com/nanopattern/nanopattern/sim/study"
)

const (
	isingSetup = "Neighbour coupling 1, mean field 5, β = 1; two-level uses the splitting strategy, which is exact."
	kacSetup   = "A ring of 512 sites with βJ₀ = 6; two-level uses approximate splitting at distance 1."
	branchNote = "The field rises along solid lines and falls along dashed ones."

	// distanceTolerance is wide because distances depend on the schedule.
	distanceTolerance = 0.25
)

func isingCosts(t loopSet) report.Section {
	rows := t.timings(327, 28, 9)
	return report.Section{
		Name: "Table 2", Title: "Cost of an Ising and Curie–Weiss loop",
		Setup: "16×16 sites. " + isingSetup + " Direct sums count the particles anew for each mean-field term, site by site " +
			"or cell by cell; cached runs keep the count, so their coarse level has no long sum to shorten.",
		Tables: []report.Table{timingTable("minutes", rows)}, Findings: speedFindings(rows),
	}
}

// loopTable says where each loop switches, Metropolis first.
func loopTable(l study.Loops) report.Table {
	table := report.Table{Columns: columns("method", "empties at h", "fills at h")}
	for _, loop := range results.AllLoops(l) {
		table.Rows = append(table.Rows, []report.Cell{
			text(loop.Description), number("%.2f", orNaN(loop.Up.Crossing)), number("%.2f", orNaN(loop.Down.Crossing)),
		})
	}
	return table
}

// curves draws something along both branches of a loop.
func curves(loop study.Loop, y func(study.Branch) []float64) []figure.Series {
	up := figure.Series{Name: loop.Description, X: loop.Up.Field, Y: y(loop.Up)}
	down := figure.Series{X: loop.Down.Field, Y: y(loop.Down), Style: figure.Dashed}
	switch loop.Method {
	case sim.Metropolis: // as points, since a good method's line would hide its own
		up.Style, down.Style = figure.Points, figure.Points
	case sim.CGMC:
		up.Color, down.Color = 1, 1
	default:
		up.Color, down.Color = 2, 2
	}
	return []figure.Series{up, down}
}

func loopChart(images *renderer, l study.Loops) report.Image {
	chart := figure.Chart{
		Title: fmt.Sprintf("Coverage against field at q=%d", l.Rows[0].Q),
		Note:  fmt.Sprintf("%s The mean of %d loops.", branchNote, l.Replicas),
		X:     figure.Axis{Label: "field h"}, Y: figure.Axis{Label: "coverage"},
	}
	for _, loop := range results.AllLoops(l) {
		chart.Series = append(chart.Series, curves(loop, func(b study.Branch) []float64 { return b.Coverage })...)
	}
	return images.chart(chart.Title, chart)
}

// switchFinding checks that a loop switches where that of Metropolis does.
func switchFinding(l study.Loops, loop study.Loop) report.Finding {
	gap := max(math.Abs(orNaN(loop.Up.Crossing)-orNaN(l.Reference.Up.Crossing)),
		math.Abs(orNaN(loop.Down.Crossing)-orNaN(l.Reference.Down.Crossing)))
	step := l.Fields[1] - l.Fields[0]
	return finding(gap <= step, "The loop of %s should follow that of Metropolis. Its switching fields are off by at most %s; one field step, %.1f, is allowed.",
		loop.Description, number("%.2f", gap).Text, step)
}

func isingLoop(images *renderer, t loopSet) report.Section {
	return report.Section{
		Name: "Figure 2", Title: "The Ising and Curie–Weiss loop", Setup: sides(t.Params.Size) + " sites. " + isingSetup,
		Charts: []report.Image{loopChart(images, t.Loops)},
		Tables: []report.Table{loopTable(t.Loops)}, Findings: []report.Finding{switchFinding(t.Loops, t.Rows[0])},
	}
}

// kacAt keeps the loops of CGMC and two-level at one cell side.
func kacAt(t loopSet, q int) study.Loops {
	l := t.Loops
	l.Rows = slices.DeleteFunc(slices.Clone(l.Rows), func(loop study.Loop) bool { return loop.Q != q })
	return l
}

func kacLoops(images *renderer, t loopSet) report.Section {
	return report.Section{
		Name: "Figure 3", Title: "The Kac loop", Setup: kacSetup + " The paper draws q=8; we add the q=64 of its Table 3.",
		Charts: []report.Image{loopChart(images, kacAt(t, 8)), loopChart(images, kacAt(t, 64))},
		Tables: []report.Table{loopTable(t.Loops)}, Findings: []report.Finding{switchFinding(t.Loops, kacAt(t, 8).Rows[1])},
	}
}

func kacAcceptance(images *renderer, t loopSet) report.Section {
	twoLevel := kacAt(t, 8).Rows[1]
	overall := func(b study.Branch) []float64 { return b.Acceptance }
	fine := func(b study.Branch) (rates []float64) {
		for _, rate := range b.FineAcceptance {
			rates = append(rates, orNaN(rate))
		}
		return rates
	}
	chart := func(title string, rates func(study.Branch) []float64) report.Image {
		return images.chart(title+", against field", figure.Chart{
			Title: title, Note: branchNote,
			X: figure.Axis{Label: "field h"}, Y: figure.Axis{Label: "share accepted"},
			Series: slices.Concat(curves(t.Reference, overall), curves(twoLevel, rates)),
		})
	}
	mean := func(loop study.Loop, rates func(study.Branch) []float64) float64 {
		all := slices.DeleteFunc(slices.Concat(rates(loop.Up), rates(loop.Down)), math.IsNaN)
		return floats.Sum(all) / float64(len(all))
	}
	metropolis, second, total := mean(t.Reference, overall), mean(twoLevel, fine), mean(twoLevel, overall)
	return report.Section{
		Name: "Figure 4", Title: "Acceptance along the Kac loop", Setup: kacSetup + " Rates below are means over the fields of both branches.",
		Charts: []report.Image{chart("(a) Acceptance at the fine level", fine), chart("(b) Overall acceptance", overall)},
		Findings: []report.Finding{
			finding(second > metropolis, "The fine level should accept more of what reaches it than Metropolis does: %.3f against %.3f.", second, metropolis),
			finding(max(total/metropolis, metropolis/total) <= speedFactor,
				"The overall rates should be alike, here within a factor of %d: %.3f for two-level and %.3f for Metropolis.", speedFactor, total, metropolis),
		},
	}
}

func kacErrors(t loopSet) report.Section {
	theirs, times := []float64{0.78, 0.65, 2.10, 0.81}, t.timings(252, 47, 57, 5, 6)
	distances := report.Table{Columns: columns("method", "*distance", "distance", "from noise alone")}
	var findings []report.Finding
	for i, loop := range t.Rows {
		distances.Rows = append(distances.Rows, []report.Cell{
			text(loop.Description), number("%.2f", theirs[i]), number("%.3f", loop.Distance), number("%.3f", orNaN(loop.Noise)),
		})
		findings = append(findings, finding(math.Abs(loop.Distance/theirs[i]-1) <= distanceTolerance,
			"The distance of %s is %.2f in the paper and %.2f here; %.0f%% is allowed.", loop.Description, theirs[i], loop.Distance, 100*distanceTolerance))
	}
	for pair := range slices.Chunk(t.Rows, 2) {
		cgmc, twoLevel := pair[0], pair[1]
		findings = append(findings, finding(twoLevel.Distance < cgmc.Distance,
			"At q=%d two-level should be nearer Metropolis than CGMC is: %.3f against %.3f.", cgmc.Q, twoLevel.Distance, cgmc.Distance))
	}
	return report.Section{
		Name: "Table 3", Title: "Error and cost of the Kac loop",
		Setup:  kacSetup + " The distance is √Σ(Δc)² from the Metropolis loop, so it grows with the number of fields and depends on the time at each.",
		Tables: []report.Table{distances, timingTable("CPU time", times)}, Findings: append(findings, speedFindings(times)...),
	}
}
