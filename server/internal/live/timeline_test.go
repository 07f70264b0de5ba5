package live

import (
	"bytes"
	"flag"
	"slices"
	"testing"
	"time"

	"pgregory.net/rapid"

	"github.com/nanopattern/nanopattern/server/internal/limit"
	"github.com/nanopattern/nanopattern/server/internal/settings"
	"github.com/nanopattern/nanopattern/sim"
)

func (p *page) seek(position float64) screen {
	p.do("seek", fields{"position": position})
	return p.settled()
}

// points is the steps of the timeline's points. It leaves the run at the end.
func (p *page) points() []int64 {
	defer p.seek(1)
	return p.seek(0).state.Rewound.Steps
}

func TestARunGoesOnFromAnyPointAsItDidBefore(t *testing.T) {
	for _, method := range []string{"two-level", "cgmc"} {
		withHub(t, limit.Limits{}, func(t *testing.T, hub *Hub) {
			p, hasTwin := join(t, hub, twinned(small())), method != "cgmc"
			p.set(values{"method": method})
			p.step(3)
			middle, middleTwin := p.saved(false), p.saved(hasTwin)
			p.edit(1, values{"beta": "0.5", "seed": "9", "dynamics": "flip"})
			p.do("brush", fields{"stroke": 1, "add": true, "radius": 5, "points": []int{4, 4}})
			p.step(3)
			end, endTwin, points := p.saved(false), p.saved(hasTwin), p.points()
			between(t, "points", len(points), 10, 30)
			equal(t, "the changes have a point", slices.Contains(points, middle.Steps), true)
			for i, steps := range points[:len(points)-1] {
				want, wantTwin := middle, middleTwin
				if steps >= middle.Steps {
					want, wantTwin = end, endTwin
				}
				s := p.seek(float64(i) / float64(len(points)-1))
				equal(t, "the frame's steps", s.frame.Steps, steps)
				equal(t, "the measurements' steps", s.measures.Steps, steps)
				equal(t, "beta", s.state.Values["beta"], want.Params.Values()["beta"])
				p.do("step", fields{"sweeps": float64(want.Steps-steps) / sweep})
				equal(t, "rewound after going on", p.settled().state.Rewound, nil)
				sameRun(t, "the run", p.saved(false), want)
				sameRun(t, "the twin", p.saved(hasTwin), wantTwin)
				p.do("undo", nil)
				sameRun(t, "after undo", p.saved(false), end)
			}
		})
	}
}

func TestScrubbingLosesNothing(t *testing.T) {
	withHub(t, limit.Limits{}, func(t *testing.T, hub *Hub) {
		p := join(t, hub, small())
		student := p.follower(hub)
		equal(t, "refusals with no past", len(p.try("seek", fields{"position": 0}, nil).reply.Refusals), 1)
		p.edit(1, values{"chi": "0.4"})
		p.do("anneal", fields{"anneal": fields{"from": 0.1, "to": 0.6, "seconds": 20}})
		p.after(3 * time.Second)
		p.do("pause", nil)
		p.edit(2, values{"ra": "3"})
		p.do("undo", nil)
		before, end := p.settled(), p.saved(false)
		points := p.seek(0.9999).state.Rewound.Steps
		equal(t, "the point just short of the end", p.settled().frame.Steps, points[len(points)-2])

		for _, position := range []float64{0.5, 0, 0.8} {
			s := p.seek(position)
			equal(t, "the epoch that it continues", s.state.Continues.Epoch, before.state.Epoch)
			if seen := student.settled(); !bytes.Equal(seen.body, s.body) || seen.state.Rewound.At != s.state.Rewound.At {
				t.Errorf("a follower does not see position %v", position)
			}
		}
		equal(t, "has acceptance", p.settled().measures.Acceptance != nil, true)
		p.do("speed", fields{"speed": 5})
		p.do("twin", fields{"twin": true})
		p.set(values{"beta": "warm"})
		if s := p.settled().state; s.Rewound == nil || !slices.Equal(s.Rewound.Steps, points) || s.Undo != "rewind" {
			t.Fatalf("commands that changed nothing left %+v, and undo %q", s.Rewound, s.Undo)
		}
		after := p.do("undo", nil).state
		sameRun(t, "back at the end", p.saved(false), end)
		equal(t, "undo", after.Undo, before.state.Undo)
		equal(t, "redo", after.Redo, "setting")
		equal(t, "the ramp", *after.Anneal, *before.state.Anneal)

		p.seek(0.3)
		equal(t, "ra after redo", p.do("redo", nil).state.Values["ra"], "3")
		equal(t, "the epoch that undo then continues", p.do("undo", nil).state.Continues.Epoch, after.Epoch)
		sameRun(t, "after redo and undo", p.saved(false), end)
	})
}

