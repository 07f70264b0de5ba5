package cli

import (
	"cmp"
	"fmt"
	"io"
	"strings"

	"github.com/spf13/cobra"

	"github.com/nanopattern/nanopattern/server/internal/results"
	"github.com/nanopattern/nanopattern/sim"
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
	c := newStudyCommand(cmd)
	c.option("replicas", "N", "loops to average for each method (default: 8, or 3 beyond 1024 sites)")
	c.option("sweeps", "N", "sweeps at each field, of which the later half is averaged (default: 200)")
	c.option("field-min", "X", "the lowest field (default: 0, unless the loop lies elsewhere)")
	c.option("field-max", "X", "the highest field (default: 6, unless the loop lies elsewhere)")
	c.option("field-step", "X", "the step between fields (default: 0.1, or 0.2 for kac, over the range from 0 to 6)")
	c.addCommonFlags()
	cmd.RunE = func(*cobra.Command, []string) error { return runHysteresis(c) }
	return cmd
}

func hysteresisOptions(c *studyCommand) (study.HysteresisOptions, error) {
	values, err := c.values()
	if err != nil {
		return study.HysteresisOptions{}, err
	}
	if moves, typed := values["dynamics"]; typed && !strings.EqualFold(moves, string(sim.Flip)) {
		return study.HysteresisOptions{}, fmt.Errorf("dynamics must be flip for hysteresis, not %q: other moves conserve the coverage", moves)
	}
	if values["preset"] == "" && values["potential"] == "" {
		values["preset"] = string(sim.IsingCW)
	}
	params, err := sim.Parse(values)
	if err != nil {
		return study.HysteresisOptions{}, err
	}
	return study.NewHysteresisOptions(params).With(typedValues(c.cmd, c.options))
}

func runHysteresis(c *studyCommand) error {
	options, err := hysteresisOptions(c)
	if err != nil {
		return err
	}
	if err := c.checkOutputs(); err != nil {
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
			results.Name(loop.Entrant), significant(loop.Up.Crossing, 3), significant(loop.Down.Crossing, 3),
			significant(distance, 3), significant(loop.Noise, 2), describeCost(loop.Cost),
		})
	}
	return printTable(w, table)
}
