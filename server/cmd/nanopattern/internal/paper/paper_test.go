package paper

import (
	"context"
	"errors"
	"strings"
	"testing"

	"github.com/nanopattern/nanopattern/server/cmd/nanopattern/internal/report"
	"github.com/nanopattern/nanopattern/sim"
	"github.com/nanopattern/nanopattern/sim/study"
)

func TestFindingsFollowTheFigures(t *testing.T) {
	diameter := func(ours ...float64) report.Finding {
		return diameterFindings([]discRow{{pattern: &pattern{diameter: ours}, theirDiameter: 10}})[0]
	}
	speed := func(direct float64) report.Finding {
		return speedFindings([]timing{{"slow", 100, 60, 1}, {"quick", 10, direct, 2}})[0]
	}
	loop := func(empties, fills *float64) study.Loop {
		return study.Loop{Up: study.Branch{Crossing: empties}, Down: study.Branch{Crossing: fills}}
	}
	loops := study.Loops{Fields: []float64{0, 0.1}, Reference: loop(new(5.8), new(3.2))}
	for _, c := range []struct {
		got    report.Finding
		agrees bool
		text   string
	}{
		{diameter(9, 9.4), true, "9.2 against 10.0 (-8.0%)"},
		{diameter(11.5), false, "(+15.0%)"},
		{diameter(), false, "– against 10.0"},
		{speed(10), true, "10× in the paper; here it is 6.0× with direct sums and 0.50× with cached"},
		{speed(20), false, "3.0× with direct"},
		{speed(2), false, "30× with direct"},
		{switchFinding(loops, loop(new(5.75), new(3.21))), true, "0.05"},
		{switchFinding(loops, loop(new(5.8), new(3.5))), false, "0.30"},
		{switchFinding(loops, loop(nil, new(3.2))), false, "–"},
		{sameScale("Same", replicas{30, 31}, replicas{30, 30}), true, "(+1.7%)"},
		{otherScale("Other", replicas{34, 34.1, 34.2}, replicas{30, 30.1, 30.2}), true, "(+13.3%)"},
		{otherScale("Other", replicas{24, 44}, replicas{30, 30.1}), false, "(+13.1%)"},
	} {
		if c.got.Agrees != c.agrees || !strings.Contains(c.got.Text, c.text) {
			t.Errorf("%+v, want agreement %v and %q", c.got, c.agrees, c.text)
		}
	}
}

func TestPatternsUseTheMovesThatTheReportNames(t *testing.T) {
	for _, r := range patternSpecs() {
		p, err := r.params(Options{})
		want := sim.Cell
		if r.variant == metropolisHop {
			want = sim.Hop
		}
		if err != nil || p.Dynamics != want || p.Resolved().MoveCell != r.q || p.Size != r.size {
			t.Errorf("%+v gives %+v, %v", r, p, err)
		}
	}
}

func TestRemakeStopsWhenCancelled(t *testing.T) {
	ctx, cancel := context.WithCancel(t.Context())
	defer cancel()
	if _, err := Remake(ctx, Options{Progress: func(float64) { cancel() }}); !errors.Is(err, context.Canceled) {
		t.Errorf("error %v", err)
	}
}
