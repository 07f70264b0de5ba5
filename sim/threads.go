package sim

import (
	"fmt"
	"runtime/debug"
	"slices"
	"sync"

	"github.com/nanopattern/nanopattern/sim/internal/field"
	"github.com/nanopattern/nanopattern/sim/internal/move"
)

// SetThreads lets [Run.Advance] and [Run.AdvanceUntil] use up to n goroutines, the caller's included.
// A run starts with one. The number changes the speed, and never the run.
func (r *Run) SetThreads(n int) { r.threads = n }

// MaxThreads is the most threads that the run can use with its present parameters. It is 1 unless
// the lattice is large, its energies are cached, and its potential is much narrower than the box.
func (r *Run) MaxThreads() int {
	// Successive visits have one row of tiles between them.
	if perSide := r.sampler.tiling.PerSide; perSide > 0 && r.sampler.margin < r.params.Size/perSide/2 {
		return perSide / 2
	}
	return 1
}

// threadsFor is the number of threads worth starting for so many steps.
func (r *Run) threadsFor(steps int64) int {
	if r.threads < 2 || r.sampler.tiling.PerSide == 0 {
		return 1
	}
	return int(min(int64(min(r.threads, r.MaxThreads())), steps/r.sampler.tiling.VisitSteps))
}

// advanceOnThreads makes so many steps, but starts no further visit once it is late.
func (r *Run) advanceOnThreads(threads int, steps int64, late func() bool) (made int64) {
	s := &r.sampler
	for len(s.forks) < threads-1 {
		s.forks = append(s.forks, s.fork(newBatch(r.params.Resolved())))
	}
	q := &visitQueue{run: r, steps: steps, late: late}
	q.finished.L = &q.mu
	var others sync.WaitGroup
	for _, fork := range s.forks[:threads-1] {
		fork.setBetaAndField(s.beta, s.externalField)
		others.Go(func() { q.work(fork) })
	}
	q.work(s)
	others.Wait()
	if q.fault != "" {
		panic(q.fault)
	}
	for _, fork := range s.forks[:threads-1] {
		s.takeCounts(fork)
	}
	r.steps, r.counter = r.steps+q.taken, r.counter.After(q.taken)
	return q.taken
}

// visitQueue hands out visits in their order. One starts when no earlier visit near its rows is
// unfinished. Visits that overlap in time thus share no data, and end as they would one after another.
type visitQueue struct {
	run   *Run
	steps int64
	late  func() bool

	mu         sync.Mutex
	finished   sync.Cond
	taken      int64   // steps handed out
	unfinished []*task // in their order
	fault      string  // a thread's panic, for the caller to raise
}

// task is a visit, or the part of one that lies within the steps asked for.
type task struct {
	move.Visit
	after, steps int64 // it makes so many steps, after so many of the queue's
}

// work makes visits with one sampler until none is left.
func (q *visitQueue) work(s *sampler) {
	defer func() {
		if value := recover(); value != nil {
			q.fail(fmt.Sprintf("%v\n%s", value, debug.Stack()))
		}
	}()
	s.drawn = false // other threads may since have made steps of the batch that it holds
	for t := new(task); q.next(t); {
		s.advance(q.run.steps+t.after, q.run.counter.After(t.after), t.steps)
	}
}

// next marks t as finished, and refills it with the next visit once that may start. It reports whether there is one.
func (q *visitQueue) next(t *task) bool {
	q.mu.Lock()
	defer q.mu.Unlock()
	q.unfinished = slices.DeleteFunc(q.unfinished, func(other *task) bool { return other == t })
	q.finished.Broadcast()
	if q.taken == q.steps || q.taken > 0 && q.late() {
		return false
	}
	tiling, step := q.run.sampler.tiling, q.run.steps+q.taken
	*t = task{tiling.VisitAt(step, q.run.counter.After(q.taken)), q.taken, min(q.steps-q.taken, tiling.VisitSteps-step%tiling.VisitSteps)}
	q.taken, q.unfinished = q.taken+t.steps, append(q.unfinished, t)
	blocks := func(other *task) bool { return other.after < t.after && q.near(other.Visit, t.Visit) }
	for q.fault == "" && slices.ContainsFunc(q.unfinished, blocks) {
		q.finished.Wait()
	}
	return q.fault == ""
}

// near reports whether two visits could touch the same row of the lattice or of a field.
func (q *visitQueue) near(a, b move.Visit) bool {
	near := func(a, b move.Tile) bool { return a.Gap(b, q.run.params.Size)/2 < q.run.sampler.margin }
	if q.run.params.Dynamics != Global {
		return near(a.First, b.First)
	}
	return near(a.First, b.First) || near(a.First, b.Second) || near(a.Second, b.First) || near(a.Second, b.Second)
}

func (q *visitQueue) fail(fault string) {
	q.mu.Lock()
	defer q.mu.Unlock()
	q.fault = fault
	q.finished.Broadcast()
}

// fork returns a sampler for another thread. It shares the lattice and the fields, and has counts of its own.
func (s *sampler) fork(batch *move.Batch) *sampler {
	fork := &sampler{flips: s.flips, tiling: s.tiling, batch: batch, particles: s.particles.Fork()}
	// Spare room keeps other threads' counts out of the same cache lines.
	fork.stages = make([]stage, 0, len(s.stages)+2)
	for _, st := range s.stages {
		fork.stages = append(fork.stages, stage{field: st.field, side: st.side, extends: st.extends})
	}
	fork.screen = field.NewScreen(batch, fork.particles, s.stages[0].field)
	return fork
}

// takeCounts moves what a fork has counted to s.
func (s *sampler) takeCounts(fork *sampler) {
	s.particleCount, s.applied = s.particleCount+fork.particleCount, s.applied+fork.applied
	fork.particleCount, fork.applied = 0, 0
	for i := range s.stages {
		to, from := &s.stages[i], &fork.stages[i]
		to.totalChange, to.reached, to.passed = to.totalChange+from.totalChange, to.reached+from.reached, to.passed+from.passed
		from.totalChange, from.reached, from.passed = 0, 0, 0
	}
}
