package sweep

import (
	"cmp"
	"fmt"
	"strconv"
	"strings"
)

// MaxTasks is the highest task number under Slurm's default MaxArraySize of 1001.
const MaxTasks = 1000

// A Task is one task of a Slurm job array, with the range of the submission that it came in.
// That may be only a part of the array that the sweep was divided for.
type Task struct{ id, count, first, last, step int }

// numbering says which task does which shard: First does shard 1, and each Step further the next.
type numbering struct {
	First int `json:"first"`
	Step  int `json:"step"`
}

// TaskOf reads Slurm's variables. It returns nil outside a job array.
func TaskOf(getenv func(string) string) (*Task, error) {
	const prefix = "SLURM_ARRAY_TASK_"
	if getenv(prefix+"ID") == "" {
		return nil, nil
	}
	number := func(name string, fallback int) int {
		if n, err := strconv.Atoi(getenv(prefix + name)); err == nil {
			return n
		}
		return fallback
	}
	t := Task{id: number("ID", -1), count: number("COUNT", 0), first: number("MIN", 0), step: number("STEP", 1)}
	t.last = number("MAX", t.evenLast())
	if t.id < 0 || t.first < 0 || t.step < 1 || t.count > 0 && (t.id < t.first || t.id > t.last) {
		return nil, fmt.Errorf("the %s* variables do not describe a task of a job array: give the shard as I/N", prefix)
	}
	return &t, nil
}

func (t Task) evenLast() int { return t.first + (t.count-1)*t.step }

// isEven reports whether the submission is a range, such as 1-8 or 0-6:2, and not a list with gaps.
func (t Task) isEven() bool {
	return t.count > 0 && t.last == t.evenLast() && (t.id-t.first)%t.step == 0
}

// Alone reports whether the task was submitted by itself.
func (t Task) Alone() bool { return t.count == 1 }

// ShardAmong takes the task's number for its shard, of so many.
func (t Task) ShardAmong(count int) (Shard, error) {
	if t.id > count {
		return Shard{}, fmt.Errorf("task %d is beyond the last shard, %d", t.id, count)
	}
	return ParseShard(fmt.Sprintf("%d/%d", t.id, count))
}

// Assign gives a task its shard, and saves the plan unless the folder has it.
//
// The first submission divides the sweep into a shard for each of its tasks. Later ones keep to
// that division, unless they have more tasks. A task beyond the last shard starts again from the
// first, and works through its runs backwards, since the shard's own task may still be running.
func (f *Folder) Assign(t Task) (Shard, error) {
	if saved := f.savedAlike(); saved != nil && saved.shards > 1 {
		// A plan that has no numbering was divided by hand, or saved before plans had one.
		n := *cmp.Or(saved.tasks, &numbering{min(t.first, 1), 1})
		fits := (t.id-n.First)%n.Step == 0
		// A whole range in other steps would miss some shards and do others twice.
		dividesAnew := t.isEven() && (t.count > saved.shards || t.count == saved.shards && (!fits || t.step != n.Step))
		switch {
		case dividesAnew:
		case !fits:
			return Shard{}, fmt.Errorf("task %d is not one of %d-%d:%d, for which %s was divided: give the shard as I/N",
				t.id, n.First, n.task(saved.shards), n.Step, f.dir)
		default:
			f.shards, f.tasks = saved.shards, saved.tasks
			index := (t.id - n.First) / n.Step
			f.backwards = index < 0 || index >= f.shards
			return shardOf(index%f.shards+f.shards, f.shards), nil
		}
	}
	switch {
	case t.isEven():
		f.shards, f.tasks = t.count, &numbering{t.first, t.step}
	case t.count > 0:
		// A list such as 2,5 is taken from a range that reaches at least as far.
		f.tasks = &numbering{min(t.first, 1), 1}
		f.shards = t.last - f.tasks.First + 1
	default:
		return Shard{}, fmt.Errorf("task %d does not say how many tasks there are: give their number as --shards N", t.id)
	}
	return shardOf((t.id-f.tasks.First)/f.tasks.Step, f.shards), f.writePlan()
}

func (n numbering) task(shard int) int { return n.First + (shard-1)*n.Step }

// list spells the tasks of shards as sbatch --array takes them.
func (n numbering) list(shards []int) string {
	var tasks []string
	for _, shard := range shards {
		tasks = append(tasks, strconv.Itoa(n.task(shard)))
	}
	return strings.Join(tasks, ",")
}