func TestADragShowsEveryPointAndMeasuresFew(t *testing.T) {
	for _, method := range []string{"two-level", "cgmc"} {
		withHub(t, limit.Limits{}, func(t *testing.T, hub *Hub) {
			p := join(t, hub, twinned(small()))
			p.set(values{"method": method})
			p.step(6)
			points := p.points()
			position := func(i int) float64 { return float64(i) / float64(len(points)-1) }
			dragged, measured := make([]screen, len(points)), map[int64]bool{}
			for i := range points {
				p.do("seek", fields{"position": position(i)})
				dragged[i] = p.after(frameInterval)
				measured[dragged[i].measures.Epoch] = true
			}
			between(t, "points measured", len(measured), 2, len(points)/4)
			equal(t, "the steps measured at rest", p.after(dragRest).measures.Steps, points[len(points)-1])
			for i, want := range dragged {
				p.seek(position(i))
				// Any other command builds the run, and its frame is then made from that.
				p.do("pause", nil)
				built := p.settled()
				equal(t, "the steps", want.frame.Steps, points[i])
				equal(t, "the coverage", want.frame.Coverage, built.frame.Coverage)
				equal(t, "the same lattices", bytes.Equal(want.body, built.body), true)
			}
			p.do("seek", fields{"position": position(0)})
			p.do("seek", fields{"position": position(1)})
			equal(t, "the steps saved during a drag", p.saved(false).Steps, points[1])
		})
	}
}

func TestUndoAndRedoBringBackTheirTimelines(t *testing.T) {
	withHub(t, limit.Limits{}, func(t *testing.T, hub *Hub) {
		p := join(t, hub, small())
		p.step(10)
		first := p.points()
		p.do("reset", nil)
		p.step(2)
		second := p.points()
		equal(t, "the end after a reset", second[len(second)-1], 2*sweep)
		for _, c := range []struct {
			command string
			want    []int64
		}{{"undo", first}, {"redo", second}} {
			if p.do(c.command, nil); !slices.Equal(p.points(), c.want) {
				t.Errorf("after %s the points are %v, want %v", c.command, p.points(), c.want)
			}
		}
	})
}

// The runs here are only counted, never made, so the largest lattices cost no time.
func TestATimelineStaysInItsMemoryAndKeepsTheOpening(t *testing.T) {
	lattice := make([]byte, 2048*2048/8)
	if err := flag.Set("rapid.seed", "1"); err != nil {
		t.Fatal(err)
	}
	rapid.Check(t, func(t *rapid.T) {
		var line timeline
		for range rapid.IntRange(1, 3).Draw(t, "runs") {
			p := settings.Defaults()
			p.Size = rapid.SampledFrom([]int{16, 256, 1024, 2048}).Draw(t, "size")
			c := checkpoint{state: sim.State{Params: p}, bits: lattice[:p.Sites()/8]}
			share := 3
			if rapid.Bool().Draw(t, "twin") {
				c.twinBits, share = c.bits, 6
			}
			line.track = track{}
			changeEvery := rapid.IntRange(20, 1000).Draw(t, "points between changes")
			for i := 1; i <= 300 && c.state.Steps < 1e15; i++ {
				c.state.Steps = line.track.due
				if line.add(&moment{checkpoint: c}, history{}); i%changeEvery == 0 {
					line.track.changed(c.state.Steps, p, true)
				}
				if bytes := bytesOf(line.held); bytes > timelineBytes(p) || bytes > maxTimelineBytes {
					t.Fatalf("the points take %d bytes", bytes)
				}
			}
			points := line.track.points
			opening := slices.IndexFunc(points, func(at *point) bool { return at.state.Steps > openingSweeps*int64(p.Sites()) })
			if points[0].state.Steps != 0 || opening < trackPoints(p)/share-1 {
				t.Fatalf("%d of %d points are in the opening, the first at step %d", opening, len(points), points[0].state.Steps)
			}
		}
	})
}

func TestTheTimelineCountsAgainstTheServersMemory(t *testing.T) {
	withHub(t, limit.Limits{}, func(t *testing.T, hub *Hub) {
		p := join(t, hub, fields{"values": values{"size": "256"}, "paused": true}).saved(false).Params
		others := overhead + p.Cost().Bytes + overheadPerSite*int64(p.Sites())
		between(t, "the timeline's bytes", hub.Memory().Used()-others, 1*limit.MB, 2*limit.MB)
	})
}
