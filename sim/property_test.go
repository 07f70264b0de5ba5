package sim_test

import (
	"fmt"
	"math"
	"reflect"
	"slices"
	"testing"

	"pgregory.net/rapid"

	"github.com/nanopattern/nanopattern/sim"
)

// potentials lists those of the table, so that a new one is tested too.
func potentials() (names []any) {
	spec, _ := sim.SpecNamed("potential")
	for _, choice := range spec.Choices {
		names = append(names, choice.Value)
	}
	return names
}

// anyParams draws parameters for a lattice of the given shape, edges included.
func anyParams(t *rapid.T, dim, size int) sim.Params {
	var divisors []int
	for d := 1; d <= size; d++ {
		if size%d == 0 {
			divisors = append(divisors, d)
		}
	}
	pick := func(name string, choices ...any) string {
		return fmt.Sprintf(" %s=%v", name, rapid.SampledFrom(choices).Draw(t, name))
	}
	side := func(name string) string {
		return fmt.Sprintf(" %s=%d", name, rapid.SampledFrom(divisors).Draw(t, name))
	}
	settings := rapid.SampledFrom(methods).Draw(t, "method") + fmt.Sprintf(" dim=%d size=%d", dim, size) +
		side("q") + side("move-cell") + " table=0.5:1,2.5:-0.25,4:0.1" +
		pick("potential", append(potentials(), "morse")...) +
		pick("dynamics", "cell", "hop", "global", "flip") +
		pick("beta", 0.3, 0, 2, 1e15) + pick("coverage", 0.5, 0.13, 0.9, 0, 1) +
		pick("j0", 1, -0.7, 0, 5) + pick("k", 0.5, -1, 0) + pick("field", 0, 1.5, -0.4) +
		pick("ra", 4.47, 1.3, 0.01) + pick("rr", 10, 2.5, 4.47) + pick("chi", 0.1, 0, 1, -0.2) +
		pick("cutoff", "auto", 1, 8, 100) + pick("split", 1, 0, 2.5, 1000) + pick("seed", 1, 2, 1<<53-1)
	p := params(t, settings)
	if p.CorrectionCutoff > 0 {
		p.CorrectionCutoff = rapid.IntRange(1, size).Draw(t, "correction-cutoff")
	}
	return p
}

func anyShape(t *rapid.T) (dim, size int) {
	return rapid.SampledFrom([]int{2, 2, 1}).Draw(t, "dim"), rapid.SampledFrom([]int{16, 18, 17, 12, 9, 5, 4}).Draw(t, "size")
}

// pairEnergy sums H, or H̄ for cells of side q, pair by pair from its definition.
// It also gives the energy that all pairs would have if all attracted.
func pairEnergy(p sim.Params, lattice sim.Lattice, q int) (perSite, scale float64) {
	j := p.Coupling().Coarsen(q)
	sum := p.Field * float64(lattice.Particles())
	for x, full := range lattice.Sites {
		for y := range x {
			coupling := j.At(x%p.Size/q-y%p.Size/q, x/p.Size/q-y/p.Size/q)
			sum -= coupling * float64(full*lattice.Sites[y])
			scale += math.Abs(coupling)
		}
	}
	return sum / float64(p.Sites()), scale / float64(p.Sites())
}

// One run caches its fields and is screened. The other sums directly, judges
// every proposal, and takes its steps in other batches.
func TestCachedRunEqualsDirectRun(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		dim, size := anyShape(t)
		p := anyParams(t, dim, size)
		cached, direct := start(t, p), start(t, p)
		for range 3 {
			must(t, cached.Apply(p))
			p.Energy = sim.Direct
			must(t, direct.Apply(p))
			cached.Energy() // from here on it is a running sum
			particles, earlier, earlierDirect := cached.Lattice().Particles(), cached.Tally(), direct.Tally()

			steps := rapid.Int64Range(0, 1500).Draw(t, "steps")
			cached.Advance(steps)
			direct.Advance(steps / 3)
			direct.Advance(steps - steps/3)

			lattice := cached.Lattice()
			if !slices.Equal(lattice.Sites, direct.Lattice().Sites) {
				t.Fatal("the lattices differ")
			}
			if got, want := cached.Tally().Since(earlier), direct.Tally().Since(earlierDirect); !slices.Equal(got.Stages, want.Stages) {
				t.Fatalf("tally %+v, want %+v", got, want)
			}
			if p.Dynamics != sim.Flip && lattice.Particles() != particles {
				t.Fatalf("swaps changed %d particles into %d", particles, lattice.Particles())
			}
			checkMeasures(t, cached, lattice)
			p = anyParams(t, dim, size)
		}
	})
}

