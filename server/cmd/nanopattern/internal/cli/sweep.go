package cli

import (
	"cmp"
	"errors"
	"fmt"
	"os"
	"strconv"
	"strings"

	"github.com/spf13/cobra"

	"github.com/nanopattern/nanopattern/server/cmd/nanopattern/internal/sweep"
	"github.com/nanopattern/nanopattern/server/internal/settings"
	"github.com/nanopattern/nanopattern/sim"
)

type sweepCommand struct {
	params                    *paramFlags
	length                    *lengthFlags
	vary                      []string
	dir, shard, sbatch        string
	replicas, workers, shards int
	asJSON                    bool
}

func newSweepCommand() *cobra.Command {
	c := sweepCommand{replicas: 1, shards: 8}
	cmd := &cobra.Command{
		Use:   "sweep",
		Short: "Run a grid of parameters, and draw its phase diagram",
		Long: "Run a grid of parameters on all cores, and write a table and a phase diagram. Each run is saved\n" +
			"as it ends, so the same command goes on after a stop.",
		Example: `  nanopattern sweep --vary coverage=0.1:0.9:9 --vary beta=0.1,0.2,0.4 --replicas 4 --out phases
  nanopattern sweep --vary method=mh,cgmc --vary beta=0.05:0.8:5:log --size 128 --out methods
  nanopattern sweep --vary coverage=0.1:0.9:9 --out phases --sbatch phases.sbatch --shards 4
  nanopattern sweep merge phases`,
		Args: noArguments,
		RunE: c.run,
	}
	flags := cmd.Flags()
	flags.StringArrayVar(&c.vary, "vary", nil, "one axis of the grid, as `NAME=VALUES`: a list a,b,c, or FROM:TO:COUNT, or FROM:TO:COUNT:log; may be repeated")
	numberFlag(cmd, &c.replicas, "replicas", 1, 1e6, "independent runs at each point")
	flags.StringVarP(&c.dir, "out", "o", "", "the `FOLDER` for the results")
	c.length = addLengthFlags(cmd)
	workersFlag(cmd, &c.workers)
	flags.StringVar(&c.shard, "shard", "", "do only part `I/N` of the runs (default: all, or this task's part in a Slurm array)")
	flags.StringVar(&c.sbatch, "sbatch", "", "run nothing, but write a Slurm job array script to `FILE`")
	numberFlag(cmd, &c.shards, "shards", 1, 1e5, "tasks in the --sbatch script, or in all the submissions of your own Slurm array")
	jsonFlag(cmd, &c.asJSON)
	c.params = addParamFlags(cmd)
	flags.Lookup("seed").Usage = fmt.Sprintf("Every run's seed is made from this one. It is not random, so that a "+
		"second call, or another shard, means the same runs. Default: %s.", sweep.DefaultSeed)
	cmd.AddCommand(newMergeCommand())
	return cmd
}

func (c *sweepCommand) run(cmd *cobra.Command, _ []string) error {
	shard, task, err := c.part(cmd)
	if err != nil {
		return err
	}
	plan, err := c.plan(cmd, shard.Count > 1 || task != nil && !task.Alone())
	if err != nil {
		return err
	}
	folder, err := sweep.NewFolder(c.dir, plan)
	if err != nil {
		return err
	}
	if err := prepareDir(c.dir); err != nil {
		return err
	}
	if c.sbatch != "" {
		return c.writeScript(cmd, folder)
	}
	if task != nil {
		shard, err = folder.Assign(*task)
	} else {
		err = folder.SavePlan(shard.Count)
	}
	if err != nil {
		return err
	}

	reporter := sweepReporter{cmd: cmd}
	err = folder.Run(cmd.Context(), shard, c.workers, reporter.show)
	reporter.bar.finish()
	if err != nil && cmd.Context().Err() == nil {
		return err
	}
	outcome := folder.Outcome(shard)
	if shard.Count == 1 {
		if outcome, err = folder.Merge(); err != nil {
			return err
		}
	}
	if err := printOutcome(cmd, outcome, c.asJSON); err != nil {
		return err
	}
	if err := cmd.Context().Err(); err != nil {
		fmt.Fprintln(cmd.ErrOrStderr(), "The same command goes on from here.")
		return err
	}
	if shard.Count > 1 {
		fmt.Fprintf(cmd.ErrOrStderr(), "Shard %s has ended. When all have, run: nanopattern sweep merge %s\n", shard, sweep.ShellWord(c.dir))
	}
	return outcome.Err()
}

