package cli

import (
	"cmp"
	"fmt"
	"io"
	"slices"
	"strings"

	"github.com/spf13/cobra"

	"github.com/nanopattern/nanopattern/server/internal/results"
	"github.com/nanopattern/nanopattern/server/internal/settings"
	"github.com/nanopattern/nanopattern/sim/study"
)

func newCompareCommand() *cobra.Command {
	cmd := &cobra.Command{
		Use:   "compare",
		Short: "Measure how far coarse methods stray from Metropolis",
		Long: "Run each method and Metropolis from the same starts, with the same moves and equal steps, and\n" +
			"judge their differences. Ctrl-C stops it, and reports and saves what is there.",
		Example: `  nanopattern compare --preset stripes --steps 5e7
  nanopattern compare --qs 2,4,8,16 --tolerance 3% --out coarsening
  nanopattern compare --preset kac --methods cgmc,approximate,splitting --json`,
		Args: noArguments,
	}
	c := newStudyCommand(cmd, study.CompareSpecs())
	cmd.RunE = func(*cobra.Command, []string) error { return runCompare(c) }
	return cmd
}

func runCompare(c *studyCommand) error {
	options, err := readOptions(c, settings.Compare())
	if err != nil {
		return err
	}
	bar := newProgress(c.cmd, "comparing")
	options.Pool = c.pool
	options.Progress = func(partial study.Comparison) { bar.setWithNote(partial.Progress, headlineErrors(partial)) }
	result, err := study.Compare(c.cmd.Context(), options)
	bar.finish()
	if result.Progress == 0 {
		return err
	}
	return cmp.Or(c.deliver(studyReport{
		document: result, print: func(w io.Writer) error { return printComparison(w, result) },
		figure: results.ComparisonFigure(result), csv: results.VerdictsCSV(result),
		extras: map[string]string{"compare-curves.csv": results.CurvesCSV(result)},
	}), err)
}

// headlineErrors is short enough to stand beside the progress bar.
func headlineErrors(c study.Comparison) string {
	row := c.Rows[slices.IndexFunc(c.Rows, func(row study.Row) bool { return row.Q == c.Q })]
	return fmt.Sprintf("%s %s", row.Method, describeError(row.Observables[c.Headline]))
}

func describeError(o study.Observable) string {
	if o.Error == nil {
		return "-"
	}
	return fmt.Sprintf("%+.1f%% ± %.1f%%", 100**o.Error, 100**o.ErrorStderr)
}

func printComparison(w io.Writer, c study.Comparison) error {
	fmt.Fprintf(w, "%s\n%s\n%s\n", c.Summary, c.Conditions, describePartial(c.Progress))
	verdicts := [][]string{{"method", "observable", "value", "Metropolis", "difference", "verdict"}}
	runs := [][]string{{"method", "pattern", "cost", "moves a step", "passes at each level"}, describeOutcome(c.Reference)}
	for _, row := range c.Rows {
		name := row.Description
		for _, quantity := range study.Quantities() {
			if o := row.Observables[quantity.Name]; o.Value != nil || o.Reference != nil {
				verdict := string(o.Verdict)
				if o.Cause == study.NotConverged {
					verdict += " (not converged)"
				}
				verdicts = append(verdicts, []string{name, quantity.Label, significant(o.Value, 4), significant(o.Reference, 4), describeError(o), verdict})
				name = ""
			}
		}
		runs = append(runs, describeOutcome(row.Outcome))
	}
	for _, table := range [][][]string{verdicts, runs} {
		if err := printTable(w, table); err != nil {
			return err
		}
		fmt.Fprintln(w)
	}
	lines := []string{"± is one standard error. A curve is judged as a whole, and its figures are those of the band that differs most."}
	for _, limit := range c.Limits {
		if limit.Observable == c.Headline && len(c.Why.Grids) > 1 {
			lines = append(lines, limit.Sentence)
		}
	}
	_, err := fmt.Fprintln(w, strings.Join(slices.Concat(lines, describeWhy(c), c.Notes), "\n"))
	return err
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
			line += fmt.Sprintf("; CGMC's exact information loss is %.4g a site", *grid.InformationLoss)
		}
		lines = append(lines, line+".")
	}
	return lines
}
