package cli

import (
	"cmp"
	"errors"
	"fmt"
	"io"
	"math"
	"runtime"
	"slices"

	"github.com/spf13/cobra"

	"github.com/nanopattern/nanopattern/server/internal/settings"
	"github.com/nanopattern/nanopattern/sim"
	"github.com/nanopattern/nanopattern/sim/snapshot"
	"github.com/nanopattern/nanopattern/sim/study"
)

type runCommand struct {
	params       *paramFlags
	length       *lengthFlags
	from, series string
	outs         []string
	threads      int
	asJSON       bool
}

func newRunCommand() *cobra.Command {
	var c runCommand
	cmd := &cobra.Command{
		Use:   "run",
		Short: "Make one run, and measure its pattern",
		Long:  "Make one run, and measure its pattern. Ctrl-C stops it, and reports and saves what is there.",
		Example: `  nanopattern run --preset inverted-discs --steps 5e7 --out discs.png
  nanopattern run --coverage 0.3 --method mh --seed 1 --json
  nanopattern run --out state.npz --series energy.csv
  nanopattern run --from state.npz --beta 0.4 --out colder.npz --out colder.png`,
		Args: noArguments,
		RunE: c.run,
	}
	c.length = addLengthFlags(cmd)
	flags := cmd.Flags()
	flags.StringVar(&c.from, "from", "", "go on from the state in an .npz `FILE`, or start from the lattice in an .npy, .csv or .png one")
	flags.StringArrayVarP(&c.outs, "out", "o", nil, "save the state to an .npz `FILE`, or the lattice to an .npy, .csv or .png one; may be repeated")
	flags.StringVar(&c.series, "series", "", "write energy and coverage against steps to a CSV `FILE`")
	numberFlag(cmd, &c.threads, "threads", 0, 4096, "cores for a lattice larger than 512; the result is the same (default: all)")
	jsonFlag(cmd, &c.asJSON)
	c.params = addParamFlags(cmd)
	return cmd
}

func (c *runCommand) run(cmd *cobra.Command, _ []string) error {
	length, err := c.length.length()
	if err != nil {
		return err
	}
	if err := c.checkOutputs(); err != nil {
		return err
	}
	run, err := c.start(cmd)
	if err != nil {
		return err
	}
	run.SetThreads(min(cmp.Or(c.threads, math.MaxInt), runtime.GOMAXPROCS(0)))
	options, err := length.For(run.Params())
	if err != nil {
		return err
	}

	bar := newProgress(cmd, "running")
	if bar.visible() {
		options.Progress = func(done int64) { bar.set(float64(done) / float64(max(options.Steps, 1))) }
	}
	summary, err := study.Sample(cmd.Context(), run, options)
	bar.finish()
	if err != nil && !summary.Interrupted {
		return err
	}

	// Files come first: a closed pipe must not cost the run.
	failure := c.save(cmd, run, summary)
	if c.asJSON {
		failure = errors.Join(failure, printJSON(cmd, summary))
	} else {
		failure = errors.Join(failure, printSummary(cmd.OutOrStdout(), summary))
	}
	if failure != nil {
		return failure
	}
	return err
}

func (c *runCommand) start(cmd *cobra.Command) (*sim.Run, error) {
	values, err := c.params.values()
	if err != nil {
		return nil, err
	}
	if cmd.Flags().Changed("from") {
		return startFrom(c.from, values, cmd.ErrOrStderr())
	}
	params, report := settings.Resolver{}.Params(settings.Defaults(), values)
	if err := accept(cmd.ErrOrStderr(), report); err != nil {
		return nil, err
	}
	return sim.New(params)
}

func (c *runCommand) checkOutputs() error {
	for _, path := range c.outs {
		if _, err := snapshot.FormatOf(path); err != nil {
			return fmt.Errorf("--out %w", err)
		}
		if err := c.params.checkOutput(path); err != nil {
			return fmt.Errorf("--out: %w", err)
		}
	}
	if c.series == "" {
		return nil
	}
	isSeries := func(path string) bool { return sameFile(path, c.series) }
	if slices.ContainsFunc(c.outs, isSeries) || isSeries(c.from) {
		return fmt.Errorf("--series would overwrite %s, which another flag names: choose another file", c.series)
	}
	if err := c.params.checkOutput(c.series); err != nil {
		return fmt.Errorf("--series: %w", err)
	}
	return nil
}

func (c *runCommand) save(cmd *cobra.Command, run *sim.Run, summary study.Summary) error {
	files := saver{log: cmd.ErrOrStderr()}
	if len(c.outs) > 0 {
		state := run.State()
		for _, path := range c.outs {
			files.note(path, snapshot.Save(path, state))
		}
		if state.Params.Method == sim.CGMC {
			fmt.Fprintln(cmd.ErrOrStderr(), "cgmc has no sites: those saved are a reconstruction, placed at random within each cell")
		}
	}
	if c.series != "" {
		files.write(c.series, func(w io.Writer) error { return writeSeries(w, summary) })
	}
	return files.err
}
