package sweep

import (
	"fmt"
	"io"
	"maps"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"github.com/nanopattern/nanopattern/sim/snapshot"
)

const scriptTemplate = `#!/bin/sh
#SBATCH --job-name=nanopattern
#SBATCH --array=1-%[1]d
#SBATCH --cpus-per-task=%[2]d
#SBATCH --output="%[3]s"

# Finished runs are kept, so a shard that was cut short can be submitted again: sbatch --array=2
exec %[4]s sweep \
  --shard "$SLURM_ARRAY_TASK_ID/%[1]d" \
  --workers "${SLURM_CPUS_PER_TASK:-%[2]d}" \
  %[5]s
`

// WriteScript saves the plan, and writes a Slurm script that runs it as a job array, of
// no more tasks than there are runs or than MaxTasks.
func (f *Folder) WriteScript(path, binary string, shards, cpus int) error {
	dir, err := filepath.Abs(f.dir)
	if err != nil {
		return err
	}
	// sbatch reads the log's path itself, and has no way to escape these.
	if strings.ContainsAny(dir, "\"\\%\r\n") {
		return fmt.Errorf(`%q cannot hold Slurm's logs: choose a folder without ", \, %% or a line break`, dir)
	}
	logs := filepath.Join(dir, "logs")
	if err := os.MkdirAll(logs, 0o777); err != nil {
		return err
	}
	f.shards, f.tasks = min(shards, len(f.runs), MaxTasks), &numbering{1, 1}
	if err := f.writePlan(); err != nil {
		return err
	}
	return snapshot.WriteAtomically(path, func(w io.Writer) error {
		_, err := fmt.Fprintf(w, scriptTemplate, f.shards, cpus, filepath.Join(logs, "%A_%a.log"),
			ShellWord(binary), strings.Join(f.flags(dir), " \\\n  "))
		return err
	})
}

// flags spells out the whole plan, so that the script depends on no other file.
func (f *Folder) flags(dir string) []string {
	var flags []string
	add := func(name string, value any) { flags = append(flags, "--"+name+" "+ShellWord(fmt.Sprint(value))) }
	for _, axis := range f.plan.Axes {
		add("vary", axis)
	}
	for _, name := range slices.Sorted(maps.Keys(f.plan.Values)) {
		add(name, f.plan.Values[name])
	}
	add("replicas", f.plan.Replicas)
	length := f.plan.Length
	if length.Sweeps > 0 {
		add("sweeps", length.Sweeps)
	} else {
		add("steps", length.Steps)
	}
	if length.BurnIn != nil {
		add("burn-in", *length.BurnIn)
	}
	add("out", dir)
	return flags
}

// ShellWord quotes text, where it needs it, as one word for a POSIX shell.
func ShellWord(text string) string {
	const plain = "abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ0123456789_-+=.,:/@"
	if text != "" && strings.Trim(text, plain) == "" {
		return text
	}
	return "'" + strings.ReplaceAll(text, "'", `'\''`) + "'"
}
