package sweep

import (
	"context"
	"errors"
	"fmt"
	"math"
	"os"
	"slices"
	"strings"
	"testing"

	"github.com/nanopattern/nanopattern/sim"
	"github.com/nanopattern/nanopattern/sim/study"
)

func planOf(t *testing.T, axes ...string) Plan {
	t.Helper()
	plan := Plan{Values: map[string]string{"size": "16", "ra": "1.5", "rr": "3"}, Replicas: 2, Length: study.Length{Steps: 500}}
	for _, text := range axes {
		axis, err := ParseAxis(text)
		if err != nil {
			t.Fatal(err)
		}
		plan.Axes = append(plan.Axes, axis)
	}
	return plan
}

func newFolder(t *testing.T, dir string, axes ...string) *Folder {
	t.Helper()
	folder, err := NewFolder(dir, planOf(t, axes...))
	if err == nil {
		err = folder.SavePlan(1)
	}
	if err != nil {
		t.Fatal(err)
	}
	return folder
}

// work runs a shard, and returns its last progress.
func work(t *testing.T, f *Folder, shard Shard, workers int) (last Progress) {
	t.Helper()
	if err := errors.Join(f.SavePlan(shard.Count), f.Run(t.Context(), shard, workers, func(p Progress) { last = p })); err != nil {
		t.Fatal(err)
	}
	return last
}

func tableOf(t *testing.T, f *Folder) string {
	t.Helper()
	var table strings.Builder
	results, _ := f.collect(whole)
	if err := f.writeTable(&table, results); err != nil {
		t.Fatal(err)
	}
	return table.String()
}

func TestShardsAndWorkersChangeNoResult(t *testing.T) {
	axes := []string{"coverage=0.3,0.5", "beta=0.5,1"}
	alone, shared := newFolder(t, t.TempDir(), axes...), newFolder(t, t.TempDir(), axes...)
	work(t, alone, whole, 1)

	work(t, shared, Shard{3, 3}, 3)
	reopened, err := OpenFolder(shared.dir)
	if err != nil {
		t.Fatal(err)
	}
	if err := reopened.Outcome(whole).Err(); err == nil || !strings.Contains(err.Error(), "6 of 8 runs are missing, from shard 1/3, shard 2/3:") {
		t.Errorf("with one shard of three: %v", err)
	}
	work(t, shared, Shard{1, 3}, 2)
	work(t, shared, Shard{2, 3}, 4)
	if got, want := tableOf(t, reopened), tableOf(t, alone); got != want || strings.Count(got, ",done,") != 8 {
		t.Errorf("three shards gave\n%s\nand one gave\n%s", got, want)
	}
}

func TestResuming(t *testing.T) {
	straight, stopped := newFolder(t, t.TempDir(), "beta=1,2,3"), newFolder(t, t.TempDir(), "beta=1,2,3")
	work(t, straight, whole, 1)

	ctx, cancel := context.WithCancel(t.Context())
	defer cancel()
	err := stopped.Run(ctx, whole, 1, func(p Progress) {
		if p.Ended == 3 {
			cancel()
		}
	})
	if !errors.Is(err, context.Canceled) {
		t.Fatal("the stopped sweep returned", err)
	}
	if err := os.Truncate(stopped.resultPath(stopped.runs[1]), 100); err != nil {
		t.Fatal(err)
	}
	if got, want := work(t, stopped, whole, 2), (Progress{Reused: 2, ToDo: 4, Ended: 4, Fraction: 1}); got != want {
		t.Errorf("after three runs, one of them damaged: %+v, want %+v", got, want)
	}
	if tableOf(t, stopped) != tableOf(t, straight) {
		t.Error("the resumed table differs from the straight one")
	}

	if got := work(t, newFolder(t, stopped.dir, "beta=1,2.5,3"), whole, 1); got.Reused != 4 || got.ToDo != 2 {
		t.Errorf("after changing one value: %+v", got)
	}
}

func TestAFailedPointLosesNoOther(t *testing.T) {
	f := newFolder(t, t.TempDir(), "q=2,7,4")
	f.runs[0].Params.Beta = math.NaN() // fails only once it starts
	work(t, f, whole, 2)
	outcome := f.Outcome(whole)
	if outcome.Done != 3 || len(outcome.Failed) != 3 || !strings.HasPrefix(outcome.Failed[1], "q=7 replica 0: q must divide") || outcome.Err() == nil {
		t.Errorf("outcome %+v", outcome)
	}
	if table := tableOf(t, f); strings.Count(table, ",failed,") != 3 {
		t.Errorf("table\n%s", table)
	}
	if retry := work(t, newFolder(t, f.dir, "q=2,4"), whole, 1); retry.ToDo != 1 {
		t.Errorf("the failed run was not tried again: %+v", retry)
	}
}

