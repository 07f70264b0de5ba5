package study

import (
	"context"
	"encoding/json"
	"errors"
	"math"
	"reflect"
	"slices"
	"strings"
	"sync/atomic"
	"testing"

	"gonum.org/v1/gonum/stat/distuv"

	"github.com/nanopattern/nanopattern/sim"
	"github.com/nanopattern/nanopattern/sim/exact"
	"github.com/nanopattern/nanopattern/sim/measure"
)

// pairs reads "name=value name=value".
func pairs(text string) map[string]string {
	values := map[string]string{}
	for pair := range strings.FieldsSeq(text) {
		name, value, _ := strings.Cut(pair, "=")
		values[name] = value
	}
	return values
}

func model(t *testing.T, text string) sim.Params {
	t.Helper()
	p, err := sim.Default().With(pairs(text))
	if err != nil {
		t.Fatal(err)
	}
	return p
}

func compareOptions(t *testing.T, params, options string) CompareOptions {
	t.Helper()
	o, err := NewCompareOptions(model(t, params)).With(pairs(options))
	if err != nil {
		t.Fatal(err)
	}
	return o
}

func compare(t *testing.T, o CompareOptions) Comparison {
	t.Helper()
	c, err := Compare(t.Context(), o)
	if err != nil {
		t.Fatal(err)
	}
	return c
}

func untimed(c Comparison) Comparison {
	c.Reference.Cost, c.Rows = Timing{}, slices.Clone(c.Rows)
	for i := range c.Rows {
		c.Rows[i].Cost = Timing{}
	}
	return c
}

// smallDiscs is the discs preset at half the scale.
const smallDiscs = "size=32 ra=2.2 rr=5 q=4 coverage=0.25 beta=1.2"

// checkCalibration fails if Metropolis differs from itself more often than 5% can explain.
func checkCalibration(t *testing.T, o CompareOptions, seeds int, observables ...string) {
	t.Helper()
	o.Methods, o.Pool.Workers = []Variant{{Method: sim.Metropolis}}, 1
	rows := make([]Row, seeds)
	err := Pool{}.Each(t.Context(), seeds, func(ctx context.Context, seed int) error {
		o := o
		o.Params.Seed = uint64(seed)
		c, err := Compare(ctx, o)
		if err == nil {
			rows[seed] = c.Rows[0]
		}
		return err
	})
	if err != nil {
		t.Fatal(err)
	}
	for _, name := range observables {
		var judged, differed float64
		for _, row := range rows {
			if o := row.Observables[name]; o.Stderr != nil && *o.Stderr > 0 {
				judged++
			}
			if row.Observables[name].Verdict == measure.Differs {
				differed++
			}
		}
		t.Logf("%s differs in %.0f of %.0f seeds (%.1f%%)", name, differed, judged, 100*differed/judged)
		if judged < 0.75*float64(seeds) {
			t.Errorf("%s was judged in only %.0f of %d seeds", name, judged, seeds)
		} else if alpha := (distuv.Binomial{N: judged, P: 0.05}).Survival(differed - 1); alpha < 1e-4 {
			t.Errorf("%s: a 5%% test differs this often with probability %.1g", name, alpha)
		}
	}
}

func TestMetropolisSeldomDiffersFromItself(t *testing.T) {
	checkCalibration(t, compareOptions(t, smallDiscs, "steps=20000 replicas=4"), 120,
		Wavelength, DiscDiameter, CoarseEnergy, Histogram, StructureFactor)
	checkCalibration(t, compareOptions(t, "preset=kac size=32 j0=2 field=1", "steps=2000 replicas=4"), 300,
		Coverage, CoarseEnergy, Histogram, StructureFactor)
}

