package live

import (
	"fmt"
	"testing"

	"github.com/nanopattern/nanopattern/server/internal/cpu"
	"github.com/nanopattern/nanopattern/server/internal/limit"
	"github.com/nanopattern/nanopattern/sim"
)

func newRun(t *testing.T, v values) *sim.Run {
	t.Helper()
	params, err := sim.Parse(v)
	if err != nil {
		t.Fatal(err)
	}
	run, err := sim.New(params)
	if err != nil {
		t.Fatal(err)
	}
	return run
}

func TestARunBorrowsOnlyTheCoresThatItCanUse(t *testing.T) {
	for _, c := range []struct {
		size string
		twin *twin
		want int
	}{{"64", nil, 0}, {"768", nil, 2}, {"768", &twin{}, 0}} {
		pool, s := cpu.NewPool(8), simulation{run: newRun(t, values{"size": c.size, "coverage": "0"}), twin: c.twin}
		giveBack := s.borrowCores(pool)
		left, _ := pool.Borrow(8)
		equal(t, fmt.Sprintf("cores borrowed by %+v", c), 8-left, c.want)
		giveBack()
		returned, _ := pool.Borrow(8)
		equal(t, "cores given back", returned, c.want)
	}
}

func TestATiledRunOnBorrowedCoresGoesOnFromItsTimeline(t *testing.T) {
	const sites = 520 * 520
	withHub(t, limit.Limits{}, func(t *testing.T, hub *Hub) {
		hub.pool = cpu.NewPool(2)
		v := values{"size": "520", "seed": "7", "preset": "inverted-discs"}
		p, plain := join(t, hub, fields{"values": v, "paused": true}), newRun(t, v)
		plain.Advance(sites)
		p.step(1)
		sameRun(t, "the run", p.saved(false), plain.State())
		steps := p.seek(0.5).frame.Steps
		between(t, "steps at the middle point", steps, 1, sites-1)
		p.do("step", fields{"sweeps": float64(sites-steps) / sites})
		p.settled()
		sameRun(t, "the run from the middle point", p.saved(false), plain.State())
	})
}
