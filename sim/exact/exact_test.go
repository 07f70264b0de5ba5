package exact_test

import (
	"encoding/json"
	"fmt"
	"maps"
	"math"
	"os"
	"slices"
	"strings"
	"testing"

	"gonum.org/v1/gonum/floats"

	"github.com/nanopattern/nanopattern/sim"
	"github.com/nanopattern/nanopattern/sim/exact"
	"github.com/nanopattern/nanopattern/sim/internal/simtest"
)

// known is an entry of testdata/exact.json, whose figures come from another
// program that listed every state.
type known struct {
	Params   map[string]any
	Energy   float64 `json:"energy_per_site"`
	Coverage float64
	MH       float64
	TwoLevel float64 `json:"two_level"`
	PerSite  float64 `json:"per_site"`
}

func (k known) settings() string {
	var words []string
	for _, name := range slices.Sorted(maps.Keys(k.Params)) {
		words = append(words, fmt.Sprintf("%s=%v", name, k.Params[name]))
	}
	return strings.Join(words, " ")
}

func knownValues(t *testing.T, kind string) []known {
	t.Helper()
	var all map[string][]known
	data, err := os.ReadFile("testdata/exact.json")
	if err == nil {
		err = json.Unmarshal(data, &all)
	}
	if err != nil || len(all[kind]) == 0 {
		t.Fatalf("no %s in the file: %v", kind, err)
	}
	return all[kind]
}

// params reads "name=value name=value"; a later value replaces an earlier one.
func params(settings string) sim.Params { return must(sim.Parse(simtest.Values("seed=1 " + settings))) }

func must[T any](value T, err error) T {
	if err != nil {
		panic(err)
	}
	return value
}

func near(t *testing.T, what string, got, want, tolerance float64) {
	t.Helper()
	if !(math.Abs(got-want) <= tolerance) {
		t.Errorf("%s = %.14g, want %.14g ± %.2g", what, got, want, tolerance)
	}
}

func gap(settings string) float64 {
	return must(must(exact.Equilibrium(params(settings))).SpectralGap())
}

func TestKnownMeans(t *testing.T) {
	for _, k := range knownValues(t, "means") {
		got := must(exact.Means(params(k.settings())))
		near(t, k.settings()+": energy", got.Energy, k.Energy, 1e-11)
		near(t, k.settings()+": coverage", got.Coverage, k.Coverage, 1e-11)
	}
}

func TestKnownSpectralGaps(t *testing.T) {
	for _, k := range knownValues(t, "spectral_gaps") {
		near(t, k.settings()+": mh", gap(k.settings()+" method=mh"), k.MH, 1e-12)
		near(t, k.settings()+": two-level", gap(k.settings()+" method=two-level"), k.TwoLevel, 1e-12)
	}
}

func TestKnownInformationLoss(t *testing.T) {
	for _, k := range knownValues(t, "relative_entropy") {
		near(t, k.settings(), must(exact.InformationLoss(params(k.settings()))), k.PerSite, 1e-13)
	}
}

// The paper's Theorem 2, with the constants that it derives for this model.
func TestTwoLevelGapIsBoundedByMetropolis(t *testing.T) {
	const rounding = 1e-12
	for _, ring := range []string{"size=4 q=2", "size=6 q=2", "size=6 q=3", "size=7 q=7"} {
		for _, j0 := range []float64{-2, 0, 0.5, 3} {
			for _, k := range []float64{-1.5, -0.3, 0, 0.3, 1.5} {
				settings := fmt.Sprintf("potential=ising-cw dim=1 beta=1 dynamics=flip strategy=splitting %s j0=%v k=%v", ring, j0, k)
				mh, twoLevel := gap(settings+" method=mh"), gap(settings+" method=two-level")
				floor := min(math.Exp(-math.Abs(j0)), math.Exp(-2*math.Abs(k))) * mh
				if k == 0 {
					floor = mh
				}
				if !(floor-rounding <= twoLevel && twoLevel <= mh+rounding) {
					t.Errorf("%s: two-level gap %v is outside [%v, %v]", settings, twoLevel, floor, mh)
				}
			}
		}
	}
}

func TestTransitionsKeepDetailedBalance(t *testing.T) {
	methods := []string{"method=mh", "method=cgmc"}
	for _, staged := range []string{"method=two-level", "method=multilevel levels=4,2"} {
		for _, fine := range []string{"strategy=corrections", "correction-cutoff=1", "strategy=splitting", "strategy=approximate"} {
			methods = append(methods, staged+" "+fine)
		}
	}
	lattices := []string{"dim=1 size=8 coverage=0.4 dynamics=flip field=0.3"}
	for _, dynamics := range []string{"hop", "cell", "global"} {
		lattices = append(lattices, "dim=1 size=8 coverage=0.4 dynamics="+dynamics, "size=4 coverage=0.125 move-cell=2 dynamics="+dynamics)
	}
	for _, method := range methods {
		for _, lattice := range lattices {
			settings := "ra=1.3 rr=2.5 chi=0.3 beta=3 q=2 " + method + " " + lattice
			d := must(exact.Equilibrium(params(settings)))
			matrix := must(d.Transitions())
			near(t, settings+": total probability", floats.Sum(d.Probability), 1, 1e-12)
			for i, from := range d.Probability {
				if row := matrix.RawRowView(i); floats.Min(row) < -1e-15 || row[i] == 1 {
					t.Fatalf("%s: state %d has a negative transition, or none", settings, i)
				}
				for j, to := range d.Probability[:i] {
					if forth, back := from*matrix.At(i, j), to*matrix.At(j, i); math.Abs(forth-back) > 1e-12*forth {
						t.Fatalf("%s: flow %d→%d is %v, but %v back", settings, i, j, forth, back)
					}
				}
			}
		}
	}
}