func checkMeasures(t *rapid.T, run *sim.Run, lattice sim.Lattice) {
	p := run.Params().Resolved()
	if run.Coverage() != lattice.Coverage() {
		t.Fatalf("coverage %v, but the lattice has %v", run.Coverage(), lattice.Coverage())
	}
	for _, q := range p.Cells() {
		sums := make([]int32, len(run.Counts(q)))
		for x, full := range lattice.Sites {
			sums[x/p.Size/q*(p.Size/q)+x%p.Size/q] += int32(full)
		}
		if !slices.Equal(run.Counts(q), sums) {
			t.Fatalf("η at q=%d is not the block sum of σ", q)
		}
	}
	side := 1
	if p.Method == sim.CGMC {
		side = p.Q
	}
	if running, fresh := run.Energy(), run.CoarseEnergy(side); running != fresh {
		t.Fatalf("running energy %v, fresh sum %v", running, fresh)
	}
	// The 16-bit factors of the Morse potential are good to a part in a thousand.
	if want, scale := pairEnergy(p, lattice, side); !(math.Abs(run.Energy()-want) <= 1e-3*scale+1e-12) {
		t.Fatalf("energy %v, but its definition gives %v", run.Energy(), want)
	}
}

func TestMeasuringAndRestoringNeverChangeARun(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		dim, size := anyShape(t)
		p, steps := anyParams(t, dim, size), rapid.Int64Range(0, 700).Draw(t, "steps")
		plain, watched := start(t, p), start(t, p)
		plain.Advance(3 * steps)

		watched.Advance(steps)
		watched.Energy()
		watched.CoarseEnergy(p.Q)
		watched.CoarseningErrors(10)
		watched.Counts(1)
		clear(watched.Lattice().Sites)
		watched.Advance(steps)
		restored, err := sim.Restore(watched.State())
		must(t, err)
		restored.Advance(steps)

		if !reflect.DeepEqual(restored.State(), plain.State()) || restored.Energy() != plain.Energy() {
			t.Fatal("the watched run differs from the plain one")
		}
	})
}

func TestTextRoundTrips(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		dim, size := anyShape(t)
		p := anyParams(t, dim, size)
		p.Beta = rapid.Float64Range(0, 1e15).Draw(t, "any beta")
		if whole, err := sim.Parse(p.Values()); err != nil || !reflect.DeepEqual(whole, p) {
			t.Fatalf("Values reads back as %+v, %v", whole, err)
		}
		short, err := sim.Parse(p.Changed())
		must(t, err)
		a, b := start(t, p), start(t, short)
		a.Advance(300)
		b.Advance(300)
		if !slices.Equal(a.Lattice().Sites, b.Lattice().Sites) || a.Energy() != b.Energy() {
			t.Fatalf("%v gives another run", p.Changed())
		}
	})
}

// A link leaves out what the potential does not use, so that must not shape J.
func TestLinkKeepsEveryPotential(t *testing.T) {
	for _, name := range potentials() {
		t.Run(fmt.Sprint(name), rapid.MakeCheck(func(t *rapid.T) {
			// The ring is long enough to show any cut-off.
			settings := fmt.Sprintf("potential=%s dim=1 size=1024 strategy=splitting table=0.5:1,40:-0.25", name)
			for _, spec := range sim.Specs() {
				if spec.When["potential"] != nil && spec.Slider != nil {
					settings += fmt.Sprintf(" %s=%.4f", spec.Name, rapid.Float64Range(spec.Slider.Min, spec.Slider.Max).Draw(t, spec.Name))
				}
			}
			p := params(t, settings+" cutoff="+rapid.SampledFrom([]string{"auto", "7"}).Draw(t, "cutoff"))
			linked, err := sim.Parse(p.Changed())
			must(t, err)
			want, got := p.Coupling(), linked.Coupling()
			wantShort, gotShort := want.Short(), got.Short()
			for d := range p.Size/2 + 1 {
				if got.At(d, 0) != want.At(d, 0) || gotShort.At(d, 0) != wantShort.At(d, 0) {
					t.Fatalf("the link %v changes J(%d) or its short-range part", p.Changed(), d)
				}
			}
			if bound := p.Reach(); want.Reach() > bound {
				t.Fatalf("J reaches %d sites, but its cost is reckoned for %d", want.Reach(), bound)
			}
		}))
	}
}
