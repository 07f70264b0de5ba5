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
// means everything.
func ParseShard(text string) (Shard, error) {
	if text == "" {
		return whole, nil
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

func shardOf(run, count int) Shard { return Shard{run%count + 1, count} }

func (s Shard) owns(run int) bool { return shardOf(run, s.Count) == s }

func (s Shard) String() string { return fmt.Sprintf("%d/%d", s.Index, s.Count) }
