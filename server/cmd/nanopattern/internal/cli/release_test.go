package cli

import (
	"encoding/csv"
	"encoding/json"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/nanopattern/nanopattern/server/internal/tools/jsonshape"
)

// The release wrote what is in testdata/release. Never make these files again with a later version.

func releaseCSV(t *testing.T, path string) [][]string {
	t.Helper()
	rows, err := csv.NewReader(strings.NewReader(textOfFile(t, path))).ReadAll()
	if err != nil || len(rows) < 2 {
		t.Fatalf("%s: %d rows, error %v", path, len(rows), err)
	}
	return rows
}

// Each row of flags.csv is from the release's help: a command, a flag, its short form, and "value" or "switch".
func TestTheReleasesFlagsRemain(t *testing.T) {
	root := newRootCommand("")
	root.InitDefaultVersionFlag()
	for _, row := range releaseCSV(t, "testdata/release/flags.csv") {
		command, name, short, kind := row[0], row[1], row[2], row[3]
		cmd, rest, err := root.Find(strings.Fields(command))
		if err != nil || len(rest) > 0 {
			t.Fatalf("the command %q is gone", command)
		}
		cmd.InitDefaultHelpFlag()
		switch flag := cmd.Flag(name); {
		case flag == nil:
			t.Errorf("%s --%s is gone", command, name)
		case short != "" && flag.Shorthand != short:
			t.Errorf("%s -%s is gone", command, short)
		case (flag.NoOptDefVal != "") != (kind == "switch"):
			t.Errorf("%s --%s is no longer a %s", command, name, kind)
		}
	}
}

// Each file holds a command line, and what the release printed for it.
func TestTheReleasesJSONKeysRemain(t *testing.T) {
	for _, name := range []string{"run", "run-direct", "compare", "compare-exact", "hysteresis"} {
		t.Run(name, func(t *testing.T) {
			var release struct {
				Command string
				Output  any
			}
			if err := json.Unmarshal([]byte(textOfFile(t, "testdata/release/"+name+".json")), &release); err != nil {
				t.Fatal(err)
			}
			var output any
			if err := json.Unmarshal([]byte(succeed(t, release.Command)), &output); err != nil {
				t.Fatal(err)
			}
			want, got := jsonshape.Shape{}, jsonshape.Shape{}
			want.Add("", release.Output)
			got.Add("", output)
			for path := range want {
				// The release gave noise a wavelength. The key must remain, but may be null.
				if strings.Contains(path, ".wavelength") && want[path] == "float64" && got[path] == "<nil>" {
					want[path] = got[path]
				}
			}
			if lacking := got.Lacks(want); len(lacking) > 0 {
				t.Errorf("%s no longer prints %v", release.Command, lacking)
			}
		})
	}
}

func TestTheReleasesSweepMergesAndResumes(t *testing.T) {
	const fixture = "testdata/release/sweep"
	want := releaseCSV(t, fixture+"/results.csv")
	for name, line := range map[string]string{
		"merge":  "sweep merge",
		"resume": "sweep --vary beta=0.1,0.4 --vary method=mh,cgmc --size 16 --steps 2000 --replicas 2 --out",
	} {
		t.Run(name, func(t *testing.T) {
			dir := t.TempDir()
			table := filepath.Join(dir, "results.csv")
			if err := os.CopyFS(dir, os.DirFS(fixture)); err != nil {
				t.Fatal(err)
			}
			if err := os.Remove(table); err != nil {
				t.Fatal(err)
			}
			if _, stderr, code := execute(t, append(strings.Fields(line), dir)...); code != 0 || !strings.Contains(stderr, "8 of the runs were made before, and measured by an older definition") {
				t.Fatalf("exit %d: %s", code, stderr)
			}

			// A run's file holds its duration, so one that was made again would differ.
			runs, err := os.ReadDir(filepath.Join(dir, "runs"))
			if err != nil || len(runs) != len(want)-1 {
				t.Fatalf("%d runs, error %v; want %d", len(runs), err, len(want)-1)
			}
			for _, run := range runs {
				if path := "/runs/" + run.Name(); textOfFile(t, dir+path) != textOfFile(t, fixture+path) {
					t.Errorf("%s was made again", path)
				}
			}

			got := releaseCSV(t, table)
			if len(got) != len(want) {
				t.Fatalf("%d rows, want %d", len(got), len(want))
			}
			for i, heading := range want[0] {
				column := slices.Index(got[0], heading)
				if column < 0 {
					t.Fatalf("the column %s is gone", heading)
				}
				for row := range want {
					if got[row][column] != want[row][i] {
						t.Errorf("row %d has %s = %q, want %q", row, heading, got[row][column], want[row][i])
					}
				}
			}
			if pictures := strings.Count(textOfFile(t, filepath.Join(dir, "phase-diagram.svg")), "<image"); pictures != 4 {
				t.Errorf("the diagram has %d thumbnails, want one for each of the 4 points", pictures)
			}
		})
	}
}
