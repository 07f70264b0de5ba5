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
	group, ctx := errgroup.WithContext(ctx)
	var started atomic.Int64
	for range min(p.workers(), n) {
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

func (p Pool) workers() int {
	if p.Workers <= 0 {
		return runtime.GOMAXPROCS(0)
	}
	return p.Workers
}

// Advance takes run forward by steps, in short slices, until ctx is cancelled.
func (p Pool) Advance(ctx context.Context, run *sim.Run, steps int64) error {
	_, err := p.advance(ctx, run, steps)
	return err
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

// sliceTime is how long one slice of steps lasts.
const sliceTime = 4 * time.Millisecond

// repeat calls work, one slice at a time, until it reports that it is done. work
// must return soon after its deadline. repeat returns the processor time used.
func (p Pool) repeat(ctx context.Context, work func(deadline time.Time) (done bool)) (busy time.Duration, err error) {
	for done := false; !done && err == nil; {
		err = p.do(ctx, func() error {
			busy += processorTime(func() { done = work(time.Now().Add(sliceTime)) })
			return nil
		})
	}
	return busy, err
}

// advance is Advance, and returns the processor time used.
func (p Pool) advance(ctx context.Context, run *sim.Run, steps int64) (time.Duration, error) {
	if steps <= 0 {
		return 0, nil
	}
	return p.repeat(ctx, func(deadline time.Time) bool {
		steps -= run.AdvanceUntil(steps, deadline)
		return steps == 0
	})
}

// mean advances run, and averages so many readings, each taken after interval more steps.
func (p Pool) mean(ctx context.Context, run *sim.Run, readings, interval int64, read func() float64) (float64, time.Duration, error) {
	var sum float64
	taken, left := int64(0), interval
	busy, err := p.repeat(ctx, func(deadline time.Time) bool {
		for ; taken < readings; taken, left = taken+1, interval {
			if left -= run.AdvanceUntil(left, deadline); left > 0 {
				return false
			}
			sum += read()
		}
		return true
	})
	return sum / float64(readings), busy, err
}
