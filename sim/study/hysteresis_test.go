package study

import (
	"context"
	"encoding/json"
	"errors"
	"math"
	"reflect"
	"slices"
	"strings"
	"testing"

	"github.com/nanopattern/nanopattern/sim"
	"github.com/nanopattern/nanopattern/sim/exact"
)

func hysteresisOptions(t *testing.T, params, options string) HysteresisOptions {
	t.Helper()
	o, err := NewHysteresisOptions(model(t, params)).With(pairs(options))
	if err != nil {
		t.Fatal(err)
	}
	return o
}

func hysteresis(t *testing.T, o HysteresisOptions) Loops {
	t.Helper()
	loops, err := Hysteresis(t.Context(), o)
	if err != nil {
		t.Fatal(err)
	}
	return loops
}

func TestAWarmRingFollowsTheExactCurve(t *testing.T) {
	o := hysteresisOptions(t, "preset=ising-cw dim=1 size=128 j0=0.5", "methods=two-level replicas=16 field-min=-1 field-max=3 field-step=1")
	loops := hysteresis(t, o)
	for _, b := range []Branch{loops.Reference.Up, loops.Reference.Down, loops.Rows[0].Up, loops.Rows[0].Down} {
		for i, field := range b.Field {
			p := o.reference()
			p.Field = field
			want, err := exact.Means(p)
			if err != nil || math.Abs(b.Coverage[i]-want.Coverage) > 6*b.Stderr[i] { // Student's t, 15 degrees, 20 points
				t.Errorf("h=%g: coverage %.4f ± %.4f, want %.4f (error %v)", field, b.Coverage[i], b.Stderr[i], want.Coverage, err)
			}
			if limit := loops.Exact.Coverage[75*int(field+1)]; math.Abs(limit-want.Coverage) > 1.0/128 {
				t.Errorf("h=%g: the exact curve has %.4f, and the ring %.4f", field, limit, want.Coverage)
			}
		}
	}
	if row := loops.Rows[0]; row.Distance > 3**row.Noise || !strings.Contains(loops.Summary, "no loop") {
		t.Errorf("noise %v; %s", *row.Noise, loops.Summary)
	}
}

func TestAMeanFieldLoopTurnsAtItsSpinodals(t *testing.T) {
	// With c = 1/(1 + exp(h − 8c)), a branch ends where 8c(1−c) = 1.
	c := (1 + math.Sqrt(0.5)) / 2
	falls := 8*c - math.Log(c/(1-c))
	loops := hysteresis(t, hysteresisOptions(t, "preset=ising-cw k=0 j0=8 size=32", "replicas=2 sweeps=40 field-min=2 methods=cgmc"))
	for _, loop := range []Loop{loops.Reference, loops.Rows[0]} {
		if up, down := *loop.Up.Crossing, *loop.Down.Crossing; math.Abs(up-falls) > 0.2 || math.Abs(down-(8-falls)) > 0.2 {
			t.Errorf("%s turns at %.2f and %.2f, want %.2f and %.2f", loop.Label, up, down, falls, 8-falls)
		}
	}
	var squares float64
	for i := range loops.Fields {
		up, down := loops.Rows[0].Up.Coverage[i]-loops.Reference.Up.Coverage[i], loops.Rows[0].Down.Coverage[i]-loops.Reference.Down.Coverage[i]
		squares += up*up + down*down
	}
	if got := loops.Rows[0].Distance; math.Abs(got*got-squares) > 1e-12 || loops.Exact != nil {
		t.Errorf("distance %v, want %v; exact curve %v", got, math.Sqrt(squares), loops.Exact)
	}
}

func TestLoopsAreTheSameForAnyWorkersAndSurviveCancelling(t *testing.T) {
	o := hysteresisOptions(t, "preset=kac size=64", "replicas=3 sweeps=7 field-max=0.3 field-step=0.1 qs=4,8")
	o.Pool.Workers = 1
	whole := hysteresis(t, o)
	if !slices.Equal(whole.Reference.Down.Field, []float64{0.3, 0.2, 0.1, 0}) || len(whole.Rows) != 4 || whole.Progress != 1 {
		t.Fatalf("got %+v", whole)
	}

	ctx, cancel := context.WithCancel(t.Context())
	defer cancel()
	o.Pool.Workers = 4
	o.Progress = func(l Loops) {
		if l.Progress >= 0.5 {
			cancel()
		}
	}
	half, err := Hysteresis(ctx, o)
	if !errors.Is(err, context.Canceled) || half.Progress != 0.5 {
		t.Fatalf("error %v at progress %v", err, half.Progress)
	}
	for i, row := range half.Rows {
		if !reflect.DeepEqual(row.Up, whole.Rows[i].Up) || len(row.Down.Field) > 0 {
			t.Errorf("%s at q=%d: the upward branch changed", row.Label, row.Q)
		}
	}
}

func TestDefaultFieldsHoldTheLoop(t *testing.T) {
	for params, want := range map[string][3]float64{
		"preset=ising-cw": {0, 6, 0.1}, "preset=kac": {0, 6, 0.2}, "preset=kac j0=20": {0, 20, 0.5}, "j0=0": {-3, 3, 0.15},
	} {
		if o := hysteresisOptions(t, params, ""); [3]float64{o.FieldMin, o.FieldMax, o.FieldStep} != want || o.Params.Dynamics != sim.Flip {
			t.Errorf("%s: got %+v", params, o)
		}
	}
	for _, params := range []string{"j0=1e6", "beta=0", "beta=1e15", "q=1", "q=8", "potential=ising-cw dim=1 beta=1e15 k=-3"} {
		if _, err := json.Marshal(hysteresis(t, hysteresisOptions(t, "size=8 "+params, "sweeps=1 replicas=1"))); err != nil {
			t.Errorf("%s: %v", params, err)
		}
	}
}

func TestBadHysteresisOptionsAreNamed(t *testing.T) {
	for _, bad := range []string{
		"field-step=0", "field-step=-1", "field-step=7", "field-step=1e-9", "field-max=0", "field-max=1e9", "field-min=-1e9",
		"field-min=low", "sweeps=0", "sweeps=1e12", "replicas=0", "qs=3",
	} {
		name, _, _ := strings.Cut(bad, "=")
		_, err := NewHysteresisOptions(model(t, "preset=kac")).With(pairs(bad))
		if fault, ok := errors.AsType[*sim.ParamError](err); !ok || fault.Name != name || !strings.Contains(fault.Message, name) {
			t.Errorf("%s: got %v", bad, err)
		}
	}
}

func TestNoiseAboutHalfCoverageIsNoCrossing(t *testing.T) {
	loops := hysteresis(t, hysteresisOptions(t, "preset=ising-cw size=16 beta=0", "methods=cgmc replicas=4 sweeps=40 field-step=0.5"))
	if !strings.Contains(loops.Summary, "hardly changes") {
		t.Errorf("at beta 0 the field does nothing, but the summary is %q", loops.Summary)
	}
}
