package live

import (
	"context"
	"time"

	"github.com/nanopattern/nanopattern/server/internal/wire"
)

const (
	// maxUnacknowledged is how many frames may be in transit. Two keep a connection busy;
	// more would only wait in its buffers and add lag.
	maxUnacknowledged = 2
	// ownerNewsInterval keeps a burst of votes from sending the presenter all the ballots after each.
	ownerNewsInterval = 100 * time.Millisecond
)

// sender is what a viewer remembers between calls of Next, which alone uses it.
type sender struct {
	shown wire.FrameID // the last frame sent
	// sendDue is when a follower may next be sent anything, and an owner its room's news.
	sendDue     time.Time
	measuresDue time.Time
	throttle    throttle
	timer       *time.Timer
}

// Next waits for messages to send. An error says why the view is over.
func (v *Viewer) Next(ctx context.Context) ([]wire.Message, error) {
	collect := v.collectForOwner
	if v.run == nil {
		collect = v.collectForFollower
	}
	for {
		now, wake := time.Now(), v.wake
		retry := v.sendDue
		if v.run == nil && now.Before(v.sendDue) {
			wake = nil // in a large room, waking for frames that cannot be sent yet would take much of a core
		} else {
			var messages []wire.Message
			var err error
			if messages, retry, err = collect(now); len(messages) > 0 || err != nil {
				return messages, err
			}
		}
		if retry.After(now) {
			v.timer.Reset(retry.Sub(now))
		}
		select {
		case <-wake:
		case <-v.timer.C:
		case <-ctx.Done():
			return nil, context.Cause(ctx)
		}
	}
}

// collectForOwner takes what may be sent now. retry, if it is later, is when more may be.
func (v *Viewer) collectForOwner(now time.Time) (messages []wire.Message, retry time.Time, err error) {
	// The reply is taken first, so that the state which it refers to is there to be sent before it.
	reply := v.takeReply()
	if messages, err = v.takeRun(true); err != nil {
		return nil, retry, err
	}
	if !now.Before(v.sendDue) {
		if news := v.takeNews(allNews); len(news) > 0 {
			messages, v.sendDue = append(messages, news...), now.Add(ownerNewsInterval)
		}
	}
	return append(messages, reply...), v.sendDue, nil
}

// collectForFollower is like collectForOwner, within a follower's share of the network.
func (v *Viewer) collectForFollower(now time.Time) (messages []wire.Message, retry time.Time, err error) {
	t := &v.throttle
	if t.isIdle(now) {
		t.queue(v.takeNews(allNews &^ shortNews)...)
		t.queue(v.takeReply()...)
		run, err := v.takeRun(!now.Before(v.measuresDue))
		if err != nil {
			return nil, retry, err
		}
		t.queue(run...)
	}
	if messages = t.release(now, v.takeNews(shortNews)); len(messages) > 0 {
		// Counting from when the send was due keeps a late send from lowering the rate.
		v.sendDue = latest(v.sendDue.Add(followerInterval), now.Add(followerInterval/2))
	}
	if !t.isIdle(now) {
		return messages, t.freeAt, nil
	}
	return messages, v.measuresDue, nil
}

func (v *Viewer) takeReply() []wire.Message {
	select {
	case reply := <-v.replies:
		return []wire.Message{reply}
	default:
		return nil
	}
}

// takeNews takes what is new of these kinds on the room's board.
func (v *Viewer) takeNews(kinds news) []wire.Message {
	if kinds &= v.unread.And(^kinds); kinds == 0 {
		return nil
	}
	return v.board.Load().fetch(v, kinds)
}

// takeRun takes what is new in the feed, as far as the page is ready for it.
func (v *Viewer) takeRun(withMeasures bool) ([]wire.Message, error) {
	entries, err := v.takeEntries(withMeasures)
	messages := make([]wire.Message, len(entries))
	for i, e := range entries {
		if messages[i] = e.message; e.frame != nil {
			messages[i], v.shown = e.frame.For(v.showsTwin).After(v.shown), e.frame.ID
		}
	}
	return messages, err
}

func (v *Viewer) takeEntries(withMeasures bool) (entries []entry, err error) {
	v.feed.mu.Lock()
	defer v.feed.mu.Unlock()
	if v.endReason != nil {
		return nil, v.endReason
	}
	take := func(t topic) bool {
		e := v.feed.latest[t]
		if v.sent[t] == v.feed.version[t] || e.message.Data == nil && e.frame == nil {
			return false
		}
		v.sent[t] = v.feed.version[t]
		entries = append(entries, e)
		return true
	}
	ready := !v.hidden && v.unacknowledged < maxUnacknowledged
	// A student gets the status of the room that they are in, not of one that their run was shown to.
	if v.room == nil {
		take(topicRoomStatus)
	}
	if ready || v.run != nil {
		take(topicState)
	}
	if ready && take(topicFrame) {
		v.unacknowledged++
	}
	if ready && withMeasures && take(topicMeasures) {
		v.measuresDue = time.Now().Add(followerMeasuresInterval)
	}
	return entries, nil
}

func latest(a, b time.Time) time.Time {
	if a.After(b) {
		return a
	}
	return b
}
