// Package live keeps the live runs of a server: who watches each, how fast it
// goes, and when it ends. It knows nothing of HTTP.
//
// One goroutine owns each run. Locks are taken in the order hub, a run's feed,
// its room's feed or board, and none is held while waiting.
package live

import (
	"context"
	"crypto/rand"
	"log/slog"
	"sync"
	"sync/atomic"
	"time"

	"github.com/nanopattern/nanopattern/server/internal/cpu"
	"github.com/nanopattern/nanopattern/server/internal/limit"
	"github.com/nanopattern/nanopattern/server/internal/settings"
	"github.com/nanopattern/nanopattern/server/internal/wire"
)

var (
	errFollower   = wire.Errorf(wire.Invalid, "Only the presenter controls this room. Choose “Try it yourself” for a copy of your own.")
	errRoomClosed = wire.Errorf(wire.Invalid, "The presenter's room is not open.")
	errReplaced   = wire.Errorf(wire.Invalid, "This run has moved to another tab. Reload the page for a new one.")
	errExpired    = wire.Errorf(wire.Expired, "Nobody was watching this run, so the server let it go.")
	errHidden     = wire.Errorf(wire.Expired, "This page was hidden, and another needed its place.")
	errPanic      = wire.Errorf(wire.Failed, "This run stopped because of a fault in the server. Reload the page for a new one.")
	errClosing    = wire.Errorf(wire.Busy, "The server is stopping.")
)

// Hub is all the runs and rooms of one server.
type Hub struct {
	limits limit.Limits
	pool   *cpu.Pool
	memory *limit.Budget
	log    *slog.Logger

	epochs, steps, panics atomic.Int64
	// running counts the runs that are playing while a viewer watches.
	running atomic.Int64
	workers sync.WaitGroup

	mu     sync.Mutex
	runs   map[string]*liveRun // by key
	rooms  map[string]*room    // by name
	closed bool
}

// NewHub makes a hub with no runs. The limits must be filled in.
func NewHub(limits limit.Limits, pool *cpu.Pool, log *slog.Logger) *Hub {
	h := &Hub{limits: limits, pool: pool, log: log, runs: map[string]*liveRun{}, rooms: map[string]*room{}}
	h.memory = limit.NewBudget(limits.Memory, func(asker *limit.Share) bool {
		h.mu.Lock()
		defer h.mu.Unlock()
		return h.evict(asker)
	})
	// Epochs start from the clock, so that a restarted server never repeats one that a page has seen.
	h.epochs.Store(time.Now().UnixMicro())
	return h
}

// Memory is the budget that the runs reserve from, for others to share.
func (h *Hub) Memory() *limit.Budget { return h.memory }

// Join answers a hello. linkBase gives what a room's link starts with, or "" if no
// other machine can reach the server. The viewer must Leave.
func (h *Hub) Join(ctx context.Context, hello wire.Request, linkBase func() string) (*Viewer, wire.Welcome, error) {
	v := newViewer(h, hello, linkBase)
	welcome := wire.Welcome{MaxUpload: h.limits.Upload, Refusals: wire.Refusals()}
	var roomName string
	if hello.Room != "" {
		var err error
		if roomName, err = ParseName(hello.Room); err != nil {
			return nil, welcome, err
		}
		if !hello.Alone || !hello.Page.ShowsLattice() {
			h.admit(v, roomName)
			return v, welcome, nil
		}
	}
	isNew, isCopy, err := h.attach(v, hello)
	if err != nil {
		return nil, welcome, err
	}
	r := v.run
	var report settings.Report
	var failure error
	err = r.call(ctx, func() {
		if r.sim == nil {
			report, failure = r.open(hello)
		}
		if failure == nil {
			r.last.rejoin(hello.Unanswered)
			r.publishOutcome(hello.Seq)
		}
	})
	if err == nil && failure != nil {
		err = failure
		h.end(r, err)
	}
	if err != nil {
		v.Leave()
		return nil, welcome, err
	}
	switch welcome.Copied = isCopy; {
	case roomName != "":
		h.admit(v, roomName)
	case !isCopy:
		h.present(v, hello.Secret)
	}
	h.viewersChanged(v)
	welcome.Key, welcome.Refusals, welcome.Notes = r.key, wire.Refusals(report.Refusals...), report.Notes
	welcome.Restored = isNew && len(hello.Payload) > 0
	return v, welcome, nil
}

