package cli

import (
	"errors"
	"fmt"
	"strings"
	"time"

	"github.com/spf13/cobra"

	"github.com/nanopattern/nanopattern/server/cmd/nanopattern/internal/sweep"
)

func newMergeCommand() *cobra.Command {
	var asJSON bool
	cmd := &cobra.Command{
		Use:     "merge FOLDER",
		Short:   "Join the shards of a sweep into its table and diagram, and name any that is missing",
		Example: "  nanopattern sweep merge phases",
		RunE: func(cmd *cobra.Command, args []string) error {
			if len(args) != 1 {
				return errors.New("name the one folder that the shards wrote to, as in: nanopattern sweep merge phases")
			}
			folder, err := sweep.OpenFolder(args[0])
			if err != nil {
				return err
			}
			outcome, err := folder.Merge()
			if err != nil {
				return err
			}
			return errors.Join(printOutcome(cmd, outcome, asJSON), outcome.Err())
		},
	}
	jsonFlag(cmd, &asJSON)
	return cmd
}

func printOutcome(cmd *cobra.Command, outcome sweep.Outcome, asJSON bool) error {
	if outcome.OlderDefinition > 0 {
		printNotes(cmd.ErrOrStderr(), fmt.Sprintf("%d of the runs were made before, and measured by an older definition "+
			"of the wavelength and the pattern; the table's column definition tells them apart, and a new --out folder makes them again", outcome.OlderDefinition))
	}
	if asJSON {
		return printJSON(cmd, outcome)
	}
	var text strings.Builder
	fmt.Fprintf(&text, "%d of %d runs done\n", outcome.Done, outcome.Runs)
	for _, path := range outcome.Files {
		fmt.Fprintln(&text, "wrote", path)
	}
	if outcome.Note != "" {
		fmt.Fprintln(&text, outcome.Note)
	}
	return writeText(cmd.OutOrStdout(), text.String())
}

// sweepReporter shows progress as a bar on a terminal, and as a line now and then in a log.
type sweepReporter struct {
	cmd              *cobra.Command
	bar              progress
	started, printed time.Time
	failures         int
}

func (r *sweepReporter) show(p sweep.Progress) {
	const logInterval, failuresShown = 10 * time.Second, 5
	log, now := r.cmd.ErrOrStderr(), time.Now()
	switch {
	case r.started.IsZero():
		fmt.Fprintf(log, "%d runs to do, %d done before\n", p.ToDo, p.Reused)
		r.started, r.printed = now, now
		r.bar = newProgress(r.cmd, "sweeping")
	case p.Failure != "":
		r.bar.clear()
		if r.failures++; r.failures <= failuresShown {
			fmt.Fprintln(log, "failed:", p.Failure)
		} else if r.failures == failuresShown+1 {
			fmt.Fprintln(log, "More runs fail; the table will give the cause of each.")
		}
	case r.bar.visible():
		r.bar.set(p.Fraction)
	case now.Sub(r.printed) >= logInterval && p.Fraction > 0:
		left := time.Duration(float64(now.Sub(r.started)) * (1 - p.Fraction) / p.Fraction)
		fmt.Fprintf(log, "%d of %d runs ended, about %s left\n", p.Ended, p.ToDo, left.Round(time.Second))
		r.printed = now
	}
}
