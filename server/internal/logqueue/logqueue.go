// Package logqueue writes a log on a goroutine of its own, so that a paused
// console or a full pipe blocks nobody who logs.
package logqueue

import (
	"context"
	"log/slog"
	"sync"
	"time"
)

// capacity is the number of lines that may wait. Further ones are dropped, and counted.
const capacity = 1024

// Queue holds the lines that wait to be written.
type Queue struct {
	out   slog.Handler
	lines chan line
	done  chan struct{}

	mu      sync.Mutex
	dropped int // since the last line that was queued
	closed  bool
}

type line struct {
	write         func()
	droppedBefore int
}

// New starts a queue that writes to out. It must be closed.
func New(out slog.Handler) *Queue {
	q := &Queue{out: out, lines: make(chan line, capacity), done: make(chan struct{})}
	go q.drain()
	return q
}

// Handler queues each record, and never waits.
func (q *Queue) Handler() slog.Handler { return handler{q.out, q} }

// Close takes no more lines, and waits at most this long for the rest to be written.
func (q *Queue) Close(wait time.Duration) {
	q.mu.Lock()
	q.closed = true
	close(q.lines)
	q.mu.Unlock()
	select {
	case <-q.done:
	case <-time.After(wait):
	}
}

func (q *Queue) add(write func()) {
	q.mu.Lock()
	defer q.mu.Unlock()
	if q.closed {
		return
	}
	select {
	case q.lines <- line{write, q.dropped}:
		q.dropped = 0
	default:
		q.dropped++
	}
}

func (q *Queue) drain() {
	defer close(q.done)
	for l := range q.lines {
		q.report(l.droppedBefore)
		l.write()
		q.report(q.takeDroppedAtEnd())
	}
}

// takeDroppedAtEnd counts the dropped lines that no waiting line will report.
func (q *Queue) takeDroppedAtEnd() (count int) {
	q.mu.Lock()
	defer q.mu.Unlock()
	if len(q.lines) == 0 {
		count, q.dropped = q.dropped, 0
	}
	return count
}

// report logs at the level of errors, since the lines may have been errors.
func (q *Queue) report(dropped int) {
	if dropped > 0 {
		slog.New(q.out).Error("log lines were dropped because the log was not being read", "count", dropped)
	}
}

type handler struct {
	slog.Handler
	queue *Queue
}

func (h handler) Handle(ctx context.Context, record slog.Record) error {
	ctx, record = context.WithoutCancel(ctx), record.Clone()
	h.queue.add(func() { _ = h.Handler.Handle(ctx, record) })
	return nil
}

func (h handler) WithAttrs(attrs []slog.Attr) slog.Handler {
	return handler{h.Handler.WithAttrs(attrs), h.queue}
}

func (h handler) WithGroup(name string) slog.Handler {
	return handler{h.Handler.WithGroup(name), h.queue}
}
