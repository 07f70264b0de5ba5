package cli

import (
	"cmp"
	"io"

	"github.com/spf13/cobra"

	"github.com/nanopattern/nanopattern/server/internal/results"
	"github.com/nanopattern/nanopattern/server/internal/settings"
	"github.com/nanopattern/nanopattern/sim/study"
)

func newCompareCommand() *cobra.Command {
	cmd := &cobra.Command{
		Use:   "compare",
		Short: "Measure how far coarse methods stray from Metropolis",
		Long: "Set each method against Metropolis in two ways. A slow cooling gives the coarse model's own error and\n" +
			"its information loss. A quench gives what you would see after so many steps with these moves.\n" +
			"Ctrl-C stops it, and reports and saves what is there.",
		Example: `  nanopattern compare --schedule anneal --qs 2,4,8 --out coarsening
  nanopattern compare --schedule quench --preset stripes --steps 5e7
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
	options.Progress = func(partial study.Comparison) { bar.setWithNote(partial.Done(), headlineError(partial)) }
	result, err := study.Compare(c.cmd.Context(), options)
	bar.finish()
	if result.Done() == 0 {
		return err
	}
	// A single .csv holds the quench, unless only the slow cooling was asked for.
	files := results.ComparisonFiles(result)
	table := cmp.Or(files["compare.csv"], files["compare-annealed.csv"])
	delete(files, "compare.csv")
	return cmp.Or(c.deliver(studyReport{
		document: result, print: func(w io.Writer) error { return printComparison(w, result) },
		figure: results.ComparisonFigure(result), csv: table, extras: files,
	}), err)
}
