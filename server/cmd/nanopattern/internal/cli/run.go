package cli

import (
	"cmp"
	"errors"
	"math"
	"runtime"

	"github.com/spf13/cobra"

	"github.com/nanopattern/nanopattern/server/internal/settings"
	"github.com/nanopattern/nanopattern/sim"
)

type runCommand struct {
	params  *paramFlags
	length  *lengthFlags
	picture *pictureFlags
	outputs *runOutputs
	from    string
	resume  bool
	threads int
	asJSON  bool
}

func newRunCommand() *cobra.Command {
	var c runCommand
	cmd := &cobra.Command{
		Use:   "run",
		Short: "Make one run, and measure its pattern",
		Long:  "Make one run, and measure its pattern. Ctrl-C stops it, and reports and saves what is there.",
		Example: `  nanopattern run --preset inverted-discs --steps 5e7 --out discs.png
  nanopattern run --coverage 0.3 --method mh --seed 1 --json
  nanopattern run --out state.npz --series energy.csv --frames growth.gif
  nanopattern run --size 2048 --sweeps 1e5 --out long.npz --resume
  nanopattern run --from state.npz --beta 0.4 --out colder.npz --out colder.png
  nanopattern run --from micrograph.tif --fit --match --out model.png`,
		Args: noArguments,
		RunE: c.run,
	}
	c.length, c.picture = addLengthFlags(cmd), addPictureFlags(cmd)
	flags := cmd.Flags()
	flags.StringVar(&c.from, "from", "", "go on from the state in an .npz `FILE`, or start from the lattice in an .npy or .csv one, or from a picture")
	c.outputs = addRunOutputs(cmd)
	flags.BoolVar(&c.resume, "resume", false, "go on from where the same command got to in its --out state, if it has run before")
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
	if err := cmp.Or(c.outputs.check(c.params, c.from), c.picture.check(c.from, c.outputs.outs)); err != nil {
		return err
	}
	j, err := c.newJob(cmd, length)
	if err != nil {
		return err
	}
	j.run.SetThreads(min(cmp.Or(c.threads, math.MaxInt), runtime.GOMAXPROCS(0)))
	if err := j.openFiles(); err != nil {
		return err
	}
	err = j.advance(cmd.Context(), newProgress(cmd, "running"))

	// Files come first, before the last measurement and any closed pipe.
	failure := j.save()
	summary := j.sampler.Summary()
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
		return startFrom(c.from, values, c.picture, cmd.ErrOrStderr())
	}
	params, report := settings.Resolver{}.Params(settings.Defaults(), values)
	if err := accept(cmd.ErrOrStderr(), report); err != nil {
		return nil, err
	}
	return sim.New(params)
}
