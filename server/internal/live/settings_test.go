package live

import (
	"bytes"
	"math"
	"testing"
	"time"

	"github.com/nanopattern/nanopattern/server/internal/limit"
	"github.com/nanopattern/nanopattern/sim"
	"github.com/nanopattern/nanopattern/sim/measure"
)

// edit changes settings as the explorer does.
func (p *page) edit(id int, v values) screen {
	p.t.Helper()
	return p.do("set", fields{"values": v, "edit": id, "balance": true})
}

func TestUndoAndRedoCoverSettings(t *testing.T) {
	withHub(t, limit.Limits{}, func(t *testing.T, hub *Hub) {
		p := join(t, hub, small())
		before := p.step(5)
		equal(t, "a change of nothing", p.edit(1, values{"beta": "0.2"}).state.Undo, "")
		for _, beta := range []string{"0.1", "0.05", "0"} {
			p.edit(2, values{"beta": beta})
		}
		melted := p.step(5)
		p.edit(3, values{"coverage": "0.25"})

		s := p.do("undo", nil)
		equal(t, "one edit back", s.state.Values["coverage"]+" "+s.state.Values["beta"], "0.5 0")
		s = p.do("undo", nil)
		equal(t, "the whole drag back", s.state.Values["beta"]+" "+s.state.Undo+" "+s.state.Redo, "0.2  setting")
		equal(t, "the lattice too", bytes.Equal(p.settled().body, before.body) && s.state.Reproducible, true)
		equal(t, "redone", p.do("redo", nil).state.Values["beta"], "0")
		equal(t, "with its lattice", bytes.Equal(p.settled().body, melted.body), true)

		equal(t, "redo after a new edit", p.edit(4, values{"size": "16"}).state.Redo, "")
		equal(t, "nothing to redo", refused(p.try("redo", nil, nil).reply.Refusals), "[]")
		equal(t, "a new size is one step", p.do("undo", nil).state.Values["size"], "32")

		p.do("anneal", fields{"anneal": fields{"from": 0.1, "to": 1, "seconds": 10}, "edit": 5})
		p.after(time.Second)
		s = p.do("undo", nil)
		equal(t, "an anneal undone", s.state.Anneal == nil && s.state.Values["beta"] == "0", true)
	})
}

func TestChoosingFlipsKeepsTheCoverage(t *testing.T) {
	for _, preset := range []string{"stripes", "discs", "inverted-discs", "disordered"} {
		withHub(t, limit.Limits{}, func(t *testing.T, hub *Hub) {
			p := join(t, hub, fields{"values": values{"preset": preset, "size": "128", "seed": "1"}, "paused": true})
			before := p.step(100)
			p.edit(1, values{"dynamics": "flip"})
			between(t, preset+": drift", math.Abs(p.step(50).frame.Coverage-before.frame.Coverage), 0, 0.05)

			p.edit(2, values{"field": "-10"})
			p.step(10)
			p.do("brush", fields{"stroke": 1, "add": false, "radius": 2, "points": []int{4, 4}})
			between(t, preset+": flooded", p.step(5).frame.Coverage, before.frame.Coverage+0.02, 1)
			p.edit(3, values{"dynamics": "cell"})
			after := p.settled()
			equal(t, preset+": coverage on leaving", after.frame.Coverage, before.frame.Coverage)
			equal(t, "field on leaving", after.state.Values["field"], "0")
		})
	}
}

func TestFlipsKeepTheReleasedFieldUnlessBalanced(t *testing.T) {
	withHub(t, limit.Limits{}, func(t *testing.T, hub *Hub) {
		linked := join(t, hub, fields{"values": values{"size": "32", "dynamics": "flip"}, "paused": true})
		equal(t, "a link", linked.settled().state.Values["field"], "0")
		p := join(t, hub, small())
		equal(t, "a plain set", p.set(values{"dynamics": "flip"}).state.Values["field"], "0")
		flooded := p.step(20).frame.Coverage
		p.set(values{"dynamics": "cell"})
		equal(t, "coverage after a plain set", p.settled().frame.Coverage, flooded)
		equal(t, "a named field", p.edit(1, values{"dynamics": "flip", "Field": "2"}).state.Values["field"], "2")
	})
}

func TestAdviceNamesTheCauseAndItsOfferGivesAPattern(t *testing.T) {
	for _, c := range []struct {
		cause string
		values
	}{
		{causeHot, values{"preset": "disordered"}},
		{causeHot, values{"beta": "0", "coverage": "0.2"}},
		{causeHot, values{"beta": "0.05", "dynamics": "flip", "field": "15.2"}},
		{causeCoverage, values{"coverage": "0"}},
		{causeCoverage, values{"coverage": "1", "beta": "0"}},
		{causeCoverage, values{"coverage": "0.01"}},
		{causeField, values{"dynamics": "flip"}},
		{causeNoAttraction, values{"j0": "0"}},
		{causeNoAttraction, values{"chi": "2", "beta": "0.01"}},
		{causeMeanField, values{"potential": "ising-cw"}},
		{causeNoWavelength, values{"potential": "ising-cw", "k": "1"}},
		{causeNoWavelength, values{"potential": "kac"}},
		{causeNoWavelength, values{"chi": "0", "beta": "0.03"}},
	} {
		withHub(t, limit.Limits{}, func(t *testing.T, hub *Hub) {
			c.values["size"], c.values["seed"] = "64", "1"
			p := join(t, hub, fields{"values": c.values, "paused": true})
			advice := p.step(10).measures.Advice
			if advice == nil || advice.Cause != c.cause {
				t.Errorf("%v: got %v, want the cause %s", c.values, advice, c.cause)
				return
			}
			p.edit(1, advice.Values)
			if m := p.step(100).measures; m.Advice != nil || *m.Pattern == string(measure.Disordered) {
				t.Errorf("%v: %q leaves it %s, with the advice %v", c.values, advice.Offer, *m.Pattern, m.Advice)
			}
		})
	}
}

func TestOrderedPresetsNeedNoAdvice(t *testing.T) {
	for _, preset := range []string{"stripes", "discs", "inverted-discs", "separated"} {
		p, _ := sim.Parse(values{"preset": preset})
		var summary potentialSummary
		summary.update(p)
		equal(t, preset, adviceFor(p, summary.modes, p.Coverage), nil)
	}
	ring, _ := sim.Parse(values{"preset": "kac"})
	var summary potentialSummary
	summary.update(ring)
	equal(t, "a ring that flips have thinned", adviceFor(ring, summary.modes, 0.1), nil)
	equal(t, "a ring that they have emptied", adviceFor(ring, summary.modes, 0).Cause, causeField)
}