func TestCompareFindsTheExactCoarseningError(t *testing.T) {
	const ring = "potential=ising-cw dim=1 size=12 q=4 k=2 j0=1 beta=1 field=2.2 dynamics=flip"
	c := compare(t, compareOptions(t, ring, "steps=2e5 replicas=16"))
	truth := func(method string) float64 {
		means, err := exact.Means(model(t, ring+" method="+method))
		if err != nil {
			t.Fatal(err)
		}
		return means.Coverage
	}
	for _, row := range c.Rows {
		o, want := row.Observables[Coverage], truth(string(row.Method))-truth("mh")
		if got := *o.Value - *o.Reference; math.Abs(got-want) > 4.5**o.Stderr {
			t.Errorf("%s: the coverage is off by %.4f ± %.4f, want %.4f", row.Label, got, *o.Stderr, want)
		}
	}
	for _, name := range []string{Histogram, StructureFactor, CoarseEnergy} {
		if o := c.Rows[0].Observables[name]; o.Verdict != measure.Differs || o.Cause != Coarsening {
			t.Errorf("CGMC's %s is %s, cause %q", name, o.Verdict, o.Cause)
		}
	}
	want, err := exact.InformationLoss(model(t, ring))
	if got := c.Why.Grids[0].InformationLoss; err != nil || got == nil || *got != want || want <= 0 {
		t.Errorf("the information loss is %v, want %v (error %v)", got, want, err)
	}
}

func TestCompareIsTheSameForAnyWorkers(t *testing.T) {
	o := compareOptions(t, smallDiscs, "steps=20000 replicas=3 qs=2,4,8")
	o.Pool.Workers = 1
	alone := compare(t, o)

	var slicesRun atomic.Int64
	var partials []Comparison
	o.Progress = func(c Comparison) { partials = append(partials, c) }
	o.Pool = Pool{Workers: 5, Slice: func(_ context.Context, work func()) error { slicesRun.Add(1); work(); return nil }}
	if shared := compare(t, o); !reflect.DeepEqual(untimed(alone), untimed(shared)) || slicesRun.Load() == 0 {
		t.Errorf("five workers and %d slices changed the result", slicesRun.Load())
	}
	first := partials[0]
	if len(first.Rows) != 2 || first.Rows[0].Q != 4 || first.Rows[0].Steps != 2500 || first.Summary == "" {
		t.Errorf("the first partial result should judge both methods at q=4 after an eighth of the steps: %+v", first)
	}
	if !slices.IsSortedFunc(partials, func(a, b Comparison) int { return int(1e6 * (a.Progress - b.Progress)) }) || alone.Progress != 1 {
		t.Error("progress should rise to 1")
	}
}

func TestRowsKeepTheirMovesAndIgnoreEachOther(t *testing.T) {
	many := compare(t, compareOptions(t, smallDiscs, "steps=9001 replicas=2 qs=8,2,4,4 methods=approximate,cgmc,multilevel,cgmc"))
	if len(many.Rows) != 9 {
		t.Fatalf("%d rows, want 3 methods at 3 sides", len(many.Rows))
	}
	for _, row := range many.Rows {
		if row.MoveCell != 4 || row.Dynamics != sim.Cell || row.Steps != 9001 || row.Exact != (row.Method == sim.Multilevel) {
			t.Errorf("got %+v after %d steps", row.Entrant, row.Steps)
		}
	}
	one := compare(t, compareOptions(t, smallDiscs, "steps=9001 replicas=2 qs=8 methods=cgmc"))
	if !reflect.DeepEqual(untimed(one).Rows[0], untimed(many).Rows[7]) {
		t.Error("the other rows changed that of CGMC at q=8")
	}
}

func TestAllMethodsShareTheStartButNotTheRandomNumbers(t *testing.T) {
	start := compare(t, compareOptions(t, smallDiscs, "steps=1 replicas=2 methods=mh,cgmc,two-level"))
	want := start.Reference.Lattice.Counts(4)
	for _, row := range start.Rows {
		var moved int32
		for i, count := range row.Lattice.Counts(4) {
			moved += max(count-want[i], 0)
		}
		if moved > 2 {
			t.Errorf("after one step each, %s has %d particles in other cells", row.Label, moved)
		}
	}
	later := compare(t, compareOptions(t, smallDiscs, "steps=5000 replicas=2 methods=mh"))
	if reflect.DeepEqual(later.Rows[0].Lattice, later.Reference.Lattice) {
		t.Error("the second Metropolis run repeats the first")
	}
}

