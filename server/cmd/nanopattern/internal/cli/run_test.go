package cli

import (
	"encoding/json"
	"os"
	"reflect"
	"strings"
	"testing"

	"github.com/nanopattern/nanopattern/sim"
	"github.com/nanopattern/nanopattern/sim/snapshot"
	"github.com/nanopattern/nanopattern/sim/study"
)

// succeed runs a command line whose arguments hold no spaces, and returns its output.
func succeed(t *testing.T, line string) string {
	t.Helper()
	stdout, stderr, code := execute(t, strings.Fields(line)...)
	if code != 0 {
		t.Fatalf("%s: exit %d: %s", line, code, stderr)
	}
	return stdout
}

func summaryOf(t *testing.T, flags string) (summary study.Summary) {
	t.Helper()
	if err := json.Unmarshal([]byte(succeed(t, "run --json "+flags)), &summary); err != nil {
		t.Fatal(err)
	}
	return summary
}

func savedFile(t *testing.T, path string) snapshot.File {
	t.Helper()
	file, err := snapshot.Load(path, snapshot.Options{})
	if err != nil {
		t.Fatal(err)
	}
	return file
}

func textOfFile(t *testing.T, path string) string {
	t.Helper()
	data, err := os.ReadFile(path)
	if err != nil {
		t.Fatal(err)
	}
	return string(data)
}

func createFile(t *testing.T, path, text string) {
	t.Helper()
	if err := os.WriteFile(path, []byte(text), 0o666); err != nil {
		t.Fatal(err)
	}
}

func TestRunTakesNumbersAndWordsAsTyped(t *testing.T) {
	s := summaryOf(t, "--beta 0,6 --preset Inverted-Discs --size 1.6e1 --dynamics FLIP --field -0.1 --k=-2 --seed 9007199254740991")
	p := s.Params
	if p.Beta != 0.6 || p.Coverage != 0.9 || p.Size != 16 || p.Dynamics != sim.Flip || p.Field != -0.1 || p.K != -2 || p.Seed != 1<<53-1 {
		t.Errorf("parameters %+v", p)
	}
	if s.Steps != 200*256 || s.BurnIn != 100*256 {
		t.Errorf("%d steps with a burn-in of %d", s.Steps, s.BurnIn)
	}
}

func TestRunTable(t *testing.T) {
	for flags, want := range map[string]string{
		"--method mh":                          "Metropolis (exact)",
		"--method cgmc":                        "CGMC, q=8 (approximate)",
		"--method multilevel":                  "multilevel, q=8,4,2 (exact)",
		"--strategy approximate":               "approximate two-level, q=8",
		"--correction-cutoff 2":                "(approximate)",
		"--energy direct":                      "operations",
		"--dim 1 --dynamics flip --coverage 0": "ring of 16",
		"--coverage 1 --burn-in 1e3":           "means are those of one state",
	} {
		if table := succeed(t, "run --size 16 --steps 1e3 "+flags); !strings.Contains(table, want) || strings.Contains(table, "NaN") {
			t.Errorf("%s printed\n%swithout %q", flags, table, want)
		}
	}
}

func TestRunGoesOnFromAState(t *testing.T) {
	t.Chdir(t.TempDir())
	for _, method := range []string{"mh", "cgmc", "two-level", "multilevel --dynamics flip --field 3"} {
		model := "--size 32 --seed 3 --coverage 0.3 --beta 0.1 --method " + method
		succeed(t, "run --steps 1e4 --out straight.npz "+model)
		succeed(t, "run --steps 5e3 --out state.npz "+model)
		if s := summaryOf(t, "--steps 5e3 --from state.npz --out state.npz"); s.Steps != 1e4 || s.BurnIn != 2500 {
			t.Errorf("%s: %d steps, burn-in %d", method, s.Steps, s.BurnIn)
		}
		if !reflect.DeepEqual(savedFile(t, "state.npz"), savedFile(t, "straight.npz")) {
			t.Errorf("%s: two halves differ from the whole", method)
		}
	}

	succeed(t, "run --size 32 --coverage 0.25 --chi 0.2 --steps 7 --out state.npz")
	if s := summaryOf(t, "--steps 0 --from state.npz --beta 3 --coverage 0.75"); s.Params.Beta != 3 || s.Params.Chi != 0.2 || s.Final.Coverage != 0.75 {
		t.Errorf("with flags: %+v", s)
	}
	if s := summaryOf(t, "--steps 0 --from state.npz --preset inverted-discs"); s.Params.Beta != 0.6 || s.Params.Size != 32 || s.Final.Coverage != 0.25 || s.Steps != 7 {
		t.Errorf("with a preset: %+v", s)
	}
}

