package sweep

import (
	"errors"
	"slices"
	"strings"
	"testing"

	"github.com/nanopattern/nanopattern/sim/study"
)

// taskOf reads variables such as "ID=2 COUNT=4".
func taskOf(variables string) (*Task, error) {
	environment := map[string]string{}
	for setting := range strings.FieldsSeq(variables) {
		name, value, _ := strings.Cut(setting, "=")
		environment["SLURM_ARRAY_TASK_"+name] = value
	}
	return TaskOf(func(name string) string { return environment[name] })
}

// assign starts a task as a process of its own would, and returns its shard or "error".
func assign(t *testing.T, dir, variables string, axes ...string) (*Folder, string) {
	t.Helper()
	f, err := NewFolder(dir, planOf(t, axes...))
	if err != nil {
		t.Fatal(err)
	}
	task, err := taskOf(variables)
	if err != nil {
		return f, "error"
	}
	shard, err := f.Assign(*task)
	if err != nil {
		return f, "error"
	}
	return f, shard.String()
}

func TestTasksOfLaterSubmissionsKeepTheirShards(t *testing.T) {
	const oneToEight = "ID=1 COUNT=8 MIN=1 MAX=8 > 1/8"
	for name, tasks := range map[string][]string{
		"one again":         {oneToEight, "ID=3 COUNT=1 MIN=3 MAX=3 > 3/8", "ID=8 > 8/8"},
		"a list again":      {oneToEight, "ID=5 COUNT=2 MIN=2 MAX=5 > 5/8", "ID=2 COUNT=2 MIN=2 MAX=5 STEP=3 > 2/8"},
		"half again":        {oneToEight, "ID=5 COUNT=4 MIN=5 MAX=8 > 5/8", "ID=4 COUNT=4 MIN=1 MAX=4 > 4/8"},
		"1-4, then 5-8":     {"ID=4 COUNT=4 MIN=1 MAX=4 > 4/4", "ID=6 COUNT=4 MIN=5 MAX=8 > 2/4", "ID=3 COUNT=1 MIN=3 MAX=3 > 3/4"},
		"5-8, then 1-4":     {"ID=5 COUNT=4 MIN=5 MAX=8 > 1/4", "ID=2 COUNT=4 MIN=1 MAX=4 > 2/4"},
		"from 0":            {"ID=0 COUNT=4 MIN=0 MAX=3 > 1/4", "ID=3 COUNT=1 MIN=3 MAX=3 > 4/4"},
		"in steps":          {"ID=20 COUNT=3 MIN=10 MAX=30 STEP=10 > 2/3", "ID=30 COUNT=1 MIN=30 MAX=30 > 3/3", "ID=3 COUNT=1 MIN=3 MAX=3 > error"},
		"in other steps":    {"ID=1 COUNT=2 MIN=1 MAX=2 > 1/2", "ID=3 COUNT=2 MIN=1 MAX=3 STEP=2 > 2/2"},
		"a list first":      {"ID=2 COUNT=2 MIN=2 MAX=5 > 2/5", "ID=4 COUNT=3 MIN=1 MAX=4 > 4/5"},
		"a trial, then all": {"ID=3 COUNT=1 MIN=3 MAX=3 > 1/1", "ID=2 COUNT=2 MIN=1 MAX=2 > 2/2", oneToEight},
		"too little said":   {"ID=2 > error", "ID=x COUNT=2 > error", "ID=9 COUNT=2 MIN=1 MAX=2 > error"},
	} {
		dir := t.TempDir()
		for _, task := range tasks {
			variables, want, _ := strings.Cut(task, " > ")
			if _, got := assign(t, dir, variables, "beta=1,2"); got != want {
				t.Errorf("%s: %s got shard %s, want %s", name, variables, got, want)
			}
		}
	}

	dir := t.TempDir()
	assign(t, dir, "ID=1 COUNT=8 MIN=1 MAX=8", "beta=1,2")
	if _, got := assign(t, dir, "ID=2 COUNT=4 MIN=1 MAX=4", "beta=1,3"); got != "2/4" {
		t.Errorf("another sweep in the same folder got shard %s", got)
	}
}

func TestATaskBeyondTheLastShardMeetsItsOwnTaskHalfway(t *testing.T) {
	dir := t.TempDir()
	own, _ := assign(t, dir, "ID=1 COUNT=2 MIN=1 MAX=2", "beta=1,2,3")
	beyond, _ := assign(t, dir, "ID=3 COUNT=2 MIN=3 MAX=4", "beta=1,2,3")
	// The shard has runs 0, 2 and 4. Once the later task has made one, the own task does the others.
	made, mark := false, result{Summary: &study.Summary{Steps: -1}}
	err := beyond.Run(t.Context(), Shard{1, 2}, 1, func(p Progress) {
		if p.Ended == 1 && !made {
			made = true
			if own.load(own.runs[4]).Summary == nil || errors.Join(own.store(own.runs[0], mark), own.store(own.runs[2], mark)) != nil {
				t.Error("the last run was not made first")
			}
		}
	})
	if err != nil || own.load(own.runs[0]).Summary.Steps != -1 || own.load(own.runs[2]).Summary.Steps != -1 {
		t.Errorf("runs were made twice, or error %v", err)
	}
}

// The fixture was left by task 2 of --array=0-4:2.
func TestReadsAPlanWithTasksAndARunWithItsDefinition(t *testing.T) {
	f, err := OpenFolder("testdata/v1-array")
	if err != nil {
		t.Fatal(err)
	}
	results, outcome := f.collect(whole)
	if outcome.MissingTasks != "0,4" || !slices.Equal(outcome.MissingShards, []string{"1/3", "3/3"}) || results[1].Definition != 2 {
		t.Errorf("outcome %+v, definition %d", outcome, results[1].Definition)
	}
}
