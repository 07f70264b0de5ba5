package study

import (
	"context"
	"errors"
	"slices"
	"strings"
	"sync/atomic"
	"testing"

	"github.com/nanopattern/nanopattern/sim"
)

func TestWorkersDoEveryTaskOnce(t *testing.T) {
	done := make([]int, 100)
	var busy atomic.Int32
	err := Pool{Workers: 3}.Each(t.Context(), len(done), func(_ context.Context, i int) error {
		defer busy.Add(-1)
		if busy.Add(1) > 3 {
			return errors.New("too many workers")
		}
		done[i]++
		return nil
	})
	if err != nil || slices.Min(done) != 1 || slices.Max(done) != 1 {
		t.Errorf("error %v, times done %v", err, done)
	}
}

func TestAPanicCancelsTheOtherWorkers(t *testing.T) {
	err := Pool{Workers: 2}.Each(t.Context(), 10, func(ctx context.Context, i int) error {
		if i == 1 {
			panic("task one broke")
		}
		<-ctx.Done()
		return ctx.Err()
	})
	if err == nil || !strings.Contains(err.Error(), "task one broke") {
		t.Errorf("got %v", err)
	}
}

func TestAdvanceStopsWhenASliceIsRefused(t *testing.T) {
	p := sim.Default()
	p.Size = 16
	run, err := sim.New(p)
	if err != nil {
		t.Fatal(err)
	}
	if err := (Pool{}).Advance(t.Context(), run, 12345); err != nil || run.Steps() != 12345 {
		t.Fatalf("error %v after %d steps", err, run.Steps())
	}
	refusal := errors.New("no turn")
	pool := Pool{Slice: func(context.Context, func()) error { return refusal }}
	if err := pool.Advance(t.Context(), run, 1e15); !errors.Is(err, refusal) || run.Steps() != 12345 {
		t.Errorf("error %v after %d steps", err, run.Steps())
	}
}