func TestReadsVersion1(t *testing.T) {
	f, err := OpenFolder("testdata/v1")
	if err != nil {
		t.Fatal(err)
	}
	results, outcome := f.collect(whole)
	if outcome.Done != 2 || outcome.Err() != nil {
		t.Fatalf("outcome %+v", outcome)
	}
	row := f.row(f.runs[1], results[1])
	if row["beta"] != "0.4" || row["final_coverage"] != "0.5" || row["seed"] != fmt.Sprint(results[1].Summary.Params.Seed) ||
		typical(results[1:]).Image.Bounds().Dx() != 16 {
		t.Errorf("row %v", row)
	}
}

func TestParseShard(t *testing.T) {
	for text, want := range map[string]Shard{"": whole, "2/8": {2, 8}, "0/8": {8, 8}, "9/8": {}, "0/0": {}, "3": {}} {
		if got, err := ParseShard(text); got != want || (err != nil) != (want == Shard{}) {
			t.Errorf("%q gave %v, error %v; want %v", text, got, err, want)
		}
	}
}

func TestInstabilityCurve(t *testing.T) {
	// With neighbours alone, Ĵ(k*) = 4k, and so the curve is 4 k β c(1−c) = 1.
	for _, axes := range [][]string{
		{"coverage=0.1:0.9:5", "beta=1,4,2"}, {"k=1:2:3", "beta=0.5,1"}, {"beta=0.5,1,3"}, {"coverage=0.1,0.5,0.9"},
	} {
		f := Folder{plan: planOf(t, axes...)}
		x, y := f.plotAxes()
		values := map[string]string{"potential": "ising-cw", "j0": "0", "k": "1", "beta": "2", "coverage": "0.5"}
		curves, shown := instability(values, x, y), 0
		if len(curves) != 1 {
			t.Fatalf("%v: %d curves", axes, len(curves))
		}
		for i, u := range curves[0].X {
			if v := curves[0].Y[i]; x.shows(u) && y.shows(v) {
				x.set(values, u)
				y.set(values, v)
				p, err := sim.Parse(values)
				if growth := 4 * p.K * p.Beta * p.Coverage * (1 - p.Coverage); err != nil || math.Abs(growth-1) > 1e-9 {
					t.Fatalf("%v: at %v the growth is %v, error %v", axes, values, growth, err)
				}
				shown++
			}
		}
		if shown < 100 {
			t.Errorf("%v: only %d points show", axes, shown)
		}
	}
}

func TestScaleSortsNumbersAndKeepsWords(t *testing.T) {
	f := newFolder(t, t.TempDir(), "beta=0.4,0.1,0.2", "method=mh,cgmc")
	x, y := f.plotAxes()
	if !slices.Equal(x.values, []string{"mh", "cgmc"}) || !slices.Equal(y.places, []int{2, 0, 1}) || math.Abs(y.placeOf(0.1*math.Sqrt2)-0.5) > 1e-12 {
		t.Errorf("across %+v, up %+v", x, y)
	}
}

func TestTextIsNoFormula(t *testing.T) {
	for cell, want := range map[string]string{"=A1": "'=A1", "-0.5": "-0.5", "-1+1": "'-1+1", "": "", "two-level": "two-level"} {
		if got := inert(cell); got != want {
			t.Errorf("%q became %q", cell, got)
		}
	}
}

func TestDiagramMarksItsMethods(t *testing.T) {
	f := newFolder(t, t.TempDir(), "method=mh,cgmc,two-level", "strategy=splitting,approximate")
	var ticks []string
	for _, tick := range newScale(f.plan, 0).axis(f.marked).Ticks {
		ticks = append(ticks, tick.Label)
	}
	if want := []string{"mh (exact)", "cgmc (approximate)", "two-level"}; !slices.Equal(ticks, want) {
		t.Errorf("ticks %q, want %q", ticks, want)
	}
	if caption := f.caption(); !strings.Contains(caption, "reconstruction") || strings.Contains(caption, "method") {
		t.Errorf("caption %q", caption)
	}
}
