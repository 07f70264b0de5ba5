package cli

import (
	"io"
	"strings"
	"testing"

	"github.com/spf13/cobra"
)

// execute runs a command line in this process.
func execute(t *testing.T, args ...string) (stdout, stderr string, code int) {
	t.Helper()
	var out, errOut strings.Builder
	code = Execute(t.Context(), "v1.2.3", args, &out, &errOut)
	return out.String(), errOut.String(), code
}

func TestVersion(t *testing.T) {
	if stdout, _, code := execute(t, "--version"); code != 0 || stdout != "nanopattern version v1.2.3\n" {
		t.Errorf("exit %d, printed %q", code, stdout)
	}
}

func TestEveryCommandHasHelpWithExamples(t *testing.T) {
	for _, cmd := range newRootCommand("").Commands() {
		stdout, _, code := execute(t, cmd.Name(), "--help")
		if _, examples, _ := strings.Cut(stdout, "Examples:\n"); code != 0 || !strings.Contains(examples, "nanopattern") {
			t.Errorf("%s --help: exit %d, printed\n%s", cmd.Name(), code, stdout)
		}
	}
}

func TestADoubleClickLeavesAFailureOnScreen(t *testing.T) {
	var stderr strings.Builder
	stdin := strings.NewReader("\n")
	code := ExecuteWithoutShell(t.Context(), "", []string{"dropped.png"}, stdin, io.Discard, &stderr)
	if code != exitFailure || stdin.Len() != 0 || !strings.HasSuffix(stderr.String(), "Press Enter to close this window.\n") || cobra.MousetrapHelpText != "" {
		t.Errorf("exit %d, printed %q", code, &stderr)
	}
}
