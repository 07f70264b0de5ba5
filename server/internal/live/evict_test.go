package live

import (
	"testing"
	"time"

	"github.com/nanopattern/nanopattern/server/internal/limit"
	"github.com/nanopattern/nanopattern/server/internal/wire"
)

func joinHidden(t *testing.T, hub *Hub, hello fields) *page {
	t.Helper()
	hello["hidden"] = true
	p := join(t, hub, hello)
	time.Sleep(time.Second)
	return p
}

func expectBusy(t *testing.T, hub *Hub, hello fields) {
	t.Helper()
	if _, err := tryJoin(t, hub, hello, nil); err == nil || wire.AsError(err).Code != wire.Busy {
		t.Fatalf("got %v, want a busy server", err)
	}
}

func TestRunsAreEvictedGoneFirstAndThenLongestHidden(t *testing.T) {
	withHub(t, limit.Limits{Runs: 4}, func(t *testing.T, hub *Hub) {
		teacher := joinHidden(t, hub, fields{"values": values{"size": "32"}, "secret": secret})
		student := joinHidden(t, hub, fields{"room": Name(secret)})
		older, newer := joinHidden(t, hub, small()), joinHidden(t, hub, small())
		join(t, hub, small()).Leave()

		join(t, hub, small())
		equal(t, "hidden, while another has gone", older.settled().ended, nil)
		join(t, hub, small())
		equal(t, "hidden longest", older.settled().ended, error(errExpired))
		equal(t, "hidden since", newer.settled().ended, nil)
		join(t, hub, small())
		equal(t, "the last hidden", newer.settled().ended, error(errExpired))

		expectBusy(t, hub, small())
		teacher.Leave()
		expectBusy(t, hub, small())
		student.Leave()
		join(t, hub, small())
	})
}

func TestMemoryIsTakenFromOtherHiddenRunsOnly(t *testing.T) {
	withHub(t, limit.Limits{Memory: 5 * limit.MB}, func(t *testing.T, hub *Hub) {
		first := join(t, hub, fields{"paused": true})
		expectBusy(t, hub, fields{"paused": true})
		expectBusy(t, hub, fields{"paused": true, "hidden": true})
		first.SetHidden(true)
		join(t, hub, fields{"paused": true})
		equal(t, "the hidden run", first.settled().ended, error(errExpired))
		equal(t, "runs", hub.Stats().Runs, 1)
	})
}

func TestViewersAreEvictedOwnersFirstAndPresentersNever(t *testing.T) {
	withHub(t, limit.Limits{}, func(t *testing.T, hub *Hub) {
		joinHidden(t, hub, fields{"values": values{"size": "32"}, "secret": secret})
		student, owner := joinHidden(t, hub, fields{"room": Name(secret)}), joinHidden(t, hub, small())
		join(t, hub, small())
		join(t, hub, fields{"room": Name(secret)})
		for _, p := range []*page{owner, student} {
			equal(t, "before its turn", p.settled().ended, nil)
			equal(t, "evicted", hub.EvictViewer(), true)
			equal(t, "the end", p.settled().ended, error(errHidden))
		}
		equal(t, "a third evicted", hub.EvictViewer(), false)
		equal(t, "its run lingers", join(t, hub, fields{"key": owner.welcome.Key}).welcome.Key, owner.welcome.Key)
	})
}
