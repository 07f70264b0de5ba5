package live

import (
	"bytes"
	"math"
	"slices"
	"strings"
	"testing"

	"github.com/nanopattern/nanopattern/server/internal/limit"
	"github.com/nanopattern/nanopattern/sim"
	"github.com/nanopattern/nanopattern/sim/snapshot"
)

func twinned(hello fields) fields {
	hello["twin"], hello["showsTwin"] = true, true
	return hello
}

// saved is the state that the page would save, of the run or of its twin.
func (p *page) saved(twin bool) sim.State {
	p.t.Helper()
	file, err := snapshot.Read(p.do("export", fields{"twin": twin}).file, snapshot.Options{})
	if err != nil {
		p.t.Fatal(err)
	}
	return *file.State
}

// twinCounts reads the twin of a small run at q = 8.
func (s screen) twinCounts() []byte { return s.body[len(s.bits()):][:16] }

func (p *page) step(sweeps int) screen {
	p.do("step", fields{"sweeps": sweeps})
	return p.settled()
}

func TestTheRunIsTheSameWithATwin(t *testing.T) {
	set := func(name, value string) fields {
		return fields{"values": values{name: value}, "edit": len(name + value), "balance": true}
	}
	stroke := fields{"stroke": 1, "add": true, "radius": 5, "points": []int{4, 4, 20, 9}}
	withHub(t, limit.Limits{}, func(t *testing.T, hub *Hub) {
		alone, with := join(t, hub, small()), join(t, hub, twinned(small()))
		for _, c := range []struct {
			kind string
			fields
		}{
			{"set", set("beta", "0.3")}, {"set", set("q", "4")}, {"brush", stroke}, {"set", set("coverage", "0.3")},
			{"undo", nil}, {"redo", nil}, {"set", set("dynamics", "flip")}, {"brush", stroke}, {"set", set("coverage", "0.6")},
			{"set", set("dynamics", "hop")}, {"set", set("method", "multilevel")}, {"set", set("levels", "16,2")},
			{"set", set("seed", "8")}, {"reset", fields{"start": "disc"}}, {"set", set("dim", "1")}, {"undo", nil},
		} {
			for _, p := range []*page{alone, with} {
				p.do(c.kind, c.fields)
				p.step(2)
			}
			want, got, twin := alone.saved(false), with.saved(false), with.saved(true)
			if !bytes.Equal(got.Lattice.Sites, want.Lattice.Sites) || got.Random != want.Random {
				t.Fatalf("after %s %v the twin has changed the run", c.kind, c.fields)
			}
			equal(t, "the twin's steps", twin.Steps, got.Steps)
			for name, value := range got.Params.Resolved().Values() {
				if name != "method" && name != "levels" {
					equal(t, "the twin's "+name, twin.Params.Resolved().Values()[name], value)
				}
			}
			if got.Params.Dynamics != sim.Flip {
				equal(t, "the twin's particles", twin.Lattice.Particles(), got.Lattice.Particles())
			}
		}
	})
}

func TestTheTwinIsTheCGMCRunOfTheSameSeed(t *testing.T) {
	withHub(t, limit.Limits{}, func(t *testing.T, hub *Hub) {
		p := join(t, hub, twinned(small()))
		params, _ := sim.Parse(values{"size": "32", "seed": "7", "method": "cgmc"})
		want, _ := sim.New(params)
		want.Advance(9 * sweep)
		for i, count := range p.step(9).twinCounts() {
			equal(t, "count", int32(count), want.Counts(8)[i])
		}
	})
}

func TestTheTwinsErrorFollowsQ(t *testing.T) {
	withHub(t, limit.Limits{}, func(t *testing.T, hub *Hub) {
		p := join(t, hub, twinned(fields{"values": values{"seed": "1"}, "paused": true}))
		difference := func(q string, sweeps int) float64 {
			p.set(values{"q": q})
			m := p.step(sweeps).measures
			return *m.Twin.Wavelength / *m.Wavelength - 1
		}
		// Compare's tolerance is 5%.
		between(t, "at q = 8", difference("8", 100), 0.05, 0.3)
		between(t, "at q = 2", math.Abs(difference("2", 30)), 0, 0.05)
		between(t, "at q = 16", difference("16", 30), 0.05, 0.3)
	})
}

