package cli

import (
	"strings"
	"testing"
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
