package live

import (
	"sync"

	"github.com/nanopattern/nanopattern/server/internal/wire"
)

// topic is a kind of message of which only the newest matters.
type topic int

// The topics, in the order in which a viewer gets them.
const (
	topicRoomStatus topic = iota // for a presenter; students get it from the board
	topicState
	topicFrame
	topicMeasures
	topics
)

// entry is what is published: a message, a frame to encode as one, or nothing.
type entry struct {
	message wire.Message
	frame   *wire.PackedFrame
}

// feed holds the newest message of each topic. Viewers fetch from it at their
// own pace, so a publisher never waits and nothing queues.
type feed struct {
	mu      sync.Mutex
	latest  [topics]entry
	version [topics]uint64
	viewers map[*Viewer]struct{}
	// mirror gets a copy of all that shows the run: it is the feed of a presenter's room.
	mirror *feed
}

func newFeed() *feed { return &feed{viewers: map[*Viewer]struct{}{}} }

func (f *feed) publish(t topic, message wire.Message) { f.put(t, entry{message: message}) }

func (f *feed) put(t topic, e entry) {
	f.mu.Lock()
	defer f.mu.Unlock()
	f.latest[t] = e
	f.version[t]++
	for viewer := range f.viewers {
		viewer.wake.notify()
	}
	if f.mirror != nil && t != topicRoomStatus {
		f.mirror.put(t, e)
	}
}

// mirrorTo starts copying to another feed, or with nil stops. The old mirror
// is cleared of the run's messages, whose memory is no longer counted.
func (f *feed) mirrorTo(mirror *feed) {
	f.mu.Lock()
	defer f.mu.Unlock()
	for t := topicState; t < topics; t++ {
		if f.mirror != nil {
			f.mirror.put(t, entry{})
		}
		if mirror != nil {
			mirror.put(t, f.latest[t])
		}
	}
	f.mirror = mirror
}

func (f *feed) add(v *Viewer) {
	f.mu.Lock()
	defer f.mu.Unlock()
	f.viewers[v] = struct{}{}
}

func (f *feed) remove(v *Viewer) {
	f.mu.Lock()
	defer f.mu.Unlock()
	delete(f.viewers, v)
}

// endViewers ends every viewer, with a reason.
func (f *feed) endViewers(reason error) {
	f.mu.Lock()
	defer f.mu.Unlock()
	for viewer := range f.viewers {
		viewer.endReason = reason
		viewer.wake.notify()
	}
	clear(f.viewers)
}

// endHiddenViewer ends one hidden viewer, and reports whether there was any.
func (f *feed) endHiddenViewer(reason error) bool {
	f.mu.Lock()
	defer f.mu.Unlock()
	for viewer := range f.viewers {
		if viewer.hidden {
			viewer.endReason = reason
			viewer.wake.notify()
			delete(f.viewers, viewer)
			return true
		}
	}
	return false
}

// countViewers counts the viewers, and says whether any can see the page.
func (f *feed) countViewers() (viewers int, watching bool) {
	f.mu.Lock()
	defer f.mu.Unlock()
	for viewer := range f.viewers {
		if !viewer.hidden {
			return len(f.viewers), true
		}
	}
	return len(f.viewers), false
}

// signal wakes one goroutine. Further calls of notify before it wakes change nothing.
type signal chan struct{}

func newSignal() signal { return make(signal, 1) }

func (s signal) notify() {
	select {
	case s <- struct{}{}:
	default:
	}
}
