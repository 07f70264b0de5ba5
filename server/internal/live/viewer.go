package live

import (
	"context"
	"time"

	"github.com/nanopattern/nanopattern/server/internal/settings"
	"github.com/nanopattern/nanopattern/server/internal/wire"
)

const (
	// maxUnacknowledged is how many frames may be in transit. Two keep a connection busy;
	// more would only wait in its buffers and add lag.
	maxUnacknowledged = 2
	// The followers of a room often share one wireless access point, so followers get fewer frames and measurements.
	followerFrameInterval    = 50 * time.Millisecond
	followerMeasuresInterval = 500 * time.Millisecond
)

// Viewer is one page's view of a run: its owner's, or a follower's. One
// goroutine calls Next, and another the other methods.
type Viewer struct {
	hub      *Hub
	run      *liveRun      // nil for a follower
	room     *room         // nil for an owner
	linkBase func() string // what a room's link starts with, as this page reaches the server
	feed     *feed
	wake     signal
	// replies holds one, so a page that does not read cannot pile them up.
	replies chan wire.Message
	shown   wire.FrameID // the last frame sent; only Next uses it
	// showsTwin says that the page can read a frame with the twin's counts.
	showsTwin bool

	// Guarded by feed.mu.
	sent           [topics]uint64
	unacknowledged int
	hidden         bool
	endReason      error
	sendDue        time.Time
	measuresDue    time.Time
}

// Next waits for messages to send. An error says why the view is over.
func (v *Viewer) Next(ctx context.Context) ([]wire.Message, error) {
	for {
		entries, retry, err := v.collect(time.Now())
		if len(entries) > 0 || err != nil {
			return v.encode(entries), err
		}
		var later <-chan time.Time
		if retry > 0 {
			later = time.After(retry)
		}
		select {
		case <-v.wake:
		case <-later:
		case <-ctx.Done():
			return nil, context.Cause(ctx)
		}
	}
}

func (v *Viewer) encode(entries []entry) []wire.Message {
	messages := make([]wire.Message, len(entries))
	for i, e := range entries {
		if messages[i] = e.message; e.frame != nil {
			messages[i], v.shown = e.frame.For(v.showsTwin).After(v.shown), e.frame.ID
		}
	}
	return messages
}

// collect takes what may be sent now. retry, unless zero, is when more may be.
func (v *Viewer) collect(now time.Time) (entries []entry, retry time.Duration, err error) {
	v.feed.mu.Lock()
	defer v.feed.mu.Unlock()
	if v.endReason != nil {
		return nil, 0, v.endReason
	}
	isNew := func(t topic) bool {
		e := v.feed.latest[t]
		return v.sent[t] != v.feed.version[t] && (e.message.Data != nil || e.frame != nil)
	}
	take := func(t topic) bool {
		if !isNew(t) {
			return false
		}
		v.sent[t] = v.feed.version[t]
		entries = append(entries, v.feed.latest[t])
		return true
	}

	follower := v.run == nil
	ready := !v.hidden && v.unacknowledged < maxUnacknowledged
	if ready && now.Before(v.sendDue) {
		ready, retry = false, v.sendDue.Sub(now)
	}
	if ready || !follower {
		take(topicRoomStatus)
		take(topicState)
	}
	if ready {
		if take(topicFrame) {
			v.unacknowledged++
		}
		if isNew(topicMeasures) && now.Before(v.measuresDue) {
			retry = v.measuresDue.Sub(now)
		} else if take(topicMeasures) && follower {
			v.measuresDue = now.Add(followerMeasuresInterval)
		}
	}
	if follower && len(entries) > 0 {
		// Counting from when the send was due keeps a late send from lowering the rate.
		v.sendDue = latest(v.sendDue.Add(followerFrameInterval), now.Add(followerFrameInterval/2))
	}
	// The lock is held, so the state that a reply refers to has been taken above.
	select {
	case reply := <-v.replies:
		entries = append(entries, entry{message: reply})
	default:
	}
	return entries, retry, nil
}

func latest(a, b time.Time) time.Time {
	if a.After(b) {
		return a
	}
	return b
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
	v.hub.viewersChanged(v)
}

// Do carries out a command, and queues the reply.
func (v *Viewer) Do(ctx context.Context, command wire.Request) {
	var file []byte
	var report settings.Report
	switch {
	case command.Type == "export":
		var err error
		file, err = v.export(ctx, command.Twin)
		report = report.With(err)
	case v.run == nil:
		report = report.With(errFollower)
	case command.Type == "present":
		v.hub.present(v.run, command.Secret, v.linkBase)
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
	reply := wire.Reply{Seq: seq, Refusals: wire.Refusals(report.Refusals...), Notes: report.Notes}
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
