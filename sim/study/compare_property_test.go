package study

import (
	"flag"
	"fmt"
	"math"
	"testing"

	"gonum.org/v1/gonum/floats"
	"pgregory.net/rapid"

	"github.com/nanopattern/nanopattern/sim/measure"
)

func TestVerdictsFollowFromTheirFigures(t *testing.T) {
	if seed := flag.Lookup("rapid.seed"); seed.Value.String() == seed.DefValue {
		if err := seed.Value.Set("1"); err != nil {
			t.Fatal(err)
		}
	}
	rapid.Check(t, func(rt *rapid.T) {
		pick := func(name string, values ...string) string {
			return name + "=" + rapid.SampledFrom(values).Draw(rt, name) + " "
		}
		params := "size=12 " + pick("dim", "1", "2") + pick("potential", "morse", "kac", "ising-cw") +
			pick("dynamics", choices("dynamics")...) + pick("strategy", choices("strategy")...) + pick("q", "1", "2", "3", "12") +
			pick("beta", "0", "0.3", "5") + pick("coverage", "0", "0.2", "0.5") + fmt.Sprint("seed=", rapid.Uint32().Draw(rt, "seed"))
		c := compare(t, compareOptions(t, params, "steps=300 replicas=2 "+pick("methods", choices("method")...)+pick("tolerance", "1%", "1")))
		row := c.Rows[0]
		for name, o := range row.Observables {
			if o.Stderr == nil {
				if o.Verdict != measure.Undecided {
					rt.Errorf("%s is %s with no error bar", name, o.Verdict)
				}
				continue
			}
			gap, differs := math.Abs(*o.Value-*o.Reference), o.Verdict == measure.Differs
			if differs && gap <= *o.HalfWidth || !differs && gap > *o.HalfWidth+1e-9 || differs == (o.Cause == "") {
				rt.Errorf("%s is %s (cause %q) with a gap of %v and a half-width of %v", name, o.Verdict, o.Cause, gap, *o.HalfWidth)
			}
			if row.Exact && o.Cause == Coarsening {
				rt.Errorf("%s blames coarsening in an exact method", name)
			}
		}
		if total := floats.Sum(row.Curves[Histogram].Value); math.Abs(total-1) > 1e-12 {
			rt.Errorf("the histogram sums to %v", total)
		}
	})
}