func TestCancelledCompareKeepsItsLastResult(t *testing.T) {
	ctx, cancel := context.WithCancel(t.Context())
	defer cancel()
	o := compareOptions(t, smallDiscs, "steps=40000 replicas=2")
	o.Progress = func(Comparison) { cancel() }
	c, err := Compare(ctx, o)
	if !errors.Is(err, context.Canceled) || c.Progress != 0.125 || c.Rows[0].Steps != 5000 {
		t.Errorf("error %v at progress %v", err, c.Progress)
	}
}

func TestAQuenchDriftsAndInfiniteHeatDoesNot(t *testing.T) {
	quench := compare(t, compareOptions(t, "size=64", "steps=30000 replicas=12 methods=cgmc"))
	if !quench.Reference.Drifting || !strings.Contains(strings.Join(quench.Notes, " "), "still drifts for Metropolis") {
		t.Errorf("a quench gave the notes %q", quench.Notes)
	}
	hot := compare(t, compareOptions(t, "size=8 beta=0", "steps=10000 replicas=6 qs=1,2,4,8 methods=cgmc,two-level,mh"))
	drifting := 0
	for _, row := range hot.Rows {
		if row.Drifting {
			drifting++
		}
	}
	if drifting > 2 { // a 1% test does so in 12 rows with probability 2e-4
		t.Errorf("%d of %d rows drift at beta 0", drifting, len(hot.Rows))
	}
}

func TestEdgesGiveJSONAndASentence(t *testing.T) {
	for _, params := range []string{
		"coverage=0", "coverage=1", "beta=0", "beta=1e15", "q=1", "q=24", "size=4", "size=15", "dim=1", "j0=0", "j0=-1",
		"dynamics=flip field=1e6", "potential=kac", "potential=custom table=1:1,3:0", "energy=direct cutoff=3",
		"method=multilevel levels=12,6", "correction-cutoff=2", "preset=ising-cw",
	} {
		c := compare(t, compareOptions(t, "size=24 "+params, "steps=500 replicas=2"))
		if _, err := json.Marshal(c); err != nil || c.Summary == "" || strings.Contains(c.Summary, "NaN") {
			t.Errorf("%s: error %v, summary %q", params, err, c.Summary)
		}
	}
}

func TestBadCompareOptionsAreNamed(t *testing.T) {
	for _, bad := range []string{
		"qs=7", "qs=0", "qs=-4", "qs=", "qs=1e30", "qs=2.5", "methods=", "methods=magic", "methods=cgmc:splitting",
		"replicas=1", "replicas=1e9", "steps=0", "steps=50,000", "tolerance=5", "tolerance=0", "tolerance=NaN", "colour=red",
	} {
		name, _, _ := strings.Cut(bad, "=")
		_, err := NewCompareOptions(sim.Default()).With(pairs(bad))
		if fault, ok := errors.AsType[*sim.ParamError](err); !ok || fault.Name != name || !strings.Contains(fault.Message, name) {
			t.Errorf("%s: got %v", bad, err)
		}
	}
	if o := compareOptions(t, "", "tolerance=2,5% methods=Two-Level:Splitting"); o.Tolerance != 0.025 || o.Methods[0].Strategy != sim.Splitting {
		t.Errorf("got %+v", o)
	}
}

func TestWorkCoversEveryRun(t *testing.T) {
	work := compareOptions(t, "", "steps=5e7 replicas=8 qs=4,8").Work()
	if steps := 5 * 8 * 5e7; len(work.Params) != 5 || work.Steps < steps || work.Steps > 1.5*steps {
		t.Errorf("%d sorts of run and %g steps", len(work.Params), work.Steps)
	}
	if least := 8 * work.Params[0].Cost().Bytes; work.Bytes < least {
		t.Errorf("%d bytes are fewer than Metropolis's %d", work.Bytes, least)
	}
}

// BenchmarkFirstVerdict times the wait for the Compare page's first sentence on the stripes preset.
func BenchmarkFirstVerdict(b *testing.B) {
	for b.Loop() {
		ctx, cancel := context.WithCancel(b.Context())
		o := NewCompareOptions(sim.Default())
		o.Qs, o.Progress = []int{2, 4, 8, 16}, func(Comparison) { cancel() }
		if c, err := Compare(ctx, o); c.Summary == "" {
			b.Fatal(err)
		}
		cancel()
	}
}
