package cli

import (
	"cmp"
	"fmt"
	"io"
	"slices"
	"strings"

	"github.com/nanopattern/nanopattern/server/internal/results"
	"github.com/nanopattern/nanopattern/sim/study"
)

// headlineError is short enough to stand beside the progress bar.
func headlineError(c study.Comparison) string {
	rows, headline, schedule := c.Rows, c.Headline, study.Quench
	if a := c.Annealed; a != nil {
		rows, headline, schedule = nil, a.Headline, study.Anneal
		for _, row := range a.Rows {
			rows = append(rows, row.Row)
		}
	}
	for _, row := range rows {
		if row.Q == c.Q {
			return fmt.Sprintf("%s: %s %s", schedule, row.Label, describeError(row.Observables[headline]))
		}
	}
	return string(schedule)
}

func describeError(o study.Observable) string {
	if o.Error == nil {
		return "-"
	}
	return fmt.Sprintf("%+.1f%% ± %.1f%%", 100**o.Error, 100**o.ErrorStderr)
}

// printComparison gives the slow cooling first.
func printComparison(w io.Writer, c study.Comparison) error {
	var text strings.Builder // a Builder never fails
	if c.Annealed != nil {
		printAnnealed(&text, c.Annealed, len(c.Why.Grids) > 1)
	}
	if len(c.Rows) > 0 {
		printQuench(&text, c)
	}
	printLines(&text, append(describeWhy(c),
		"± is one standard error. A curve is judged as a whole, and its figures are those of the band that differs most."))
	return writeText(w, strings.TrimSuffix(text.String(), "\n"))
}

var verdictColumns = []string{"method", "observable", "value", "Metropolis", "difference", "verdict"}

func printAnnealed(w *strings.Builder, a *study.Annealed, severalSides bool) {
	if len(a.Rows) == 0 {
		printLines(w, []string{a.Question, a.Summary})
		return
	}
	printLines(w, []string{a.Question, a.Summary, a.Conditions, describePartial(a.Progress)})
	table := [][]string{append(slices.Clone(verdictColumns), "settled")}
	for _, row := range a.Rows {
		loss := row.InformationLoss
		table = append(table, []string{
			row.Description, "information loss", significant(&loss.Value, 3), "0", "± " + significant(&loss.Stderr, 1), "", yesOrNo(*loss.Settled),
		})
		table = append(table, verdictLines("", row.Row)...)
	}
	_ = printTable(w, table)
	w.WriteString("\n")
	printLines(w, slices.Concat(limitLines(a.Limits, a.Headline, severalSides), []string{a.Onset}, a.Notes))
}

func printQuench(w *strings.Builder, c study.Comparison) {
	printLines(w, []string{c.Question, c.Summary, c.Conditions, describePartial(c.Progress)})
	verdicts := [][]string{verdictColumns}
	runs := [][]string{{"method", "pattern", "cost", "moves a step", "passes at each level"}, describeOutcome(c.Reference)}
	for _, row := range c.Rows {
		verdicts, runs = append(verdicts, verdictLines(row.Description, row)...), append(runs, describeOutcome(row.Outcome))
	}
	for _, table := range [][][]string{verdicts, runs} {
		_ = printTable(w, table)
		w.WriteString("\n")
	}
	printLines(w, slices.Concat(limitLines(c.Limits, c.Headline, len(c.Why.Grids) > 1), c.Notes))
}

// printLines prints those that are not empty, as one paragraph.
func printLines(w *strings.Builder, lines []string) {
	if lines = slices.DeleteFunc(lines, func(line string) bool { return line == "" }); len(lines) > 0 {
		w.WriteString(strings.TrimSpace(strings.Join(lines, "\n")) + "\n\n")
	}
}

// verdictLines has a line for each observable, of which the first starts with name.
func verdictLines(name string, row study.Row) (lines [][]string) {
	for _, quantity := range study.Quantities() {
		o := row.Observables[quantity.Name]
		if !o.HasFigure {
			continue
		}
		line := []string{name, quantity.Label, significant(o.Value, 4), significant(o.Reference, 4), describeError(o), o.Reading}
		if o.Settled != nil {
			line = append(line, yesOrNo(*o.Settled))
		}
		lines, name = append(lines, line), ""
	}
	return lines
}

func yesOrNo(yes bool) string {
	if yes {
		return "yes"
	}
	return "no"
}

func limitLines(limits []study.Limit, headline string, severalSides bool) (lines []string) {
	for _, limit := range limits {
		if limit.Observable == headline && severalSides {
			lines = append(lines, limit.Sentence)
		}
	}
	return lines
}

func describeOutcome(o study.Outcome) []string {
	var levels []string
	for i, name := range results.LevelNames(o.Method, o.Acceptance) {
		levels = append(levels, name+": "+significant(o.Acceptance.Levels[i], 2))
	}
	return []string{
		o.Description, cmp.Or(string(o.Pattern), "-"), describeCost(o.Cost),
		significant(o.Acceptance.Overall, 2), strings.Join(levels, ", "),
	}
}

func describeWhy(c study.Comparison) []string {
	var lines []string
	for _, grid := range c.Why.Grids {
		line := fmt.Sprintf("At q=%d, ε = %.3g", grid.Q, grid.Epsilon)
		if grid.Q == c.Q && c.Why.Errors.Samples > 0 {
			line += fmt.Sprintf("; β(ΔH − ΔH̄) has root mean square %.2g", c.Why.Errors.RMS)
		}
		if grid.InformationLoss != nil {
			line += fmt.Sprintf("; CGMC's exact information loss on cells is %.4g a site", *grid.InformationLoss)
		}
		lines = append(lines, line+".")
	}
	return lines
}