func TestRunStartsFromItsOwnLattices(t *testing.T) {
	t.Chdir(t.TempDir())
	for _, dim := range []string{"1", "2"} {
		succeed(t, "run --size 12 --coverage 0.25 --steps 100 -o a.npy -o a.csv -o a.PNG --dim "+dim)
		for _, name := range []string{"a.npy", "a.csv", "a.PNG"} {
			s := summaryOf(t, "--preset inverted-discs --steps 0 --out b.npz --from "+name)
			if s.Params.Coverage != 0.25 || !reflect.DeepEqual(savedFile(t, "b.npz").Lattice, savedFile(t, "a.npy").Lattice) {
				t.Errorf("%s in dim %s: the lattice changed, or the coverage %v", name, dim, s.Params.Coverage)
			}
		}
	}
}

func TestRunWithAPotentialFile(t *testing.T) {
	t.Chdir(t.TempDir())
	createFile(t, "j.csv", "r;J\r\n1;0,5\r\n")
	// On a full lattice each site has two bonds of its own.
	s := summaryOf(t, "--potential-file j.csv --size 8 --coverage 1 --steps 10 --series e.csv")
	if s.Params.Potential != sim.Custom || s.Final.Energy != -1 {
		t.Errorf("potential %s, energy %v", s.Params.Potential, s.Final.Energy)
	}
	series := textOfFile(t, "e.csv")
	if !strings.HasPrefix(series, "steps,sweeps,energy_per_site,coverage\n0,0,-1,1\n") || !strings.HasSuffix(series, "\n10,0.15625,-1,1\n") {
		t.Errorf("series\n%s", series)
	}
}

func TestGuessesAboutFilesAreNoted(t *testing.T) {
	t.Chdir(t.TempDir())
	createFile(t, "v.csv", "r,V\n1,-0.5\n")
	createFile(t, "ring.csv", strings.Repeat("0\n1\n", 8)+"1\n")
	stdout, stderr, _ := execute(t, strings.Fields("run --potential-file v.csv --from ring.csv --steps 0")...)
	for _, want := range []string{`note: v.csv: "V" is read as an energy`, "note: ring.csv: the leading 0", "--size chooses", "ring of 16"} {
		if !strings.Contains(stdout+stderr, want) {
			t.Errorf("printed\n%s%swithout %q", stdout, stderr, want)
		}
	}
}

func TestInterruptedRunSavesWhatIsThere(t *testing.T) {
	t.Chdir(t.TempDir())
	var stdout, stderr strings.Builder
	code := Execute(&countdown{t.Context(), 1}, "", strings.Fields("run --size 16 --seed 1 --steps 1e15 --out stopped.npz --json"), &stdout, &stderr)
	var s study.Summary
	if err := json.Unmarshal([]byte(stdout.String()), &s); err != nil || code != exitInterrupted || !s.Interrupted {
		t.Fatalf("exit %d, error %v, printed %s%s", code, err, &stdout, &stderr)
	}

	straight, err := sim.New(s.Params)
	if err != nil {
		t.Fatal(err)
	}
	straight.Advance(s.Steps)
	if saved := savedFile(t, "stopped.npz"); saved.State.Steps != s.Steps || !reflect.DeepEqual(saved.Lattice, straight.Lattice()) {
		t.Errorf("the state after %d steps is not that of a straight run of %d", saved.State.Steps, s.Steps)
	}
}

