package live

import (
	"context"
	"runtime"
	"runtime/debug"
	"sync/atomic"
	"time"

	"github.com/nanopattern/nanopattern/server/internal/cpu"
	"github.com/nanopattern/nanopattern/server/internal/limit"
	"github.com/nanopattern/nanopattern/server/internal/wire"
)

const (
	frameInterval = 28 * time.Millisecond
	// With more than manyRuns playing, each sends fewer frames, to save CPU time and bandwidth.
	manyRuns            = 4
	loadedFrameInterval = 55 * time.Millisecond
	// turnLength is the longest that stepping keeps a command, or another run, waiting.
	turnLength = 4 * time.Millisecond
)

// liveRun is one live run and the goroutine that owns it.
type liveRun struct {
	hub     *Hub
	key     string
	feed    *feed
	account *cpu.Account
	memory  *limit.Share
	ctx     context.Context
	stop    context.CancelCauseFunc
	calls   chan func()
	wake    signal
	watched atomic.Bool

	// Guarded by Hub.mu.
	room           *room
	expiry         *time.Timer
	unwatchedSince time.Time // zero while a viewer can see it

	// Only the run's goroutine touches the rest.
	sim             *simulation // nil until opened
	pace            pace
	measurer        measurer
	move            *wire.Move // what the last command showed, if it was "move"
	frames          wire.FrameEncoder
	seq             int64
	last            lastCommand
	running         bool
	outdated        bool // the last frame no longer shows the run
	commandNotShown bool // the last frame was made before the last command
	frameDue        time.Time
	frameCost       timing
}

func newLiveRun(h *Hub, key string) *liveRun {
	r := &liveRun{
		hub: h, key: key, feed: newFeed(), account: h.pool.NewAccount(), memory: h.memory.NewShare(),
		calls: make(chan func()), wake: newSignal(), measurer: measurer{done: make(chan time.Duration, 1)},
	}
	r.ctx, r.stop = context.WithCancelCause(context.Background())
	r.expiry = time.AfterFunc(h.limits.Idle, func() { h.end(r, errExpired) })
	return r
}

// call runs task on the run's goroutine, between two turns. It does not wait
// for a core, so overload does not slow it. After an error, task may still be running.
func (r *liveRun) call(ctx context.Context, task func()) error {
	done := make(chan struct{})
	select {
	case r.calls <- func() { task(); close(done) }:
	case <-ctx.Done():
		return context.Cause(ctx)
	case <-r.ctx.Done():
		return context.Cause(r.ctx)
	}
	select {
	case <-done:
		return nil
	case <-r.ctx.Done():
		return context.Cause(r.ctx)
	}
}

// recoverPanic, when deferred, makes a panic end this run alone.
func (r *liveRun) recoverPanic() {
	if value := recover(); value != nil {
		r.hub.panics.Add(1)
		r.hub.log.Error("a run panicked", "panic", value, "stack", string(debug.Stack()))
		r.hub.end(r, errPanic)
	}
}

// serve is the run's goroutine. With nothing to do, it sleeps without a timer.
func (r *liveRun) serve() {
	var turn *cpu.Turn
	var requested time.Time
	defer r.recoverPanic()
	defer func() {
		r.setRunning(false)
		if turn != nil {
			turn.Release()
		}
	}()
	timer := time.NewTimer(0)
	defer timer.Stop()
	for {
		now := time.Now()
		due, hasWork := r.nextWork(now)
		if hasWork && turn == nil {
			if now.Before(due) {
				timer.Reset(due.Sub(now))
			} else {
				turn, requested = r.account.Request(), now
			}
		}
		var granted <-chan struct{}
		if turn != nil {
			granted = turn.Granted()
			r.publishWithoutTurn(granted, timer)
		}
		select {
		case task := <-r.calls:
			began := time.Now()
			task()
			r.account.Charge(time.Since(began))
		case <-granted:
			r.takeTurn(requested)
			turn.Release()
			turn = nil
			runtime.Gosched() // lets the sockets' goroutines run
		case cost := <-r.measurer.done:
			r.measured(cost)
		case <-timer.C:
		case <-r.wake:
		case <-r.ctx.Done():
			return
		}
	}
}

// publishWithoutTurn publishes the frame that shows a command's outcome while the run still waits for a core.
func (r *liveRun) publishWithoutTurn(granted <-chan struct{}, timer *time.Timer) {
	select {
	case <-granted:
		return
	default:
	}
	switch now := time.Now(); {
	case !r.commandNotShown || !r.watched.Load():
	case now.Before(r.frameDue):
		timer.Reset(r.frameDue.Sub(now))
	default:
		r.publishFrame(now)
		r.account.Charge(time.Since(now))
	}
}

// nextWork says when the run next needs a core, if ever.
func (r *liveRun) nextWork(now time.Time) (due time.Time, hasWork bool) {
	watched := r.sim != nil && r.watched.Load()
	r.setRunning(watched && r.pace.moving())
	if !r.running {
		r.pace.skipTo(now)
	}
	switch {
	case !watched:
		return due, false
	case r.running && r.pace.due() > 0:
		return now, true
	case r.running, r.outdated:
		return r.frameDue, true
	}
	return r.measurer.due(false), r.measurer.outdated && !r.measurer.busy
}

func (r *liveRun) setRunning(running bool) {
	switch {
	case running && !r.running:
		r.hub.running.Add(1)
		r.pace.skipTo(time.Now())
	case !running && r.running:
		r.hub.running.Add(-1)
	}
	r.running = running
}

func (r *liveRun) underLoad() bool { return r.hub.running.Load() > manyRuns }

// takeTurn steps, and publishes the frame and measurements that are due.
func (r *liveRun) takeTurn(requested time.Time) {
	began := time.Now()
	if r.running {
		r.advance(began, began.Sub(requested))
	}
	// A frame waits for the steps that it should show, unless they take too long.
	now := time.Now()
	behind := r.running && r.pace.due() > 0 && !r.pace.unthrottled()
	if !now.Before(r.frameDue) && (!behind || now.Sub(r.frameDue) > frameInterval/2) {
		r.publishFrame(now)
	}
	if moving := r.pace.moving(); r.measurer.outdated && !r.measurer.busy && !now.Before(r.measurer.due(moving)) {
		r.measure(moving)
	}
}

func (r *liveRun) advance(now time.Time, waited time.Duration) {
	before := r.pace.controls
	r.pace.addElapsed(now, waited, r.sim.params.Sites())
	beta, annealed := r.pace.annealing(now)
	if annealed {
		r.sim.setBeta(beta)
	}
	giveBack := r.sim.borrowCores(r.hub.pool)
	defer giveBack()
	steps := r.advanceRecording(r.pace.due(), now.Add(turnLength))
	r.pace.record(steps)
	r.countSteps(steps)
	if steps > 0 {
		r.outdated, r.measurer.outdated = true, true
	}
	if annealed || r.pace.controls != before {
		r.publishState()
	}
}

func (r *liveRun) countSteps(steps int64) {
	r.hub.steps.Add(steps)
	if r.sim.twin != nil {
		r.hub.steps.Add(steps)
	}
}