// At beta 0 these chains are random walks with textbook gaps.
func TestGapsOfFreeParticles(t *testing.T) {
	const ring = "dim=1 size=8 beta=0 method=mh coverage=0.25 "
	near(t, "flip", gap(ring+"dynamics=flip"), 2.0/8, 1e-12)
	near(t, "global", gap(ring+"dynamics=global"), 2.0/8, 1e-12)
	near(t, "hop", gap(ring+"dynamics=hop"), 2*(1-math.Cos(2*math.Pi/8))/8, 1e-12)
	near(t, "hop on a square", gap(ring+"dynamics=hop dim=2 size=4 coverage=0.0625"), 1.0/16, 1e-12)
}

func TestIndexFindsLatticesAndCellCounts(t *testing.T) {
	ring := func(sites ...uint8) sim.Lattice { return sim.Lattice{Dim: 1, Size: len(sites), Sites: sites} }
	const free = "dim=1 size=4 q=2 beta=0 dynamics=global "
	fine, coarse := must(exact.Equilibrium(params(free+"method=mh"))), must(exact.Equilibrium(params(free+"method=cgmc")))
	near(t, "one lattice of six", fine.Probability[fine.Index(ring(0, 1, 0, 1))], 1.0/6, 1e-15)
	near(t, "a particle in each cell", coarse.Probability[coarse.Index(ring(0, 1, 0, 1))], 4.0/6, 1e-15)
	near(t, "both in one cell", coarse.Probability[coarse.Index(ring(0, 0, 1, 1))], 1.0/6, 1e-15)
	if fine.Index(ring(1, 1, 1, 0)) != -1 || fine.Index(ring(1, 1, 0, 0, 0)) != -1 {
		t.Error("a lattice outside the ensemble has an index")
	}
}

func TestCustomTableMatchesThePotentialItLists(t *testing.T) {
	const ring = "dim=1 size=10 beta=1 method=mh dynamics=flip field=0.4 "
	want := must(exact.Means(params(ring + "potential=ising-cw k=0.7 j0=0")))
	got := must(exact.Means(params(ring + "potential=custom table=0.5:0.9,1.5:0.5")))
	near(t, "energy", got.Energy, want.Energy, 1e-13)
}

func TestExtremesStayFinite(t *testing.T) {
	for _, edge := range []string{"beta=0", "beta=1e15", "coverage=0", "coverage=1", "q=1", "q=8", "j0=-1e6", "beta=1e15 dynamics=flip"} {
		p := params("dim=1 size=8 q=2 " + edge)
		means, loss := must(exact.Means(p)), must(exact.InformationLoss(p))
		if sum := means.Energy + means.Coverage + loss; math.IsNaN(sum) || math.IsInf(sum, 0) {
			t.Errorf("%s: means %v, information loss %v", edge, means, loss)
		}
	}
	near(t, "information lost at q=1", must(exact.InformationLoss(params("size=4 q=1"))), 0, 1e-15)
}

func TestRefusals(t *testing.T) {
	large := params("size=5")
	if exact.Enumerable(large) || exact.Enumerable(sim.Params{}) || !exact.Enumerable(params("size=20 dim=1")) {
		t.Error("Enumerable should accept valid lattices of up to 20 sites, and no others")
	}
	refused := func(_ any, err error) string { return fmt.Sprint(err) }
	for want, message := range map[string]string{
		"25 sites":   refused(exact.Means(large)),
		"512 sites":  refused(exact.Means(params("potential=ising-cw dim=1 size=512 method=cgmc"))),
		"at most 20": refused(exact.InformationLoss(large)),
		"size":       refused(exact.Equilibrium(sim.Params{})),
		"ising-cw":   refused(exact.LimitCoverage(large)),
		"4096":       refused(must(exact.Equilibrium(params("size=4"))).Transitions()),
		"only one":   refused(must(exact.Equilibrium(params("size=4 coverage=0"))).SpectralGap()),
	} {
		if !strings.Contains(message, want) {
			t.Errorf("%q does not mention %q", message, want)
		}
	}
}

func ExampleInformationLoss() {
	for _, q := range []string{"2", "4"} {
		p, _ := sim.Parse(map[string]string{"preset": "kac", "size": "16", "field": "3.1", "q": q})
		loss, _ := exact.InformationLoss(p)
		fmt.Printf("q=%s loses %.5f a site\n", q, loss)
	}
	// Output:
	// q=2 loses 0.00033 a site
	// q=4 loses 0.00113 a site
}
