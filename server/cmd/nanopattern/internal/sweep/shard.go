package sweep

import (
	"fmt"
	"strconv"
	"strings"
)

// A Shard is part Index of Count, from 1. Runs are dealt out in turn, so that slow corners of
// the grid are shared.
type Shard struct{ Index, Count int }

var whole = Shard{1, 1}

// ParseShard reads "I/N". Shard 0 is shard N, so counting may start from 0 or 1. Empty text
// means this task's part of a Slurm job array, or else everything.
func ParseShard(text string, getenv func(string) string) (Shard, error) {
	if text == "" {
		return slurmShard(getenv)
	}
	first, second, _ := strings.Cut(text, "/")
	index, errIndex := strconv.Atoi(strings.TrimSpace(first))
	count, errCount := strconv.Atoi(strings.TrimSpace(second))
	if errIndex != nil || errCount != nil || count < 1 || index < 0 || index > count {
		return Shard{}, fmt.Errorf("must be I/N with I from 1 to N, as in 2/8, not %q", text)
	}
	if index == 0 {
		index = count
	}
	return Shard{index, count}, nil
}

func slurmShard(getenv func(string) string) (Shard, error) {
	const prefix = "SLURM_ARRAY_TASK_"
	if getenv(prefix+"ID") == "" {
		return whole, nil
	}
	number := func(name string, fallback int) int {
		if n, err := strconv.Atoi(getenv(prefix + name)); err == nil {
			return n
		}
		return fallback
	}
	id, count, first, step := number("ID", -1), number("COUNT", 0), number("MIN", 0), number("STEP", 1)
	evenLast := first + (count-1)*step
	if count < 1 || step < 1 || number("MAX", evenLast) != evenLast || id < first || id > evenLast || (id-first)%step != 0 {
		return Shard{}, fmt.Errorf("the %s variables do not describe an even range of tasks, such as 1-8: give the shard as I/N", prefix+"*")
	}
	return Shard{(id-first)/step + 1, count}, nil
}

func shardOf(run, count int) Shard { return Shard{run%count + 1, count} }

func (s Shard) owns(run int) bool { return shardOf(run, s.Count) == s }

func (s Shard) String() string { return fmt.Sprintf("%d/%d", s.Index, s.Count) }
