package live

import (
	"bytes"
	"strconv"
	"testing"
	"time"

	"github.com/nanopattern/nanopattern/server/internal/limit"
	"github.com/nanopattern/nanopattern/server/internal/wire"
	"github.com/nanopattern/nanopattern/sim"
)

func TestWatchingDoesNotChangeARun(t *testing.T) {
	for _, method := range []string{"mh", "cgmc", "two-level", "multilevel"} {
		withHub(t, limit.Limits{}, func(t *testing.T, hub *Hub) {
			p := join(t, hub, small())
			p.set(values{"method": method, "coverage": "0.3"}) // at step 0, which keeps it reproducible
			p.do("play", nil)
			p.after(700 * time.Millisecond)
			p.do("step", fields{"sweeps": 1.5})
			s := p.settled()
			equal(t, "reproducible", s.state.Reproducible, true)

			params, err := sim.Parse(s.state.Link)
			if err != nil {
				t.Fatal(err)
			}
			run, _ := sim.New(params)
			run.Advance(s.frame.Steps)
			if !bytes.Equal(s.bits(), wire.Pack(run.Lattice().Sites)) {
				t.Errorf("%s: the link and %d steps give another lattice", method, s.frame.Steps)
			}
			equal(t, "steps measured at rest", s.measures.Steps, s.frame.Steps)
			equal(t, "energy", s.measures.Energy, run.Energy())
			equal(t, "reproducible after a slider", p.set(values{"beta": "0.3"}).state.Reproducible, false)
		})
	}
}

func TestPace(t *testing.T) {
	withHub(t, limit.Limits{}, func(t *testing.T, hub *Hub) {
		p := join(t, hub, small())
		equal(t, "steps while paused", p.settled().frame.Steps, 0)
		p.do("play", nil)
		s := p.after(2 * time.Second)
		between(t, "steps in 2s", s.frame.Steps, 19*sweep, 20*sweep)
		between(t, "frames in 2s", s.frames, 62, 76)
		between(t, "pace", float64(s.measures.Pace), 9.9, 10.1)

		p.do("pause", nil)
		start := p.settled().frame.Steps
		p.do("step", fields{"sweeps": 1})
		p.do("step", fields{"sweeps": 2})
		equal(t, "steps of two presses", p.settled().frame.Steps-start, 3*sweep)

		p.do("speed", fields{"speed": 0.5})
		p.do("play", fields{"sweeps": 1})
		equal(t, "playing half way", p.settled().state.Playing, true)
		s = p.after(2 * time.Second)
		equal(t, "playing at the end", s.state.Playing, false)
		equal(t, "steps at the end", s.frame.Steps-start, 4*sweep)
	})
}

func TestGoodValuesApplyAndBadOnesAreNamed(t *testing.T) {
	withHub(t, limit.Limits{}, func(t *testing.T, hub *Hub) {
		p := join(t, hub, fields{"paused": true, "values": values{"size": "32", "q": "8", "beta": "NaN", "chi": "0,2", "colour": "red"}})
		equal(t, "refused in the link", refused(p.welcome.Refusals), "[colour][beta]")
		p.do("step", fields{"sweeps": 2})
		before := p.settled()
		equal(t, "chi", before.state.Values["chi"], "0.2")

		s := p.set(values{"q": "5", "method": "mh", "ra": "3"})
		equal(t, "refused", refused(s.reply.Refusals), "[q]")
		equal(t, "ra at the reply", s.state.Values["ra"], "3")
		equal(t, "theory follows", s.state.Theory.Height < before.state.Theory.Height, true)
		s = p.settled()
		equal(t, "the frame's seq", s.frame.Seq, p.seq)
		equal(t, "lattice kept", bytes.Equal(s.bits(), before.bits()) && s.frame.Epoch == before.frame.Epoch, true)

		p.try("reset", fields{"values": values{"preset": "none such"}}, nil)
		equal(t, "steps after a bad preset", p.settled().frame.Steps, 2*sweep)

		s = p.set(values{"size": "30"})
		equal(t, "refused of a size that the old q does not divide", refused(s.reply.Refusals), "")
		equal(t, "q", s.state.Resolved["q"], "6")
	})
}

