package live

import (
	"reflect"
	"strings"
	"testing"

	"github.com/nanopattern/nanopattern/server/internal/limit"
	"github.com/nanopattern/nanopattern/sim"
)

func (p *page) follower(hub *Hub) *page {
	p.do("present", fields{"secret": secret})
	return join(p.t, hub, fields{"room": p.settled().classroom.Room})
}

func sameRun(t *testing.T, what string, got, want sim.State) {
	t.Helper()
	if !reflect.DeepEqual(got, want) {
		t.Errorf("%s: the run at step %d differs from the one wanted, at step %d", what, got.Steps, want.Steps)
	}
}

func TestOneMoveShowsTheNextOfItsKindAndLeavesTheRunAlone(t *testing.T) {
	withHub(t, limit.Limits{}, func(t *testing.T, hub *Hub) {
		p, plain := join(t, hub, twinned(small())), join(t, hub, twinned(small()))
		student := p.follower(hub)
		p.step(20)
		for i := range 30 {
			until := []string{"proposed", "fine", "made"}[i%3]
			run, err := sim.Restore(p.saved(false))
			if err != nil {
				t.Fatal(err)
			}
			// The plain run's tallies say which step is the next of each kind.
			count := func() int64 {
				tally := run.Tally()
				return map[string]int64{"proposed": tally.Stages[0].Reached, "fine": tally.Stages[1].Reached, "made": tally.Applied}[until]
			}
			for count() == 0 {
				run.Advance(1)
			}
			move, tally := p.do("move", fields{"until": until}).state.Move, run.Tally()
			equal(t, "the step of the next move "+until, move.Steps, run.Steps())
			equal(t, "moves skipped", move.Skipped, tally.Stages[0].Reached-1)
			equal(t, "made", move.Made, tally.Applied > 0)
			if seen := student.settled(); !reflect.DeepEqual(seen.state.Move, move) || seen.frame.Steps != move.Steps {
				t.Fatalf("a follower sees %+v at step %d, not %+v", seen.state.Move, seen.frame.Steps, move)
			}
		}
		plain.do("step", fields{"sweeps": float64(p.settled().frame.Steps) / sweep})
		plain.settled()
		sameRun(t, "the run", p.saved(false), plain.saved(false))
		sameRun(t, "the twin", p.saved(true), plain.saved(true))
		equal(t, "the move after another command", p.do("pause", nil).state.Move, nil)
	})
}

func TestOneMoveSaysWhenThereIsNone(t *testing.T) {
	for _, c := range []struct {
		values
		until, want string
		steps       int64
	}{
		{values{"coverage": "0"}, "proposed", "The lattice is empty", 0},
		{values{"coverage": "1"}, "made", "The lattice is full", 0},
		{values{"method": "cgmc", "q": "32"}, "proposed", "would change the lattice", maxSearchSteps},
		{values{"coverage": "0", "dynamics": "flip", "field": "100"}, "made", "was made", maxSearchSteps},
	} {
		withHub(t, limit.Limits{}, func(t *testing.T, hub *Hub) {
			p := join(t, hub, small())
			p.do("set", fields{"values": c.values})
			s := p.try("move", fields{"until": c.until}, nil)
			if r := s.reply.Refusals; len(r) != 1 || !strings.Contains(r[0].Message, c.want) || s.state.Move != nil {
				t.Errorf("%v: got %v, want %q", c.values, r, c.want)
			}
			equal(t, "steps", p.settled().frame.Steps, c.steps)
		})
	}
}
