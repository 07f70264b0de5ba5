package study

import (
	"cmp"
	"context"
	"encoding/json"
	"errors"
	"math"
	"reflect"
	"strings"
	"testing"
	"time"

	"gonum.org/v1/gonum/stat/distuv"

	"github.com/nanopattern/nanopattern/sim"
	"github.com/nanopattern/nanopattern/sim/measure"
)

const (
	smallSquare = "size=4 ra=1.3 rr=2.5 chi=0.3 cutoff=2 beta=4 coverage=0.375 "
	smallRing   = "dim=1 size=16 ra=2 rr=5 chi=0.3 cutoff=7 beta=4 coverage=0.5 "
)

// exactLosses were found by listing every state, with an independent program.
var exactLosses = []struct {
	params, method string
	loss           float64
}{
	{smallSquare + "q=2", "cgmc", 0.043286},
	{smallRing + "q=2", "cgmc", 0.044309},
	{smallRing + "q=4", "cgmc", 0.091524},
	{smallRing + "q=4 split=1", "approximate", 0.016437},
	{"potential=kac dim=1 size=16 j0=6 beta=1 field=3.1 dynamics=flip q=4", "cgmc", 0.007155},
}

func annealed(t *testing.T, params, options string) *Annealed {
	t.Helper()
	return compare(t, compareOptions(t, params, "schedule=anneal "+options)).Annealed
}

func TestAnnealingFindsTheExactLosses(t *testing.T) {
	for _, c := range exactLosses {
		row := annealed(t, c.params+" seed=1", "replicas=16 methods="+c.method).Rows[0]
		// The second bound keeps a wide error bar from passing for agreement.
		if got := row.InformationLoss; math.Abs(got.Value-c.loss) > 4*got.Stderr || got.Stderr > c.loss/6 {
			t.Errorf("%s, %s: %.5f ± %.5f, want %.5f", c.params, c.method, got.Value, got.Stderr, c.loss)
		}
	}
}

// checkLossCoverage fails unless the 95% intervals hold the exact loss about that often.
func checkLossCoverage(t *testing.T, index, seeds int, options string) {
	t.Helper()
	c := exactLosses[index]
	o := compareOptions(t, c.params, "schedule=anneal methods="+c.method+" "+options)
	o.Pool.Workers = 1
	losses := make([]Loss, seeds)
	err := Pool{}.Each(t.Context(), seeds, func(ctx context.Context, seed int) error {
		o := o
		o.Params.Seed = uint64(seed)
		return anneal(ctx, o, func(a Annealed) { losses[seed] = a.Rows[0].InformationLoss })
	})
	if err != nil {
		t.Fatal(err)
	}
	var missed, squares float64
	for _, loss := range losses {
		gap := math.Abs(loss.Value - c.loss)
		if squares += gap * gap / (loss.Stderr * loss.Stderr); gap > loss.HalfWidth {
			missed++
		}
	}
	rms := math.Sqrt(squares / float64(seeds))
	t.Logf("%s, %s: covered in %.1f%% of %d seeds; errors of %.2f standard errors", c.params, c.method, 100-100*missed/float64(seeds), seeds, rms)
	if p := (distuv.Binomial{N: float64(seeds), P: 0.05}).Survival(missed - 1); p < 1e-4 {
		t.Errorf("95%% intervals miss this often with probability %.1g", p)
	}
	// Student's t has a root mean square of at least 1, which this many seeds find to within 1/√(2·seeds).
	if rms < 1-4/math.Sqrt(2*float64(seeds)) {
		t.Errorf("the error bars are too wide")
	}
}

func TestLossIntervalsCoverTheExactLoss(t *testing.T) {
	checkLossCoverage(t, 2, 40, "anneal-sweeps=3000 replicas=4")
}

func TestLossAlongTheRampIsThatOfEachBeta(t *testing.T) {
	// The ramp to β = 8 passes β = 4, whose loss is known, at its middle.
	point := annealed(t, smallRing+"q=4 seed=1 beta=8", "replicas=16 methods=cgmc").Rows[0].ByBeta[checkpoints/2-1]
	if got := point.InformationLoss; point.Beta != 4 || math.Abs(got.Value-exactLosses[2].loss) > 4*got.Stderr {
		t.Errorf("at β = %v the loss is %.5f ± %.5f", point.Beta, got.Value, got.Stderr)
	}
}

func untimedAnnealed(a *Annealed) *Annealed {
	a.Reference.Cost = Timing{}
	for i := range a.Rows {
		a.Rows[i].Cost = Timing{}
	}
	return a
}

func TestAnnealingIgnoresTheMovesAndTheWorkers(t *testing.T) {
	const options = "schedule=anneal anneal-sweeps=20 replicas=5 qs=2,4 methods=cgmc,approximate,two-level"
	var want *Annealed
	for i, moves := range []string{"dynamics=global", "dynamics=hop", "dynamics=cell move-cell=2 energy=direct"} {
		o := compareOptions(t, smallDiscs+" "+moves, options)
		o.Pool.Workers = 1 + 2*i
		got := untimedAnnealed(compare(t, o).Annealed)
		if i == 0 {
			want = got
		} else if !reflect.DeepEqual(got, want) {
			t.Errorf("%s with %d workers gives %q, want %q", moves, o.Pool.Workers, got.Summary, want.Summary)
		}
	}
	if len(want.Rows) != 4 || len(want.Exact) != 1 || want.Progress != 1 || len(want.Rows[0].ByLength) != 3 || len(want.Rows[0].ByBeta) != checkpoints {
		t.Errorf("%d rows and %d exact methods at progress %v", len(want.Rows), len(want.Exact), want.Progress)
	}
}

