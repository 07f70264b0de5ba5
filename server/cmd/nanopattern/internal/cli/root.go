// Package cli holds the commands of the nanopattern binary.
package cli

import (
	"bufio"
	"context"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
	"runtime/debug"
	"slices"
	"strings"
	"syscall"

	"github.com/spf13/cobra"
)

const (
	exitFailure     = 1
	exitInterrupted = 130 // what shells report for Ctrl-C
	exitClosedPipe  = 141 // and for SIGPIPE
)

// Execute runs the command that args name, and returns the exit status. An empty version is
// taken from the build information.
func Execute(ctx context.Context, version string, args []string, stdout, stderr io.Writer) int {
	root := newRootCommand(version)
	root.SetArgs(withDefaultCommand(args))
	root.SetOut(stdout)
	root.SetErr(stderr)
	err := root.ExecuteContext(ctx)
	switch {
	case err == nil:
		return 0
	case errors.Is(err, context.Canceled):
		fmt.Fprintln(stderr, "nanopattern: interrupted")
		return exitInterrupted
	case isClosedOutput(err):
		return exitClosedPipe
	default:
		fmt.Fprintln(stderr, "nanopattern:", strings.TrimSpace(err.Error()))
		return exitFailure
	}
}

// isClosedOutput reports whether all that went wrong is that the reader of standard output left, as head does.
func isClosedOutput(err error) bool {
	write, ok := errors.AsType[*fs.PathError](err)
	return ok && write.Path == os.Stdout.Name() && errors.Is(write, syscall.EPIPE) && err.Error() == write.Error()
}

// ExecuteWithoutShell is [Execute] for a program that was started by a double click on Windows. With no
// arguments it serves and opens the browser. Its window closes as it ends, so after a failure it waits for Enter.
func ExecuteWithoutShell(ctx context.Context, version string, args []string, stdin io.Reader, stdout, stderr io.Writer) int {
	cobra.MousetrapHelpText = "" // or cobra refuses to run
	if len(args) == 0 {
		args = []string{"serve", "--open"}
	}
	code := Execute(ctx, version, args, stdout, stderr)
	if code == exitFailure {
		fmt.Fprintln(stderr, "Press Enter to close this window.")
		_, _ = bufio.NewReader(stdin).ReadString('\n') // any end of the input will do
	}
	return code
}

func newRootCommand(version string) *cobra.Command {
	if version == "" {
		version = builtVersion()
	}
	root := &cobra.Command{
		Use:   "nanopattern",
		Short: "Watch and measure nanopatterns forming in a lattice gas",
		Long: "Watch and measure nanopatterns forming in a lattice gas, by multilevel coarse-grained\n" +
			"Monte Carlo. With no command, it serves the web app.",
		Example: `  nanopattern --open
  nanopattern run --preset inverted-discs --steps 5e7 --out discs.png
  nanopattern compare --preset stripes --qs 4,8
  nanopattern sweep --vary coverage=0.1:0.9:9 --vary beta=0.1,0.2,0.4 --out phases`,
		Version:       version,
		SilenceErrors: true,
		SilenceUsage:  true,
	}
	root.SetFlagErrorFunc(explainFlagError)
	root.SetHelpFunc(printHelp)
	root.AddCommand(
		newServeCommand(),
		newRunCommand(),
		newCompareCommand(),
		newHysteresisCommand(),
		newSweepCommand(),
		newPaperCommand(),
	)
	return root
}

// withDefaultCommand makes "nanopattern --open" mean "nanopattern serve --open".
func withDefaultCommand(args []string) []string {
	rootFlags := []string{"-h", "--help", "-v", "--version"}
	if len(args) == 0 || strings.HasPrefix(args[0], "-") && !slices.Contains(rootFlags, args[0]) {
		return append([]string{"serve"}, args...)
	}
	return args
}

func builtVersion() string {
	if info, ok := debug.ReadBuildInfo(); ok && info.Main.Version != "" && info.Main.Version != "(devel)" {
		return info.Main.Version
	}
	return "devel"
}
