package study

import (
	"encoding/json"
	"math"
	"math/rand/v2"
	"reflect"
	"regexp"
	"strings"
	"testing"

	"github.com/nanopattern/nanopattern/sim"
	"github.com/nanopattern/nanopattern/sim/measure"
)

// rowOf makes a row whose wavelength is mean against 30, with this standard error of the difference.
func rowOf(method sim.Method, q int, mean, stderr float64) Row {
	replicas := func(centre float64) (values [][]float64) {
		for i := range 8 {
			values = append(values, []float64{centre + stderr*math.Sqrt(3.5)*float64(1-i%2*2)})
		}
		return values
	}
	return Row{
		Outcome:     Outcome{Entrant: entrantOf(Variant{Method: method}.at(sim.Default(), q))},
		Observables: map[string]Observable{Wavelength: compareBands(1, replicas(mean), replicas(30), nil)},
	}
}

func stripes(rows ...Row) Comparison {
	return Comparison{Params: sim.Default(), Q: 8, Reference: Outcome{Pattern: measure.Stripes, Steps: 200 << 16}, Rows: rows}
}

func TestSummarySentences(t *testing.T) {
	for want, c := range map[string]Comparison{
		"After 200 sweeps of cell moves, CGMC at q=8 makes the stripes 14% ± 2% too wide; two-level is within 2% of Metropolis.": stripes(
			rowOf(sim.CGMC, 4, 31, 0.1), rowOf(sim.CGMC, 8, 34.2, 0.6), rowOf(sim.TwoLevel, 8, 29.9, 0.2)),
		"After 200 sweeps of cell moves, two-level at q=8 is exact but has not converged, leaving the stripes 6.0% ± 0.5% too narrow.": stripes(
			rowOf(sim.TwoLevel, 8, 28.2, 0.15)),
		"After 200 sweeps of cell moves, two-level at q=8 is within 5% of Metropolis in the wavelength.": stripes(rowOf(sim.TwoLevel, 8, 29.1, 0.15)),
		"After 200 sweeps of cell moves, CGMC at q=8 is undecided on the wavelength (off by 3% ± 5%), which needs more replicas.": stripes(
			rowOf(sim.CGMC, 8, 31, 1.5)),
		"After 200 sweeps of cell moves, Metropolis again differs by 3% ± 1% in the wavelength, as chance has it one time in twenty.": stripes(
			rowOf(sim.Metropolis, 8, 31, 0.3)),
	} {
		if got := c.Judged(0.05).Summary; got != want {
			t.Errorf("got  %s\nwant %s", got, want)
		}
	}
}

func TestOnlyExactMethodsAreCalledNotConverged(t *testing.T) {
	c := stripes(rowOf(sim.CGMC, 8, 34, 0.1), rowOf(sim.TwoLevel, 8, 28, 0.1)).Judged(0.05)
	if c.Rows[0].Observables[Wavelength].Cause != Coarsening || c.Rows[1].Observables[Wavelength].Cause != NotConverged {
		t.Errorf("got %+v", c.Rows)
	}
	if len(c.Notes) != 1 || !strings.HasPrefix(c.Notes[0], "Where Metropolis differs from two-level, the runs have not converged") {
		t.Errorf("the notes are %q", c.Notes)
	}
}

func TestAnExactMethodWithinTheToleranceAgrees(t *testing.T) {
	c := stripes(rowOf(sim.CGMC, 8, 29.4, 0.1), rowOf(sim.TwoLevel, 8, 29.4, 0.1))
	for tolerance, want := range map[float64]string{0.05: "differs, agrees", 0.025: "differs, not converged"} {
		judged := c.Judged(tolerance)
		coarse, exact := judged.Rows[0].Observables[Wavelength], judged.Rows[1].Observables[Wavelength]
		if got := coarse.Reading + ", " + exact.Reading; got != want || exact.Verdict != measure.Differs || (len(judged.Notes) == 0) != exact.WithinTolerance {
			t.Errorf("at %v: %s, with the verdict %s and the notes %q", tolerance, got, exact.Verdict, judged.Notes)
		}
	}
}

