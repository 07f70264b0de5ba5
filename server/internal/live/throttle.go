package live

import (
	"time"

	"github.com/nanopattern/nanopattern/server/internal/wire"
)

// The followers of a room often share one wireless access point, so each gets fewer frames and
// measurements than an owner, and a fixed rate of data.
const (
	followerInterval         = 50 * time.Millisecond
	followerMeasuresInterval = 500 * time.Millisecond
	// followerRate is in bytes a second. It leaves room under 100 KB/s for headers and for one burst.
	followerRate = 90_000
	// followerBurst is how much of a quiet time may be made up afterwards.
	followerBurst = 100 * time.Millisecond
	// followerPart is the size of the parts in which a long message is spread over time.
	followerPart = 12 << 10
)

// throttle holds a follower's messages to followerRate. A large lattice thus comes as fewer frames.
type throttle struct {
	takesParts bool
	// freeAt is when all that has been sent would have gone at the rate.
	freeAt  time.Time
	waiting []wire.Message
	// cut says that the first of waiting is the rest of a message that is going in parts.
	cut bool
}

// isIdle reports whether a message that was queued now would start at once.
func (t *throttle) isIdle(now time.Time) bool { return len(t.waiting) == 0 && !now.Before(t.freeAt) }

func (t *throttle) queue(messages ...wire.Message) { t.waiting = append(t.waiting, messages...) }

// release gives what may be sent now: the urgent messages, which must be short, and then some that wait.
func (t *throttle) release(now time.Time, urgent []wire.Message) []wire.Message {
	t.freeAt = latest(t.freeAt, now.Add(-followerBurst))
	for _, message := range urgent {
		t.charge(message)
	}
	released := urgent
	for len(t.waiting) > 0 && !now.Before(t.freeAt) {
		message := t.next()
		t.charge(message)
		released = append(released, message)
	}
	return released
}

func (t *throttle) charge(message wire.Message) {
	t.freeAt = t.freeAt.Add(time.Duration(len(message.Data)) * time.Second / followerRate)
}

func (t *throttle) next() wire.Message {
	message := t.waiting[0]
	if t.cut || t.takesParts && len(message.Data) > followerPart {
		message, t.waiting[0] = message.CutPart(followerPart)
		t.cut = len(t.waiting[0].Data) > 0
	}
	if !t.cut {
		t.waiting[0] = wire.Message{} // lets its data be freed
		t.waiting = t.waiting[1:]
	}
	return message
}