func TestTheBrushAndUndoReachTheTwin(t *testing.T) {
	withHub(t, limit.Limits{}, func(t *testing.T, hub *Hub) {
		p := join(t, hub, twinned(small()))
		before := p.step(20)
		fullest := slices.Index(before.twinCounts(), slices.Max(before.twinCounts()))
		p.do("brush", fields{"stroke": 1, "add": false, "radius": 6, "points": []int{fullest%4*8 + 4, fullest/4*8 + 4}})
		erased := p.settled()
		between(t, "left in the fullest cell", int(erased.twinCounts()[fullest]), 0, 16)
		p.do("undo", nil)
		equal(t, "undone", bytes.Equal(p.settled().body, before.body), true)
		p.do("redo", nil)
		equal(t, "redone", bytes.Equal(p.settled().body, erased.body), true)

		p.upload("lattice", []byte(strings.Repeat("1,0,0,0,0,0,0,0\n", 8)))
		equal(t, "the twin of an upload", p.saved(true).Lattice.Particles(), 8)
	})
}

func TestOnlyViewersThatAskGetTheTwin(t *testing.T) {
	withHub(t, limit.Limits{}, func(t *testing.T, hub *Hub) {
		alone, presenter := join(t, hub, small()), join(t, hub, twinned(small()))
		room := presenter.do("present", fields{"secret": secret}).classroom.Room
		released, follower := join(t, hub, fields{"room": room}), join(t, hub, fields{"room": room, "showsTwin": true})
		for _, on := range []bool{true, false, true} {
			presenter.do("twin", fields{"twin": on})
			for range 3 { // later frames are differences
				want, shown := alone.step(1), presenter.step(1)
				equal(t, "the frame of a page from the release", bytes.Equal(released.settled().body, want.body), true)
				equal(t, "a follower's frame", bytes.Equal(follower.settled().body, shown.body), true)
				equal(t, "marked", shown.frame.Twin == on && (shown.measures.Twin != nil) == on, true)
			}
		}
		equal(t, "a follower's switch", refused(follower.try("twin", fields{"twin": false}, nil).reply.Refusals), "[]")
	})
}

func TestALostRunComesBackWithItsTwin(t *testing.T) {
	withHub(t, limit.Limits{}, func(t *testing.T, hub *Hub) {
		first := join(t, hub, twinned(small()))
		s := first.step(5)
		restore := func(counts []byte) *page {
			hello := twinned(fields{"values": s.state.Values, "steps": s.frame.Steps, "paused": true})
			p, err := tryJoin(t, hub, hello, slices.Concat(s.bits(), counts))
			if err != nil {
				t.Fatal(err)
			}
			return p
		}
		equal(t, "goes on alike", bytes.Equal(restore(s.twinCounts()).step(5).body, first.step(5).body), true)
		for _, unfit := range [][]byte{nil, {1, 2, 3}, bytes.Repeat([]byte{65}, 16)} {
			got := restore(unfit).settled()
			equal(t, "starts from the run's cells", bytes.Equal(got.twinCounts(), got.body[len(got.body)-16:]), true)
		}
	})
}

func TestCGMCHasNoTwin(t *testing.T) {
	withHub(t, limit.Limits{}, func(t *testing.T, hub *Hub) {
		p := join(t, hub, twinned(small()))
		p.set(values{"method": "cgmc"})
		s := p.step(1)
		equal(t, "on, but not running", s.state.Twin && !s.frame.Twin && s.measures.Advice.Cause == causeNoTwin, true)
		equal(t, "export", refused(p.try("export", fields{"twin": true}, nil).reply.Refusals), "[]")
		p.set(s.measures.Advice.Values)
		equal(t, "running again", p.settled().frame.Twin, true)
	})
}

func TestTheTwinCountsAgainstTheLimits(t *testing.T) {
	large := func() fields { return fields{"values": values{"size": "512"}, "paused": true} }
	withHub(t, limit.Limits{}, func(t *testing.T, hub *Hub) {
		p := join(t, hub, large())
		alone := hub.Memory().Used()
		p.do("twin", fields{"twin": true})
		between(t, "memory with a twin", hub.Memory().Used(), alone+overheadPerSite*512*512, 2*alone)
		p.do("twin", fields{"twin": false})
		equal(t, "memory without it again", hub.Memory().Used(), alone)
	})
	withHub(t, limit.Limits{Memory: 16 * limit.MB}, func(t *testing.T, hub *Hub) {
		p := join(t, hub, twinned(large()))
		equal(t, "refused of a link", refused(p.welcome.Refusals), "[twin]")
		s := p.try("twin", fields{"twin": true}, nil)
		equal(t, "refused, and still running", refused(s.reply.Refusals) == "[twin]" && !s.state.Twin && s.ended == nil, true)
	})
}