func TestBothSchedulesLeaveTheQuenchAsItIs(t *testing.T) {
	const options = "steps=5000 replicas=2 anneal-sweeps=5 schedule="
	both := compare(t, compareOptions(t, smallDiscs, options+"both"))
	quench := compare(t, compareOptions(t, smallDiscs, options+"quench"))
	if !reflect.DeepEqual(untimed(both).Rows, untimed(quench).Rows) || both.Summary != quench.Summary || quench.Annealed != nil || both.Done() != 1 {
		t.Errorf("%q against %q", both.Summary, quench.Summary)
	}
	if alone := annealed(t, smallDiscs, "replicas=2 anneal-sweeps=5"); !reflect.DeepEqual(untimedAnnealed(alone), untimedAnnealed(both.Annealed)) {
		t.Error("the quench changed the slow cooling")
	}
}

func TestACancelledAnnealingHasNothingSettled(t *testing.T) {
	ctx, cancel := context.WithCancel(t.Context())
	defer cancel()
	o := compareOptions(t, smallDiscs, "schedule=anneal anneal-sweeps=64")
	o.Progress = func(Comparison) { cancel() }
	c, err := Compare(ctx, o)
	a := c.Annealed
	if !errors.Is(err, context.Canceled) || *a.Rows[0].InformationLoss.Settled || !strings.HasPrefix(a.Summary, "Cooled over 4 sweeps so far") || a.Onset != "" {
		t.Errorf("error %v, with %q", err, a.Summary)
	}
}

func TestAnnealingEdgesGiveJSONAndASentence(t *testing.T) {
	for _, params := range []string{
		"coverage=0", "coverage=1", "beta=0", "beta=1e15", "q=1", "q=12", "size=4", "dim=1", "j0=0", "j0=-1",
		"dynamics=flip field=1e6", "potential=kac", "correction-cutoff=2", "potential=ising-cw k=-1",
	} {
		for _, methods := range []string{"cgmc,two-level", "mh,splitting"} {
			a := annealed(t, "size=12 "+params, "anneal-sweeps=1 replicas=2 methods="+methods)
			if _, err := json.Marshal(a); err != nil || a.Summary == "" || strings.Contains(a.Summary, "NaN") || a.Progress != 1 {
				t.Errorf("%s, %s: error %v, summary %q", params, methods, err, a.Summary)
			}
		}
	}
}

// holesAfter makes a complete row whose holes have these diameters after two lengths of cooling.
func holesAfter(quicker, slower [2]float64, losses [2]float64) Comparison {
	row := AnnealedRow{Row: rowOf(sim.CGMC, 8, 0, 0), Complete: true}
	for i, diameters := range [][2]float64{quicker, slower} {
		replicas := func(centre float64) [][]float64 { return [][]float64{{centre - 0.1}, {centre}, {centre + 0.1}} }
		row.Observables = map[string]Observable{DiscDiameter: compareBands(1, replicas(diameters[0]), replicas(diameters[1]), nil)}
		row.InformationLoss = Loss{Value: losses[i], Stderr: 0.001}
		row.ByLength = append(row.ByLength, AnnealedPoint{Sweeps: float64(50 + 150*i), InformationLoss: row.InformationLoss, Observables: row.Observables})
	}
	return Comparison{Params: sim.Default(), Q: 8, Annealed: &Annealed{Reference: Outcome{Pattern: measure.InvertedDiscs}, Rows: []AnnealedRow{row}}}
}

func TestAFigureIsSettledOnlyIfTheRatesAgree(t *testing.T) {
	const unsettled = "The holes have no settled size: it changes with the rate of cooling. Cooled over 200 sweeps, "
	const finding = "CGMC at q=8 makes the holes 30.0% ± 0.4% too large. The information loss is 0.100 ± 0.001 nats a site"
	for _, c := range []struct {
		quicker [2]float64
		loss    float64
		want    string
	}{
		{[2]float64{25.5, 19.5}, 0.098, "Cooled slowly, " + finding + "."},
		{[2]float64{19.5, 15}, 0.098, unsettled + finding + "."}, // the error is the same, but neither size is
		{[2]float64{22, 20}, 0.098, unsettled + finding + "."},
		{[2]float64{26, 17}, 0.07, unsettled + finding + " (not settled)."},
	} {
		if got := holesAfter(c.quicker, [2]float64{26, 20}, [2]float64{c.loss, 0.1}).Judged(0.05).Annealed.Summary; got != c.want {
			t.Errorf("got  %s\nwant %s", got, c.want)
		}
	}
}

func TestTheCoarseModelFailsWhereThePatternForms(t *testing.T) {
	// Linear theory puts the onset of stripes at β = 0.10, and fluctuations delay it a little.
	a := annealed(t, "size=64 seed=1", "anneal-sweeps=100 replicas=4 methods=cgmc")
	if from := a.Rows[0].FailsFrom; from == nil || *from < 0.1 || *from > 0.15 {
		t.Errorf("%s", a.Onset)
	}
}

// BenchmarkAnnealing times the page's first and final answers on the stripes preset.
func BenchmarkAnnealing(b *testing.B) {
	for b.Loop() {
		o := NewCompareOptions(sim.Default())
		o.Schedule, o.Qs = Anneal, []int{2, 4, 8, 16}
		start, first, main := time.Now(), 0.0, 0.0
		o.Progress = func(c Comparison) {
			first = cmp.Or(first, time.Since(start).Seconds())
			if c.Annealed.Onset != "" {
				main = cmp.Or(main, time.Since(start).Seconds())
			}
		}
		if _, err := Compare(b.Context(), o); err != nil {
			b.Fatal(err)
		}
		b.ReportMetric(first, "s-to-first-answer")
		b.ReportMetric(main, "s-to-final-answer")
	}
}
