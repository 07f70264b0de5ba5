package cli

import (
	"fmt"
	"io"
	"path/filepath"
	"strings"

	"github.com/spf13/cobra"

	"github.com/nanopattern/nanopattern/server/cmd/nanopattern/internal/paper"
	"github.com/nanopattern/nanopattern/server/cmd/nanopattern/internal/report"
	"github.com/nanopattern/nanopattern/sim/snapshot"
)

func newPaperCommand() *cobra.Command {
	cmd := &cobra.Command{
		Use:   "paper",
		Short: "Remake the paper's tables and figures, beside the published ones",
		Long: "Remake every numerical table and figure of sections 5 and 6 of the paper, and say where they agree\n" +
			"with the published ones. It takes about a minute. The report is one HTML file that needs no other;\n" +
			"its tables and findings are also printed, as Markdown.",
		Example: `  nanopattern paper
  nanopattern paper --quick --out trial.html
  nanopattern paper --seed 2 --json > paper.json`,
		Args: noArguments,
	}
	var options paper.Options
	var asJSON bool
	var out string
	seed := int64(1)
	cmd.Flags().StringVar(&out, "out", "paper.html", "write the report to this `FILE`, which ends in .html")
	cmd.Flags().BoolVar(&options.Quick, "quick", false, "use tiny runs, to try the command; the findings then mean nothing")
	numberFlag(cmd, &seed, "seed", 0, maxCount, "the seed from which those of all runs derive")
	workersFlag(cmd, &options.Pool.Workers)
	jsonFlag(cmd, &asJSON)
	cmd.RunE = func(*cobra.Command, []string) error {
		options.Seed, options.Version = uint64(seed), cmd.Root().Version
		return runPaper(cmd, options, out, asJSON)
	}
	return cmd
}

func runPaper(cmd *cobra.Command, options paper.Options, out string, asJSON bool) error {
	if extension := strings.ToLower(filepath.Ext(out)); extension != ".html" && extension != ".htm" {
		return fmt.Errorf("--out must name a file that ends in .html, not %q", out)
	}
	if err := checkWritable(out); err != nil {
		return err
	}
	bar := newProgress(cmd, "remaking the paper")
	options.Progress = bar.set
	comparison, err := paper.Remake(cmd.Context(), options)
	bar.finish()
	if err != nil {
		return err
	}
	err = snapshot.WriteAtomically(out, func(w io.Writer) error { return report.Page(comparison).Render(cmd.Context(), w) })
	if err != nil {
		return err
	}
	fmt.Fprintln(cmd.ErrOrStderr(), "wrote", out)
	if asJSON {
		return printJSON(cmd, comparison)
	}
	return comparison.WriteMarkdown(cmd.OutOrStdout())
}
