package job

import (
	"context"
	"encoding/json"
	"errors"
	"log/slog"
	"strings"
	"testing"
	"testing/synctest"

	"github.com/nanopattern/nanopattern/server/internal/cpu"
	"github.com/nanopattern/nanopattern/server/internal/limit"
	"github.com/nanopattern/nanopattern/sim"
)

func newJob(plan Plan) *Job {
	limits := limit.Limits{}.OrDefault()
	runner := &Runner{
		Kinds:  map[string]Kind{"test": func(json.RawMessage) (Plan, error) { return plan, nil }},
		Limits: limits, Pool: cpu.NewPool(1), Log: slog.New(slog.DiscardHandler),
		Memory: limit.NewBudget(limits.Memory, func(*limit.Share) bool { return false }),
	}
	return runner.New()
}

func TestPlansPastALimitAreRefused(t *testing.T) {
	large := sim.Default()
	large.Size = 4096
	for flag, plan := range map[string]Plan{
		"--max-size": {Params: []sim.Params{sim.Default(), large}}, "--max-study-steps": {Steps: 1e12}, "--max-memory": {Bytes: 1 << 40},
	} {
		if _, err := newJob(plan).Run(t.Context(), "test", nil, nil); err == nil || !strings.Contains(err.Error(), flag) {
			t.Errorf("got %v, want a refusal that names %s", err, flag)
		}
	}
}

func TestOnlyTheNewestPartialResultIsSent(t *testing.T) {
	job := newJob(Plan{})
	next := func(want string) {
		t.Helper()
		if messages, err := job.Next(t.Context()); err != nil || string(messages[0].Data) != want {
			t.Errorf("got %s, %v; want %s", messages[0].Data, err, want)
		}
	}
	job.Report(1)
	job.Report(2)
	next(`{"type":"partial","result":2}`)
	job.Report(3)
	if _, ok := job.take(); ok {
		t.Error("a result went out before the last was acknowledged")
	}
	job.Report(4)
	job.Acknowledge()
	next(`{"type":"partial","result":4}`)
}

func TestAHiddenJobWaitsAndCanBeCancelled(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		worked := make(chan struct{}, 1)
		job := newJob(Plan{Bytes: 100, Run: func(ctx context.Context, host Host) (any, error) {
			if err := host.Slice(ctx, func() { worked <- struct{}{} }); err != nil {
				return nil, err
			}
			<-ctx.Done()
			return nil, host.Slice(ctx, func() { t.Error("a slice ran after the cancellation") })
		}})
		job.SetHidden(true)
		ctx, cancel := context.WithCancel(t.Context())
		ended := make(chan error)
		go func() {
			_, err := job.Run(ctx, "test", nil, nil)
			ended <- err
		}()
		synctest.Wait()
		if len(worked) > 0 || job.runner.Memory.Used() != 100 {
			t.Error("a hidden job must hold its memory, and do no work")
		}
		job.SetHidden(false)
		<-worked
		cancel()
		if err := <-ended; !errors.Is(err, context.Canceled) || job.runner.Memory.Used() != 0 {
			t.Errorf("got %v with %d bytes held, want a cancellation and none", err, job.runner.Memory.Used())
		}
	})
}

func TestAHiddenJobExpires(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		job := newJob(Plan{})
		job.SetHidden(true)
		if err := job.Slice(t.Context(), func() {}); !errors.Is(err, errExpired) {
			t.Errorf("got %v, want %v", err, errExpired)
		}
	})
}

func TestAPanicEndsTheJobAndFreesItsCore(t *testing.T) {
	job := newJob(Plan{Run: func(ctx context.Context, host Host) (any, error) {
		if err := host.Slice(ctx, func() { panic("in a slice") }); !errors.Is(err, errPanic) {
			t.Errorf("a slice that panics: got %v", err)
		}
		if err := host.Slice(ctx, func() {}); err != nil {
			t.Error(err)
		}
		panic("outside a slice")
	}})
	if _, err := job.Run(t.Context(), "test", nil, nil); !errors.Is(err, errPanic) {
		t.Errorf("got %v, want %v", err, errPanic)
	}
}
