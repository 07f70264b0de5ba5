package live

import (
	"bytes"
	"errors"
	"strings"
	"testing"
	"time"

	"github.com/nanopattern/nanopattern/server/internal/limit"
	"github.com/nanopattern/nanopattern/server/internal/wire"
)

func TestARunWaitsForItsPageAndThenExpires(t *testing.T) {
	withHub(t, limit.Limits{}, func(t *testing.T, hub *Hub) {
		p := join(t, hub, small())
		p.do("play", nil)
		before := p.settled()
		p.Leave()
		time.Sleep(hub.limits.Linger - time.Second)
		equal(t, "steps with no page", hub.Stats().Steps, before.frame.Steps)

		back := join(t, hub, fields{"key": p.welcome.Key, "seq": 41})
		s := back.settled()
		equal(t, "epoch", s.frame.Epoch, before.frame.Epoch)
		equal(t, "seq", s.frame.Seq, 41)
		between(t, "steps a second after the return", s.frame.Steps-before.frame.Steps, 9*sweep, 10*sweep)

		back.Leave()
		time.Sleep(hub.limits.Linger + time.Second)
		equal(t, "runs", hub.Stats().Runs, 0)
		equal(t, "memory", hub.Memory().Used(), 0)
	})
}

func TestAHiddenRunPausesAndThenExpires(t *testing.T) {
	withHub(t, limit.Limits{}, func(t *testing.T, hub *Hub) {
		p := join(t, hub, small())
		p.do("play", nil)
		steps := p.settled().frame.Steps
		p.SetHidden(true)
		equal(t, "ended early", p.after(hub.limits.Idle-time.Second).ended, nil)
		equal(t, "steps while hidden", hub.Stats().Steps, steps)
		equal(t, "the end", p.after(2*time.Second).ended, error(errExpired))
	})
}

func TestALostRunIsRestored(t *testing.T) {
	withHub(t, limit.Limits{}, func(t *testing.T, hub *Hub) {
		p := join(t, hub, small())
		p.do("step", fields{"sweeps": 3})
		p.set(values{"coverage": "0.3"})
		held := p.settled()
		hello := fields{"key": "forgotten", "values": held.state.Values, "steps": held.frame.Steps, "paused": true, "speed": 3}
		again, err := tryJoin(t, hub, hello, held.bits())
		if err != nil {
			t.Fatal(err)
		}
		s := again.settled()
		equal(t, "restored", again.welcome.Restored, true)
		equal(t, "lattice", bytes.Equal(s.body, held.body), true)
		equal(t, "steps", s.frame.Steps, 3*sweep)
		equal(t, "coverage", s.state.Values["coverage"], "0.3")
		equal(t, "speed", s.state.Speed, 3)

		_, err = tryJoin(t, hub, hello, held.bits()[1:])
		equal(t, "a short lattice refused", err != nil, true)
		equal(t, "runs", hub.Stats().Runs, 2)
	})
}

func TestTheLimitOnRunsNeverEndsAWatchedOne(t *testing.T) {
	withHub(t, limit.Limits{Runs: 2}, func(t *testing.T, hub *Hub) {
		first, second := join(t, hub, small()), join(t, hub, small())
		_, err := tryJoin(t, hub, small(), nil)
		if refusal, ok := errors.AsType[*wire.Error](err); !ok || refusal.Code != wire.Busy || !strings.Contains(err.Error(), "--max-runs 2") {
			t.Fatalf("a third run: got %v, want a refusal that names the limit", err)
		}
		first.Leave()
		join(t, hub, small())
		equal(t, "the watched run ended", second.settled().ended, nil)
	})
}

func TestLimitsNameTheValueAtFault(t *testing.T) {
	withHub(t, limit.Limits{Size: 1024, StepCost: 1e4, Memory: 16 * limit.MB}, func(t *testing.T, hub *Hub) {
		for _, c := range []struct {
			values     values
			name, flag string
		}{
			{values{"size": "2048"}, "size", "--max-size"},
			{values{"size": "99999"}, "size", "--max-size"},
			{values{"SIZE": "1024"}, "size", "--max-memory"},
			{values{"potential": "kac", "q": "4"}, "potential", "--max-step-cost"},
			{values{"potential": "morse-exp", "cutoff": "100"}, "cutoff", "--max-step-cost"},
		} {
			p := join(t, hub, fields{"paused": true, "hidden": true, "values": values{"size": "128", "cutoff": "5"}})
			c.values["beta"] = "0.7"
			s := p.set(c.values)
			if refused(s.reply.Refusals) != "["+c.name+"]" || !strings.Contains(s.reply.Refusals[0].Message, c.flag) {
				t.Errorf("%v: got %v, want %s refused by %s", c.values, s.reply.Refusals, c.name, c.flag)
			}
			equal(t, "the rest applied", s.state.Values["beta"], "0.7")
			p.Leave()
		}
	})
}

func TestAPanicEndsOneRunAlone(t *testing.T) {
	withHub(t, limit.Limits{}, func(t *testing.T, hub *Hub) {
		panicking, other := join(t, hub, small()), join(t, hub, small())
		panicking.do("play", nil)
		// The next turn then panics while it holds the only core.
		if err := panicking.run.call(t.Context(), func() { panicking.run.sim.run = nil }); err != nil {
			t.Fatal(err)
		}
		equal(t, "the end", panicking.settled().ended, error(errPanic))
		other.do("step", fields{"sweeps": 1})
		equal(t, "the other run's steps", other.settled().frame.Steps, sweep)
		equal(t, "stats", hub.Stats(), Stats{Runs: 1, Steps: sweep, Panics: 1})
	})
}

func TestADuplicatedTabTakesNeitherTheRunNorTheRoom(t *testing.T) {
	withHub(t, limit.Limits{}, func(t *testing.T, hub *Hub) {
		teacher := join(t, hub, small())
		teacher.do("present", fields{"secret": secret})
		hello := fields{"key": teacher.welcome.Key, "shared": true, "secret": secret, "values": values{"size": "8"}}
		duplicate := join(t, hub, hello)
		equal(t, "a copy", duplicate.welcome.Copied && duplicate.welcome.Key != teacher.welcome.Key, true)
		s := teacher.settled()
		equal(t, "still presenting", s.ended == nil && s.classroom.Open, true)

		teacher.Leave()
		discarded := join(t, hub, hello)
		equal(t, "the same run", !discarded.welcome.Copied && discarded.welcome.Key == teacher.welcome.Key, true)
		equal(t, "presenting", discarded.settled().classroom.Open, true)
	})
}

func TestAnEpochNamesTheMomentThatItContinues(t *testing.T) {
	withHub(t, limit.Limits{}, func(t *testing.T, hub *Hub) {
		p := join(t, hub, small())
		p.do("step", fields{"sweeps": 3})
		held := p.settled()
		moment := wire.Moment{Epoch: held.frame.Epoch, Steps: 3 * sweep}
		p.do("reset", nil)
		equal(t, "after an undo", p.do("undo", nil).state.Continues, moment)
		equal(t, "after a reset", p.do("reset", nil).state.Continues, wire.Moment{})

		hello := fields{"values": held.state.Values, "steps": moment.Steps, "epoch": moment.Epoch, "paused": true}
		again, err := tryJoin(t, hub, hello, held.bits())
		if err != nil {
			t.Fatal(err)
		}
		equal(t, "after a restoration", again.settled().state.Continues, moment)
	})
}