func TestLargestQFollowsTheTolerance(t *testing.T) {
	// The error at 32 is small by accident, and must not count after that at 16.
	c := stripes(rowOf(sim.CGMC, 2, 30.3, 0.1), rowOf(sim.CGMC, 4, 31.4, 0.1), rowOf(sim.CGMC, 8, 34, 0.1),
		rowOf(sim.CGMC, 16, 45, 0.1), rowOf(sim.CGMC, 32, 30, 0.1))
	for tolerance, want := range map[float64]string{
		0.005: "CGMC is not within 0.5% on the wavelength at q=2, the smallest tried.",
		0.03:  "CGMC keeps the wavelength within 3% up to q=2.",
		0.05:  "CGMC keeps the wavelength within 5% up to q=4, though its error bars reach further.",
		0.2:   "CGMC keeps the wavelength within 20% up to q=8.",
		0.6:   "CGMC keeps the wavelength within 60% up to q=32, the largest tried.",
	} {
		if limits := c.Judged(tolerance).Limits; len(limits) != 1 || limits[0].Sentence != want {
			t.Errorf("got %+v, want %s", limits, want)
		}
	}
}

func TestJudgedGivesTheSameAfterJSON(t *testing.T) {
	c := compare(t, compareOptions(t, smallDiscs, "steps=20000 replicas=3 qs=2,4 schedule=both anneal-sweeps=20"))
	text, err := json.Marshal(c)
	if err != nil {
		t.Fatal(err)
	}
	for _, older := range []bool{false, true} {
		if older { // the keys that the first release did not write
			text = regexp.MustCompile(`"(error_half_width|error_bound|key)"`).ReplaceAll(text, []byte(`"unknown"`))
		}
		var read Comparison
		if err := json.Unmarshal(text, &read); err != nil {
			t.Fatal(err)
		}
		for _, tolerance := range []float64{0.001, 0.05, 0.2, 1} {
			got, want := read.Judged(tolerance), c.Judged(tolerance)
			if got.Summary != want.Summary || !older && !reflect.DeepEqual(got.Limits, want.Limits) {
				t.Errorf("at %v: %q, want %q", tolerance, got.Summary, want.Summary)
			}
			if a, b := got.Annealed, want.Annealed; !older && (a.Summary != b.Summary || a.Onset != b.Onset || !reflect.DeepEqual(a.Limits, b.Limits)) {
				t.Errorf("at %v: %q, want %q", tolerance, a.Summary, b.Summary)
			}
			for i, row := range got.Rows {
				for name, o := range row.Observables {
					unknown := older && o.Band != nil && o.Verdict == measure.Undecided
					if verdict := want.Rows[i].Observables[name].Verdict; o.Verdict != verdict && !unknown {
						t.Errorf("at %v, %s of %s is %s, want %s", tolerance, name, row.Title, o.Verdict, verdict)
					}
				}
			}
		}
	}
}

func TestZeroValuesGiveNoFinding(t *testing.T) {
	broken := Row{Observables: map[string]Observable{CoarseEnergy: {Comparison: measure.Comparison{Stderr: new(1.0)}}}}
	for _, c := range []Comparison{{}, {Rows: []Row{broken}}, stripes(rowOf(sim.CGMC, 8, 30, 0.1))} {
		if got := c.Judged(math.NaN()); strings.Contains(got.Summary, "matches") || strings.Contains(got.Summary, "is within") {
			t.Errorf("got %q", got.Summary)
		}
	}
	if (CompareOptions{}).Work().Steps != 0 || NewHysteresisOptions(sim.Params{}).Work().Steps != 0 {
		t.Error("options that are not valid have work")
	}
	if _, err := Hysteresis(t.Context(), NewHysteresisOptions(sim.Params{})); err == nil {
		t.Error("parameters that are not valid ran")
	}
}

func TestACurveIsJudgedAsAWhole(t *testing.T) {
	const bands, trials = 13, 2000
	random := rand.New(rand.NewPCG(1, 2))
	differing := func(shift float64) (share float64) {
		for range trials {
			curves := make([][]float64, 16)
			for i := range curves {
				for range bands {
					curves[i] = append(curves[i], random.NormFloat64())
				}
				curves[i][5] += shift * float64(i/8)
			}
			if compareBands(bands, curves[8:], curves[:8], nil).Verdict == measure.Differs {
				share += 1.0 / trials
			}
		}
		return share
	}
	if got := differing(0); math.Abs(got-0.05) > 4*math.Sqrt(0.05*0.95/trials) {
		t.Errorf("like curves differ %.3f of the time, want 0.05", got)
	}
	if got := differing(3); got < 0.95 {
		t.Errorf("one band three standard deviations off is found only %.3f of the time", got)
	}
}