func TestAnneal(t *testing.T) {
	withHub(t, limit.Limits{}, func(t *testing.T, hub *Hub) {
		p := join(t, hub, small())
		ramp := fields{"anneal": wire.Anneal{From: 0, To: 0.4321, Seconds: 2}}
		p.do("anneal", ramp)
		beta, _ := strconv.ParseFloat(p.after(time.Second).state.Values["beta"], 64)
		between(t, "beta half way", beta, 0.19, 0.22)
		p.do("pause", nil)
		p.after(time.Minute)
		p.do("play", nil)
		equal(t, "ramping after a pause", p.after(500*time.Millisecond).state.Anneal != nil, true)
		s := p.after(time.Second)
		equal(t, "beta at the end", s.state.Values["beta"], "0.4321")
		equal(t, "ramp at the end", s.state.Anneal, nil)

		p.do("anneal", ramp)
		p.set(values{"beta": "0.9"})
		equal(t, "beta set by hand", p.settled().state.Values["beta"], "0.9")
		s = p.try("anneal", fields{"anneal": wire.Anneal{From: 1, To: -1, Seconds: 2}}, nil)
		equal(t, "refused of a negative beta", refused(s.reply.Refusals), "[]")
	})
}

func TestAStalledViewerGetsTheNewestFrameAndNoBacklog(t *testing.T) {
	withHub(t, limit.Limits{}, func(t *testing.T, hub *Hub) {
		p := join(t, hub, small())
		before := p.settled().frames
		p.stall(true)
		p.do("play", fields{"sweeps": 20})
		equal(t, "frames unacknowledged", p.after(5*time.Second).frames-before, maxUnacknowledged)
		p.Acknowledge()
		s := p.after(0)
		equal(t, "frames after one acknowledgement", s.frames-before, maxUnacknowledged+1)
		equal(t, "its steps", s.frame.Steps, 20*sweep)
	})
}

func TestOverloadSlowsTheRunAndNotItsControls(t *testing.T) {
	withHub(t, limit.Limits{}, func(t *testing.T, hub *Hub) {
		p := join(t, hub, small())
		p.do("play", nil)
		equal(t, "overloaded when alone", p.after(3*time.Second).state.Overloaded, false)

		blocker := hub.pool.NewAccount().Request()
		<-blocker.Granted()
		steps := p.after(2 * time.Second).frame.Steps
		p.set(values{"coverage": "0.25"})
		s := p.after(frameInterval)
		equal(t, "coverage shown with no core free", s.frame.Coverage, 0.25)
		equal(t, "steps with no core free", s.frame.Steps, steps)

		blocker.Release()
		s = p.after(100 * time.Millisecond)
		equal(t, "overloaded", s.state.Overloaded, true)
		between(t, "steps caught up", s.frame.Steps-steps, 1, 4*sweep)
		equal(t, "overloaded afterwards", p.after(3*time.Second).state.Overloaded, false)
	})
}

func TestEveryPresetAndEdgeCanBeShown(t *testing.T) {
	cases := []values{
		{"size": "16", "coverage": "0"}, {"size": "16", "coverage": "1"}, {"size": "4", "q": "4"}, {"size": "5", "q": "1"},
		{"size": "4", "dim": "1"}, {"size": "16", "beta": "1e15", "j0": "-1e6"}, {"size": "16", "j0": "0"},
		{"size": "16", "potential": "custom", "table": "0.5:1"},
	}
	for _, preset := range sim.Presets() {
		cases = append(cases, values{"preset": preset.Name, "size": "32"})
	}
	withHub(t, limit.Limits{}, func(t *testing.T, hub *Hub) {
		for _, v := range cases {
			p := join(t, hub, fields{"values": v, "paused": true})
			p.do("step", fields{"sweeps": 2})
			s := p.settled()
			if s.ended != nil || len(p.welcome.Refusals) > 0 || s.measures.Sweeps != 2 || len(s.measures.Structure.K) == 0 {
				t.Errorf("%v: ended %v, refused %v, measured %+v", v, s.ended, p.welcome.Refusals, s.measures)
			}
		}
	})
}

func TestRadialPointsAreFewAndInOrder(t *testing.T) {
	rings := make([]float64, 1<<15+1)
	for i := range rings {
		rings[i] = float64(i)
	}
	radial := radialOf(rings, 1)
	between(t, "points", len(radial.K), 100, maxRadialPoints)
	equal(t, "first k", radial.K[0], 1)
	for i, k := range radial.K {
		equal(t, "the mean of a line is its middle", radial.S[i], k)
	}
}

// A change of method keeps the epoch and the steps, so nothing else tells the two measurements apart.
func TestMeasuresNameTheCommandThatTheyReflect(t *testing.T) {
	withHub(t, limit.Limits{}, func(t *testing.T, hub *Hub) {
		p := join(t, hub, small())
		p.do("pause", nil)
		before := p.settled().measures
		p.set(values{"method": "cgmc"})
		after := p.settled().measures
		equal(t, "the command before the change", before.Seq, p.seq-1)
		equal(t, "the command after it", after.Seq, p.seq)
		equal(t, "coarse only after it", !before.Coarse && after.Coarse, true)
	})
}
