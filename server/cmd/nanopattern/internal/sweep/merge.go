package sweep

import (
	"errors"
	"fmt"
	"io"
	"maps"
	"path/filepath"
	"slices"
	"strings"

	"github.com/nanopattern/nanopattern/sim/snapshot"
)

const tableName = "results.csv"

// Outcome is the state of a sweep, or of one shard.
type Outcome struct {
	Runs    int      `json:"runs"`
	Done    int      `json:"done"`
	Missing int      `json:"missing"`
	Failed  []string `json:"failed"`
	// MissingShards have runs that neither succeeded nor failed.
	MissingShards []string `json:"missing_shards"`
	// MissingTasks are the same as tasks of the Slurm array, if one is known to do the shards.
	MissingTasks string `json:"missing_tasks,omitempty"`
	// OlderDefinition counts the done runs that were measured otherwise than they would be now.
	OlderDefinition int      `json:"older_definition"`
	Files           []string `json:"files"`
	Note            string   `json:"note,omitempty"`
}

// Outcome counts a shard's results.
func (f *Folder) Outcome(shard Shard) Outcome {
	_, outcome := f.collect(shard)
	return outcome
}

// Merge writes the table and the phase diagram from the results that there are.
func (f *Folder) Merge() (Outcome, error) {
	results, outcome := f.collect(whole)
	path := filepath.Join(f.dir, tableName)
	if err := snapshot.WriteAtomically(path, func(w io.Writer) error { return f.writeTable(w, results) }); err != nil {
		return outcome, err
	}
	diagrams, err := f.writeDiagram(results)
	outcome.Files = append([]string{path}, diagrams...)
	if errors.Is(err, errNoRoom) {
		outcome.Note, err = err.Error(), nil
	}
	return outcome, err
}

// collect returns a result for every run, which is empty outside the shard.
func (f *Folder) collect(shard Shard) ([]result, Outcome) {
	results := make([]result, len(f.runs))
	outcome := Outcome{Failed: []string{}, MissingShards: []string{}, Files: []string{}}
	missing := map[int]bool{}
	for i, run := range f.runs {
		if !shard.owns(i) {
			continue
		}
		outcome.Runs++
		switch results[i] = f.load(run); {
		case results[i].Summary != nil:
			outcome.Done++
			if results[i].Definition < definition {
				outcome.OlderDefinition++
			}
		case results[i].Error != "":
			outcome.Failed = append(outcome.Failed, f.describeFailure(run, results[i].Error))
		default:
			outcome.Missing++
			missing[shardOf(i, f.shards).Index] = true
		}
	}
	if f.shards > 1 {
		indices := slices.Sorted(maps.Keys(missing))
		for _, index := range indices {
			outcome.MissingShards = append(outcome.MissingShards, Shard{index, f.shards}.String())
		}
		if f.tasks != nil {
			outcome.MissingTasks = f.tasks.list(indices)
		}
	}
	return results, outcome
}

// Err says what is missing or failed, or is nil if every run is done.
func (o Outcome) Err() error {
	var faults []error
	switch {
	case len(o.MissingShards) > 0:
		remedy := "run each with --shard"
		if o.MissingTasks != "" {
			remedy += ", or submit the job with --array=" + o.MissingTasks
		}
		faults = append(faults, fmt.Errorf("%d of %d runs are missing, from shard %s: %s, then merge again",
			o.Missing, o.Runs, strings.Join(o.MissingShards, ", shard "), remedy))
	case o.Missing > 0:
		faults = append(faults, fmt.Errorf("%d of %d runs are missing: repeat the sweep's command to make them", o.Missing, o.Runs))
	}
	if len(o.Failed) > 0 {
		faults = append(faults, fmt.Errorf("%d of %d runs failed; the first is %s", len(o.Failed), o.Runs, o.Failed[0]))
	}
	return errors.Join(faults...)
}
