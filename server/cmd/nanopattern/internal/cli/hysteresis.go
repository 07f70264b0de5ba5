package cli

import (
	"cmp"
	"fmt"
	"io"

	"github.com/spf13/cobra"

	"github.com/nanopattern/nanopattern/server/internal/results"
	"github.com/nanopattern/nanopattern/server/internal/settings"
	"github.com/nanopattern/nanopattern/sim/study"
)

func newHysteresisCommand() *cobra.Command {
	cmd := &cobra.Command{
		Use:   "hysteresis",
		Short: "Trace coverage against field, up and then down, for each method",
		Long: "Trace coverage against field under flip moves, up and then down, and give each method's distance\n" +
			"from Metropolis. With neither --preset nor --potential, the preset is ising-cw.\n" +
			"Ctrl-C stops it, and reports and saves what is there.",
		Example: `  nanopattern hysteresis --out loop.svg
  nanopattern hysteresis --preset kac --qs 8,64 --out kac
  nanopattern hysteresis --preset ising-cw --dim 1 --size 512 --json`,
		Args: noArguments,
	}
	c := newStudyCommand(cmd, study.HysteresisSpecs())
	cmd.RunE = func(*cobra.Command, []string) error { return runHysteresis(c) }
	return cmd
}

func runHysteresis(c *studyCommand) error {
	options, err := readOptions(c, settings.Hysteresis())
	if err != nil {
		return err
	}
	bar := newProgress(c.cmd, "tracing")
	options.Pool, options.Progress = c.pool, func(partial study.Loops) { bar.set(partial.Progress) }
	loops, err := study.Hysteresis(c.cmd.Context(), options)
	bar.finish()
	if loops.Progress == 0 {
		return err
	}
	return cmp.Or(c.deliver(studyReport{
		document: loops, print: func(w io.Writer) error { return printLoops(w, loops) },
		figure: results.LoopsFigure(loops), csv: results.LoopsCSV(loops),
	}), err)
}

func printLoops(w io.Writer, l study.Loops) error {
	fmt.Fprintf(w, "%s\n%s; fields %g to %g\n%s\n", l.Summary, l.Conditions, l.Fields[0], l.Fields[len(l.Fields)-1], describePartial(l.Progress))
	table := [][]string{{"method", "empties at", "fills at", "l² distance", "from noise alone", "cost"}}
	for i, loop := range results.AllLoops(l) {
		distance := &loop.Distance
		if i == 0 {
			distance = nil
		}
		table = append(table, []string{
			loop.Description, significant(loop.Up.Crossing, 3), significant(loop.Down.Crossing, 3),
			significant(distance, 3), significant(loop.Noise, 2), describeCost(loop.Cost),
		})
	}
	return printTable(w, table)
}