// Where a line asks for endless steps, it also shows that the fault is found before the run.
func TestBadCommandLinesAreExplained(t *testing.T) {
	t.Chdir(t.TempDir())
	createFile(t, "ring.csv", "0,1,1,0")
	createFile(t, "bad.csv", "1,0.5\n2,x\n")
	for line, cause := range map[string]string{
		"rnu":                                        "run",
		"run --betta 1":                              "did you mean --beta?",
		"run -beta 1":                                "did you mean --beta?",
		"run --cov 1":                                "did you mean --coverage?",
		"run --vary beta=1":                          "a flag of: sweep",
		"run --zzzzzz":                               "nanopattern run --help",
		"run stripes":                                "--preset",
		"run --preset stripe":                        "did you mean stripes?",
		"run --steps 50,000":                         `"50,000" is ambiguous: write 50000 or 50`,
		"run --steps 1.5":                            "--steps must be a whole number from 0",
		"run --steps 1 --sweeps 1":                   "keep one",
		"run --steps 10 --burn-in 11":                "from 0 to 10",
		"run --steps 1e15 --out a.jpg":               "must end in .npz",
		"run --steps 1e15 --out no/a.npz":            "there is no folder no",
		"run --steps 1e15 --out ring.csv/a.npz":      "cannot write ring.csv/a.npz",
		"run --steps 1e15 --series .":                "it is a folder",
		"run --steps 1e15 -o a.csv --series ./a.csv": "would overwrite",
		"run --steps 1e15 --checkpoint 1s":           "add --out state.npz",
		"run --steps 1e15 --checkpoint -1s -o a.npz": "such as 30s",
		"run --steps 1e15 --resume -o a.png":         "add --out state.npz",
		"run --steps 1e15 --every 2":                 "goes with --frames",
		"run --steps 1e15 --frames a.npy --every 0":  "more than 0",
		"run --steps 1e15 --frames a.mp4":            "must end in .npy or .gif",
		"run --steps 1e15 --frames a.gif --dim 1":    "one pixel high",
		"run --steps 1e15 --frames a.npy -o a.npy":   "would overwrite",
		"run --from absent.npz":                      "absent.npz",
		"run --from bad.csv":                         "bad.csv: ",
		"run --from ring.csv --size 8":               "sets the size to 4",
		"run --from ring.csv --dim 2":                "sets dim to 1",
		"run --from ring.csv --coverage 1":           "sets the coverage to 0.5",
		"run --potential-file bad.csv":               "bad.csv: line 2, column 2",
		"run --potential-file j.csv --potential kac": "keep one",
		"sweep --out d":                              "say what to vary",
		"sweep --vary beta=1":                        "--out is missing",
		"sweep --vary beta=x --out d":                "--vary beta=x: beta must be",
		"sweep --vary beta=1 --out ring.csv":         "cannot create the folder ring.csv",
		"sweep --vary beta=1 --out d --shard 3/2":    "--shard: must be I/N",
		"sweep --vary beta=1 --out d --shards 2":     "goes with --sbatch",
		"sweep merge .":                              "holds no sweep",
	} {
		stdout, stderr, code := execute(t, strings.Fields(line)...)
		if code != exitFailure || stdout != "" || !strings.Contains(stderr, cause) {
			t.Errorf("%s: exit %d, printed %q and %q; want %q", line, code, stdout, stderr, cause)
		}
	}
	if left, _ := os.ReadDir("."); len(left) != 2 {
		t.Errorf("refused commands left files: %v", left)
	}
}

func TestThreadsChangeNoResult(t *testing.T) {
	const flags = "--size 520 --steps 2e6 --seed 1 --threads "
	one, two := summaryOf(t, flags+"1"), summaryOf(t, flags+"2")
	if two.Seconds = one.Seconds; !reflect.DeepEqual(one, two) {
		t.Errorf("one thread gives %+v, and two give %+v", one, two)
	}
}
