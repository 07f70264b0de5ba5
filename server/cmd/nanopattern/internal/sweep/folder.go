// Package sweep carries out a [Plan] in a folder, which any number of processes may share.
//
// The folder holds the plan, and one file for each finished run, named by the run's key. That
// is all the state there is: resuming skips the runs whose file exists, and merging reads them.
package sweep

import (
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
	"path/filepath"
	"slices"

	"github.com/nanopattern/nanopattern/sim/snapshot"
	"github.com/nanopattern/nanopattern/sim/study"
)

const (
	formatVersion = 1
	// definition numbers the ways in which runs have been measured. Raise it whenever one lattice
	// would get another label or figure than before.
	definition = 2
	planName   = "sweep.json"
	runsName   = "runs"
)

// A Folder is a sweep and the place where its results are kept.
type Folder struct {
	dir    string
	plan   Plan
	runs   []plannedRun
	shards int
	tasks  *numbering // nil unless a Slurm array is known to do the shards
	// backwards makes the runs from last to first.
	backwards bool
}

type planFile struct {
	Version int        `json:"version"`
	Shards  int        `json:"shards"`
	Tasks   *numbering `json:"tasks,omitempty"`
	Plan
}

// result is the file of one run. It has either a summary or an error.
type result struct {
	Version    int            `json:"version"`
	Key        string         `json:"key"`
	Definition int            `json:"definition"` // absent from the first, which is 1
	Summary    *study.Summary `json:"summary,omitempty"`
	Thumbnail  []byte         `json:"thumbnail,omitempty"` // PNG
	Error      string         `json:"error,omitempty"`
}

// NewFolder checks a plan. It touches no file.
func NewFolder(dir string, plan Plan) (*Folder, error) {
	runs, err := plan.runs()
	if err != nil {
		return nil, err
	}
	return &Folder{dir: dir, plan: plan, runs: runs, shards: 1}, nil
}

// OpenFolder returns the sweep that was last started in dir.
func OpenFolder(dir string) (*Folder, error) {
	path := filepath.Join(dir, planName)
	var saved planFile
	switch err := readJSON(path, &saved); {
	case errors.Is(err, fs.ErrNotExist):
		return nil, fmt.Errorf("%s holds no sweep: it has no %s", dir, planName)
	case err != nil:
		return nil, fmt.Errorf("cannot read %s: %w", path, err)
	case saved.Version != formatVersion:
		return nil, fmt.Errorf("%s has format version %d, but this nanopattern reads version %d", path, saved.Version, formatVersion)
	}
	folder, err := NewFolder(dir, saved.Plan)
	if err != nil {
		return nil, fmt.Errorf("%s: %w", path, err)
	}
	folder.shards = max(saved.Shards, 1)
	if saved.Tasks != nil && saved.Tasks.Step > 0 {
		folder.tasks = saved.Tasks
	}
	return folder, nil
}

// SavePlan records the sweep and its number of shards, for [OpenFolder].
func (f *Folder) SavePlan(shards int) error {
	f.shards = shards
	if saved := f.savedAlike(); saved != nil && saved.shards == shards {
		f.tasks = saved.tasks
	}
	return f.writePlan()
}

// savedAlike returns the sweep that the folder holds, if that has the same runs as f.
func (f *Folder) savedAlike() *Folder {
	saved, err := OpenFolder(f.dir)
	if err != nil || !slices.EqualFunc(saved.runs, f.runs, func(a, b plannedRun) bool { return a.Key == b.Key }) {
		return nil
	}
	return saved
}

func (f *Folder) writePlan() error {
	if err := os.MkdirAll(filepath.Join(f.dir, runsName), 0o777); err != nil {
		return err
	}
	return writeJSON(filepath.Join(f.dir, planName), planFile{formatVersion, f.shards, f.tasks, f.plan})
}

func (f *Folder) resultPath(run plannedRun) string {
	return filepath.Join(f.dir, runsName, run.Key+".json")
}

// load returns a run's result. One that is absent, damaged or of another format is empty, and
// so is work still to do.
func (f *Folder) load(run plannedRun) result {
	if run.Err != nil {
		return result{Error: run.Err.Error()}
	}
	r := result{Definition: 1}
	if err := readJSON(f.resultPath(run), &r); err != nil || r.Version != formatVersion || r.Key != run.Key {
		return result{}
	}
	return r
}

func (f *Folder) store(run plannedRun, r result) error {
	r.Version, r.Key, r.Definition = formatVersion, run.Key, definition
	return writeJSON(f.resultPath(run), r)
}

func readJSON(path string, document any) error {
	data, err := os.ReadFile(path)
	if err != nil {
		return err
	}
	return json.Unmarshal(data, document)
}

func writeJSON(path string, document any) error {
	return snapshot.WriteAtomically(path, func(w io.Writer) error {
		encoder := json.NewEncoder(w)
		encoder.SetIndent("", "  ")
		return encoder.Encode(document)
	})
}
