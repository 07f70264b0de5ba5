package live

import (
	"context"
	"sync/atomic"
	"time"

	"github.com/nanopattern/nanopattern/server/internal/settings"
	"github.com/nanopattern/nanopattern/server/internal/wire"
)

// Viewer is one page's view of a run: its owner's, or a follower's. A student who works alone
// owns a run and is in a room too. One goroutine calls Next, and another the other methods.
type Viewer struct {
	hub      *Hub
	run      *liveRun      // nil for a follower
	room     *room         // nil unless a student
	linkBase func() string // what a room's link starts with, as this page reaches the server
	feed     *feed
	wake     signal
	// replies holds one, so a page that does not read cannot pile them up.
	replies chan wire.Message
	sender

	// As the hello gave them.
	page      wire.Page
	student   string
	alone     bool
	showsTwin bool

	// board is that of the room which the page is in or has presented, and unread is what is new there.
	board  atomic.Pointer[board]
	unread atomic.Uint32

	// Guarded by feed.mu.
	sent           [topics]uint64
	unacknowledged int
	hidden         bool
	endReason      error
}

func newViewer(h *Hub, hello wire.Request, linkBase func() string) *Viewer {
	return &Viewer{
		hub: h, linkBase: linkBase, wake: newSignal(), replies: make(chan wire.Message, 1),
		page: hello.Page, student: hello.Student, alone: hello.Alone, showsTwin: hello.ShowsTwin, hidden: hello.Hidden,
		sender: sender{throttle: throttle{takesParts: hello.Parts}, timer: time.NewTimer(0)},
	}
}

// tell notes news on the board, as far as this page has a use for it.
func (v *Viewer) tell(kinds news) {
	switch {
	case v.page == "":
		kinds &= newsStatus
	case v.alone:
		kinds &= newsStatus | newsClass
	}
	if v.unread.Or(kinds)&kinds != kinds {
		v.wake.notify()
	}
}

// Acknowledge notes that the page has received a frame.
func (v *Viewer) Acknowledge() {
	v.feed.mu.Lock()
	v.unacknowledged = max(0, v.unacknowledged-1)
	v.feed.mu.Unlock()
	v.wake.notify()
}

// SetHidden notes whether the page's tab is hidden.
func (v *Viewer) SetHidden(hidden bool) {
	v.feed.mu.Lock()
	v.hidden = hidden
	v.feed.mu.Unlock()
	v.wake.notify()
	v.hub.viewersChanged(v)
}

// Leave ends the view. An owner's run is kept for a while, in case the page comes back.
func (v *Viewer) Leave() {
	v.feed.remove(v)
	if v.room != nil {
		v.room.board.removeStudent(v)
	}
	v.hub.viewersChanged(v)
}

// Do carries out a command, and queues the reply.
func (v *Viewer) Do(ctx context.Context, command wire.Request) {
	var file []byte
	var report settings.Report
	switch roomCommand := roomCommands[command.Type]; {
	case roomCommand != nil:
		report = report.With(roomCommand(v, ctx, command))
	case command.Type == "export":
		var err error
		file, err = v.export(ctx, command.Twin)
		report = report.With(err)
	case v.run == nil:
		report = report.With(errFollower)
	case command.Type == "present" && v.room != nil:
		report = report.With(errStillStudent)
	case command.Type == "present":
		v.hub.present(v, command.Secret)
	default:
		report = v.run.command(ctx, command)
	}
	v.reply(ctx, command.Seq, file, report)
}

// Refuse answers a command that could not be read.
func (v *Viewer) Refuse(ctx context.Context, seq int64, reason error) {
	v.reply(ctx, seq, nil, settings.Report{}.With(reason))
}

func (v *Viewer) reply(ctx context.Context, seq int64, file []byte, report settings.Report) {
	reply := wire.Reply{Seq: seq, Refusals: wire.Refusals(report.Refusals...), Notes: report.Notes, Picture: report.Picture}
	select {
	case v.replies <- wire.Encode("reply", reply, file):
		v.wake.notify()
	case <-ctx.Done():
	}
}

func (v *Viewer) export(ctx context.Context, twin bool) ([]byte, error) {
	r := v.hub.runOf(v)
	if r == nil {
		return nil, errRoomClosed
	}
	return r.export(ctx, twin)
}
