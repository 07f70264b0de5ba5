package cli

import (
	"os"
	"strings"
	"testing"
)

func TestNoOutputOverwritesThePotential(t *testing.T) {
	t.Chdir(t.TempDir())
	const potential = "r,J\n1,0.5\n"
	createFile(t, "compare.csv", potential)
	if err := os.Symlink("compare.csv", "link.csv"); err != nil {
		t.Fatal(err)
	}
	for _, line := range []string{
		"run --out compare.csv", "run --out link.csv", "run --series ./compare.csv",
		"compare --steps 10 --out compare.csv", "compare --steps 10 --out .", "hysteresis --sweeps 1 --out link.csv",
		"sweep --replicas 2 --out grid --sbatch compare.csv",
	} {
		_, stderr, code := execute(t, strings.Fields(line+" --size 8 --potential-file compare.csv")...)
		if code != exitFailure || !strings.Contains(stderr, "would overwrite") {
			t.Errorf("%s: exit %d: %s", line, code, stderr)
		}
		if textOfFile(t, "compare.csv") != potential {
			t.Fatalf("%s destroyed the potential", line)
		}
	}
}
