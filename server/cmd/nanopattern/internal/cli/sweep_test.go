package cli

import (
	"encoding/csv"
	"encoding/json"
	"math"
	"os"
	"os/exec"
	"reflect"
	"strconv"
	"strings"
	"testing"

	"github.com/nanopattern/nanopattern/server/cmd/nanopattern/internal/sweep"
	"github.com/nanopattern/nanopattern/sim"
)

func TestEachRowOfASweepRepeatsAsARun(t *testing.T) {
	t.Chdir(t.TempDir())
	succeed(t, "sweep --vary coverage=0.3:0.5:2 --replicas 2 --size 16 --sweeps 5 --out grid")
	rows, err := csv.NewReader(strings.NewReader(textOfFile(t, "grid/results.csv"))).ReadAll()
	if err != nil || len(rows) != 5 {
		t.Fatalf("%d rows, error %v", len(rows), err)
	}
	for _, row := range rows[1:] {
		cell := map[string]string{}
		for i, name := range rows[0] {
			cell[name] = row[i]
		}
		flags := "--steps " + cell["steps"]
		for _, spec := range sim.Specs() {
			flags += " --" + spec.Name + "=" + cell[spec.Name]
		}
		want, err := strconv.ParseFloat(cell["final_energy_per_site"], 64)
		if got := summaryOf(t, flags).Final.Energy; err != nil || math.Abs(got/want-1) > 1e-9 {
			t.Errorf("run %s ends at energy %v, and its row at %v", flags, got, want)
		}
	}
	if diagram := textOfFile(t, "grid/phase-diagram.svg"); strings.Count(diagram, "<image") != 2 {
		t.Errorf("the diagram has %d thumbnails, not 2", strings.Count(diagram, "<image"))
	}
}

func TestMergeNamesTheMissingShard(t *testing.T) {
	t.Chdir(t.TempDir())
	t.Setenv("SLURM_ARRAY_TASK_ID", "0")
	t.Setenv("SLURM_ARRAY_TASK_COUNT", "2")
	const line = "sweep --vary beta=1,2,3 --size 8 --steps 10 --out grid"
	succeed(t, line)

	stdout, stderr, code := execute(t, "sweep", "merge", "grid", "--json")
	var outcome sweep.Outcome
	if err := json.Unmarshal([]byte(stdout), &outcome); err != nil || code != exitFailure || outcome.Done != 2 ||
		!reflect.DeepEqual(outcome.MissingShards, []string{"2/2"}) || !strings.Contains(stderr, "shard 2/2") {
		t.Errorf("exit %d, error %v, printed %s%s", code, err, stdout, stderr)
	}

	// Submitted again by itself, task 1 is still the second of two.
	plan := textOfFile(t, "grid/sweep.json")
	for name, value := range map[string]string{"ID": "1", "MIN": "1", "MAX": "1", "COUNT": "1"} {
		t.Setenv("SLURM_ARRAY_TASK_"+name, value)
	}
	if _, log, _ := execute(t, strings.Fields(line)...); !strings.Contains(stderr, "--array=1,") || !strings.Contains(log, "Shard 2/2") ||
		strings.Contains(log, "older") || textOfFile(t, "grid/sweep.json") != plan {
		t.Errorf("the merge printed %sand the task %s", stderr, log)
	}
	if printed := succeed(t, "sweep merge grid"); !strings.Contains(printed, "3 of 3 runs done") {
		t.Errorf("printed %s", printed)
	}
}

func TestShardsFixesTheDivisionOfAnOwnArray(t *testing.T) {
	t.Chdir(t.TempDir())
	line := strings.Fields("sweep --vary beta=1,2,3 --size 8 --steps 10 --out grid --shards 8")
	for id, want := range map[string]string{"3": "Shard 3/8", "0": "Shard 8/8", "9": "task 9 is beyond the last shard, 8"} {
		t.Setenv("SLURM_ARRAY_TASK_ID", id)
		if _, stderr, _ := execute(t, line...); !strings.Contains(stderr, want) {
			t.Errorf("task %s printed %s", id, stderr)
		}
	}
}

func TestSbatchScriptFitsSlurmsDefaultArraySize(t *testing.T) {
	t.Chdir(t.TempDir())
	_, stderr, _ := execute(t, strings.Fields("sweep --replicas 1500 --out grid --sbatch job.sh --shards 1200")...)
	if script := textOfFile(t, "job.sh"); !strings.Contains(script, "--array=1-1000\n") || !strings.Contains(script, `ID/1000"`) || !strings.Contains(stderr, "MaxArraySize") {
		t.Errorf("printed %sand wrote\n%s", stderr, script)
	}
}

func TestSbatchScriptAsksForTheSameSweep(t *testing.T) {
	t.Chdir(t.TempDir())
	const dir = "Ada's $HOME `runs`"
	createFile(t, "j.csv", "1,0.5\n2,-0.1\n")
	args := strings.Fields("sweep --vary levels=4,2/4,1 --vary beta=1:2:2 --method multilevel --size 8 --potential-file j.csv " +
		"--field -1 --seed random --sweeps 2 --burn-in 3 --replicas 2 --sbatch job.sh --shards 3 --out")
	if _, stderr, code := execute(t, append(args, dir)...); code != 0 {
		t.Fatal(stderr)
	}
	planned := textOfFile(t, dir+"/sweep.json")

	// A real shell splits the script's command, and hands the words back.
	_, command, _ := strings.Cut(textOfFile(t, "job.sh"), "\nexec ")
	shell := exec.CommandContext(t.Context(), "sh", "-c", `printf '%s\n' `+command)
	shell.Env = append(os.Environ(), "SLURM_ARRAY_TASK_ID=2")
	words, err := shell.Output()
	if err != nil {
		t.Fatal(err)
	}
	stdout, stderr, code := execute(t, strings.Split(strings.TrimSpace(string(words)), "\n")[1:]...)
	if code != 0 || !strings.Contains(stdout, "3 of 3 runs done") || !strings.Contains(stderr, "Shard 2/3") {
		t.Errorf("exit %d, printed %s%s", code, stdout, stderr)
	}
	if ran := textOfFile(t, dir+"/sweep.json"); ran != planned {
		t.Errorf("the script ran\n%s\nin place of\n%s", ran, planned)
	}
}