// attach makes v the owner of the run with hello's key, or else of a new, empty one.
// isCopy says that the key's run was left to another page.
func (h *Hub) attach(v *Viewer, hello wire.Request) (isNew, isCopy bool, err error) {
	h.mu.Lock()
	defer h.mu.Unlock()
	r, known := h.runs[hello.Key]
	if known && hello.Shared {
		owners, _ := r.feed.countViewers()
		isCopy = owners > 0
		known = !isCopy
	}
	switch {
	case h.closed:
		return false, false, errClosing
	case known:
		r.feed.endViewers(errReplaced) // most often a dead connection that has not timed out
	case len(h.runs) >= h.limits.Runs && !h.evict(nil):
		return false, false, wire.Errorf(wire.Busy,
			"The server has all the runs that it allows (--max-runs %d). This page starts as soon as one ends.", h.limits.Runs)
	default:
		r = newLiveRun(h, rand.Text())
		h.runs[r.key] = r
		h.workers.Go(r.serve)
	}
	v.run, v.feed = r, r.feed
	r.feed.add(v)
	h.updateExpiry(r)
	return !known, isCopy, nil
}

func (h *Hub) viewersChanged(v *Viewer) {
	h.mu.Lock()
	defer h.mu.Unlock()
	if v.room != nil {
		h.publishRoomStatus(v.room)
	}
	if v.run != nil {
		h.updateExpiry(v.run)
	}
}

// updateExpiry tells a run whether anyone watches, and if not sets when it expires.
func (h *Hub) updateExpiry(r *liveRun) {
	if h.runs[r.key] != r {
		return
	}
	viewers, watching := r.countViewers()
	r.watched.Store(watching)
	r.wake.notify()
	r.unwatchedSince = time.Now()
	switch {
	case watching:
		r.unwatchedSince = time.Time{}
		r.expiry.Stop()
	case viewers > 0:
		r.expiry.Reset(h.limits.Idle)
	default:
		r.expiry.Reset(h.limits.Linger)
	}
}

// countViewers counts a run's page and its room's students, and says whether any can see it. Hub.mu must be held.
func (r *liveRun) countViewers() (viewers int, watching bool) {
	viewers, watching = r.feed.countViewers()
	if r.room != nil {
		_, following := r.room.feed.countViewers()
		students, _ := r.room.board.countStudents()
		viewers, watching = viewers+students, watching || following
	}
	return viewers, watching
}

func (h *Hub) end(r *liveRun, reason error) {
	h.mu.Lock()
	defer h.mu.Unlock()
	h.remove(r, reason)
}

func (h *Hub) remove(r *liveRun, reason error) {
	delete(h.runs, r.key)
	r.feed.endViewers(reason)
	h.stopPresenting(r)
	r.expiry.Stop()
	r.memory.Release()
	r.stop(reason)
}

// Close ends every run, and waits for their goroutines.
func (h *Hub) Close() {
	h.mu.Lock()
	h.closed = true
	for _, r := range h.runs {
		h.remove(r, errClosing)
	}
	h.mu.Unlock()
	h.workers.Wait()
}

// Stats holds a hub's counts, for metrics.
type Stats struct {
	Runs, Running, Rooms, Followers int
	Steps, Panics                   int64
}

// Stats counts what the hub holds now, and what it has done so far.
func (h *Hub) Stats() Stats {
	h.mu.Lock()
	defer h.mu.Unlock()
	stats := Stats{Runs: len(h.runs), Running: int(h.running.Load()), Steps: h.steps.Load(), Panics: h.panics.Load()}
	for _, rm := range h.rooms {
		students, _ := rm.board.countStudents()
		stats.Followers += students
		if rm.run != nil {
			stats.Rooms++
		}
	}
	return stats
}