// part returns the shard that the flags give, or else the Slurm task that the folder must give one to.
func (c *sweepCommand) part(cmd *cobra.Command) (shard sweep.Shard, task *sweep.Task, err error) {
	if shard, err = sweep.ParseShard(c.shard); err == nil && c.shard == "" && c.sbatch == "" {
		task, err = sweep.TaskOf(os.Getenv)
	}
	switch {
	case err != nil:
		return shard, nil, fmt.Errorf("--shard: %w", err)
	case c.sbatch != "" || !cmd.Flags().Changed("shards"):
		return shard, task, nil
	case task == nil:
		return shard, nil, errors.New("--shards goes with --sbatch, or in a Slurm array takes the place of --shard; to run one part of a sweep here, use --shard I/N")
	}
	if shard, err = task.ShardAmong(c.shards); err != nil {
		err = fmt.Errorf("--shards: %w", err)
	}
	return shard, nil, err
}

// plan reads the sweep. It is shared if other processes do parts of it.
func (c *sweepCommand) plan(cmd *cobra.Command, shared bool) (plan sweep.Plan, err error) {
	switch {
	case len(c.vary) == 0 && !cmd.Flags().Changed("replicas"):
		return plan, errors.New("say what to vary, as in --vary coverage=0.1:0.9:9 --vary beta=0.1,0.2,0.4")
	case c.dir == "":
		return plan, errors.New("--out is missing: name a folder for the results")
	case c.sbatch != "" && c.shard != "":
		return plan, errors.New("--sbatch writes a script for all the shards: give their number as --shards N")
	}
	plan.Replicas = c.replicas
	if plan.Length, err = c.length.length(); err != nil {
		return plan, err
	}
	if plan.Values, err = c.params.values(); err != nil {
		return plan, err
	}
	// A value that is refused here may be valid at a point of the grid, which decides.
	_, report := settings.Resolver{}.Params(settings.Defaults(), plan.Values)
	printNotes(cmd.ErrOrStderr(), report.Notes...)
	if strings.EqualFold(strings.TrimSpace(plan.Values["seed"]), "random") {
		if shared {
			return plan, errors.New("--seed random would give each shard its own sweep: give a number")
		}
		plan.Values["seed"] = strconv.FormatUint(sim.RandomSeed(), 10)
		fmt.Fprintf(cmd.ErrOrStderr(), "To resume this sweep, give --seed %s.\n", plan.Values["seed"])
	}
	for _, text := range c.vary {
		axis, err := sweep.ParseAxis(text)
		if err != nil {
			return plan, fmt.Errorf("--vary %.60s: %w", text, err)
		}
		plan.Axes = append(plan.Axes, axis)
	}
	return plan, nil
}

func (c *sweepCommand) writeScript(cmd *cobra.Command, folder *sweep.Folder) error {
	if err := c.params.checkOutput(c.sbatch); err != nil {
		return fmt.Errorf("--sbatch: %w", err)
	}
	binary, err := os.Executable()
	if err != nil {
		return err
	}
	if err := folder.WriteScript(c.sbatch, binary, c.shards, cmp.Or(c.workers, 1)); err != nil {
		return err
	}
	if c.shards > sweep.MaxTasks {
		printNotes(cmd.ErrOrStderr(), fmt.Sprintf("the script has at most %d tasks, since Slurm's MaxArraySize allows no more by default; "+
			"--workers gives each more CPUs", sweep.MaxTasks))
	}
	if c.asJSON {
		return printJSON(cmd, map[string][]string{"files": {c.sbatch}})
	}
	_, err = fmt.Fprintf(cmd.OutOrStdout(), "Wrote %s. Add your partition and time limit to it, then:\n\n"+
		"  sbatch --wait %s\n  nanopattern sweep merge %s\n", c.sbatch, sweep.ShellWord(c.sbatch), sweep.ShellWord(c.dir))
	return err
}
