package job

import (
	"context"
	"encoding/json"
	"log/slog"
	"maps"
	"runtime"
	"runtime/debug"
	"slices"
	"strings"
	"sync"

	"github.com/nanopattern/nanopattern/server/internal/cpu"
	"github.com/nanopattern/nanopattern/server/internal/limit"
	"github.com/nanopattern/nanopattern/server/internal/wire"
)

var (
	errPanic   = wire.Errorf(wire.Failed, "This study stopped because of a fault in the server.")
	errExpired = wire.Errorf(wire.Expired, "This study was out of sight for a long time, so the server let it go.")
)

// Runner starts jobs within a server's limits.
type Runner struct {
	Kinds  map[string]Kind
	Limits limit.Limits
	Pool   *cpu.Pool
	Memory *limit.Budget
	Log    *slog.Logger
}

// Job is one computation, and the newest of its results. One goroutine calls
// Run, one Next, and one the rest.
type Job struct {
	runner  *Runner
	account *cpu.Account
	wake    chan struct{}

	mu         sync.Mutex
	partial    any
	hasPartial bool
	awaitsAck  bool
	// shown is nil while the page is in sight, and else closed when it comes back.
	shown chan struct{}
}

// New makes a job that has not been told what to do.
func (r *Runner) New() *Job {
	return &Job{runner: r, account: r.Pool.NewAccount(), wake: make(chan struct{}, 1)}
}

// Run plans and does the named job, and returns its final message.
func (j *Job) Run(ctx context.Context, name string, options json.RawMessage, payload []byte) (done wire.Message, err error) {
	defer j.recoverPanic(&err)
	r := j.runner
	kind, ok := r.Kinds[name]
	if !ok {
		return done, wire.Errorf(wire.Invalid, "name must be one of %s, not %.40q",
			strings.Join(slices.Sorted(maps.Keys(r.Kinds)), ", "), name)
	}
	plan, err := kind(options)
	if err != nil {
		return done, err
	}
	if plan.RunOn != nil {
		plan.Bytes += int64(len(payload))
		plan.Run = func(ctx context.Context, host Host) (any, error) { return plan.RunOn(ctx, host, payload) }
	} else if len(payload) > 0 {
		return done, wire.Errorf(wire.Invalid, "%s takes no payload", name)
	}
	for _, p := range plan.Params {
		if err := r.Limits.Check(p); err != nil {
			return done, err
		}
	}
	if err := r.Limits.CheckStudy(plan.Steps); err != nil {
		return done, err
	}
	memory := r.Memory.NewShare()
	defer memory.Release()
	if err := memory.Resize(plan.Bytes); err != nil {
		return done, err
	}
	result, err := plan.Run(ctx, j)
	if err != nil {
		return done, err
	}
	return wire.Encode("done", wire.Result{Result: result}, nil), nil
}

// recoverPanic, when deferred, turns a panic into this job's error.
func (j *Job) recoverPanic(err *error) {
	if fault := recover(); fault != nil {
		j.runner.Log.Error("a study panicked", "panic", fault, "stack", string(debug.Stack()))
		*err = errPanic
	}
}

// Slice implements [Host].
func (j *Job) Slice(ctx context.Context, work func()) (err error) {
	j.mu.Lock()
	shown := j.shown
	j.mu.Unlock()
	if shown != nil {
		deadline, cancel := context.WithTimeoutCause(ctx, j.runner.Limits.Idle, errExpired)
		defer cancel()
		if err := await(deadline, shown); err != nil {
			return err
		}
	}
	defer runtime.Gosched() // lets the sockets' goroutines in
	turn := j.account.Request()
	defer turn.Release()
	if err := await(ctx, turn.Granted()); err != nil {
		return err
	}
	defer j.recoverPanic(&err)
	work()
	return nil
}

func await(ctx context.Context, event <-chan struct{}) error {
	select {
	case <-event:
	case <-ctx.Done():
	}
	return context.Cause(ctx)
}

// Report implements [Host].
func (j *Job) Report(partial any) {
	j.update(func() { j.partial, j.hasPartial = partial, true })
}

// Acknowledge notes that the page has taken in a partial result.
func (j *Job) Acknowledge() { j.update(func() { j.awaitsAck = false }) }

// SetHidden holds the job while its page is out of sight.
func (j *Job) SetHidden(hidden bool) {
	j.update(func() {
		if hidden && j.shown == nil {
			j.shown = make(chan struct{})
		} else if !hidden && j.shown != nil {
			close(j.shown)
			j.shown = nil
		}
	})
}

func (j *Job) update(change func()) {
	j.mu.Lock()
	change()
	j.mu.Unlock()
	select {
	case j.wake <- struct{}{}:
	default:
	}
}

// Next waits for a partial result that the page is ready for.
func (j *Job) Next(ctx context.Context) (messages []wire.Message, err error) {
	defer j.recoverPanic(&err)
	for {
		if partial, ok := j.take(); ok {
			return []wire.Message{wire.Encode("partial", wire.Result{Result: partial}, nil)}, nil
		}
		if err := await(ctx, j.wake); err != nil {
			return nil, err
		}
	}
}

func (j *Job) take() (partial any, ok bool) {
	j.mu.Lock()
	defer j.mu.Unlock()
	if !j.hasPartial || j.awaitsAck {
		return nil, false
	}
	j.hasPartial, j.awaitsAck = false, true
	return j.partial, true
}
