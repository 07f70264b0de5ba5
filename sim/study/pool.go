package study

import (
	"context"
	"fmt"
	"runtime"
	"runtime/debug"
	"sync/atomic"
	"time"

	"golang.org/x/sync/errgroup"

	"github.com/nanopattern/nanopattern/sim"
)

// A Pool spreads the work of a study over the cores. The zero Pool uses them all.
// No result but a timing depends on it.
type Pool struct {
	// Workers is the most tasks that run at once; zero means GOMAXPROCS.
	Workers int
	// Slice, unless nil, must either call work or return an error. All computing
	// passes through it, from any worker: steps a few milliseconds at a time, and
	// the building or measuring of one run. A scheduler can thus share out the cores.
	Slice func(ctx context.Context, work func()) error
}

// Each calls task for 0 to n−1, starting them in that order. The first error,
// or panic, cancels the other tasks and is returned once they have ended.
func (p Pool) Each(ctx context.Context, n int, task func(ctx context.Context, i int) error) error {
	workers := p.Workers
	if workers <= 0 {
		workers = runtime.GOMAXPROCS(0)
	}
	group, ctx := errgroup.WithContext(ctx)
	var started atomic.Int64
	for range min(workers, n) {
		group.Go(func() (err error) {
			defer func() {
				if fault := recover(); fault != nil {
					err = fmt.Errorf("a worker panicked: %v\n%s", fault, debug.Stack())
				}
			}()
			for err == nil {
				i := int(started.Add(1)) - 1
				if i >= n {
					break
				}
				if err = ctx.Err(); err == nil {
					err = task(ctx, i)
				}
			}
			return err
		})
	}
	return group.Wait()
}

// Advance takes run forward by steps, in short slices, until ctx is cancelled.
func (p Pool) Advance(ctx context.Context, run *sim.Run, steps int64) error {
	return new(pacer).spend(ctx, p, steps, run.Advance)
}

// do runs work as one slice.
func (p Pool) do(ctx context.Context, work func() error) error {
	if err := ctx.Err(); err != nil {
		return err
	}
	if p.Slice == nil {
		return work()
	}
	var failure error
	if err := p.Slice(ctx, func() { failure = work() }); err != nil {
		return err
	}
	return failure
}

const (
	sliceTime = 4 * time.Millisecond
	// firstBatch is small because a step can cost as much as a pass over the lattice.
	firstBatch = 16
)

// A pacer learns how many steps of one run fill a slice, and times them.
type pacer struct {
	batch int64
	busy  time.Duration
}

// spend hands steps to advance in batches, each of which is one slice.
func (pc *pacer) spend(ctx context.Context, pool Pool, steps int64, advance func(steps int64)) error {
	for steps > 0 {
		batch := min(max(pc.batch, firstBatch), steps)
		err := pool.do(ctx, func() error {
			start := time.Now()
			pc.busy += processorTime(func() { advance(batch) })
			fits := float64(batch) * float64(sliceTime) / float64(max(time.Since(start), 1))
			pc.batch = int64(min(fits, 4*float64(max(batch, pc.batch))))
			return nil
		})
		if err != nil {
			return err
		}
		steps -= batch
	}
	return nil
}
