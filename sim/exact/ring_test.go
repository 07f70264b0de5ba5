package exact

import (
	"math"
	"testing"

	"github.com/nanopattern/nanopattern/sim"
)

func ring(size int, k, j0, field float64) sim.Params {
	p := sim.Default()
	p.Potential, p.Dim, p.Dynamics, p.Method, p.Beta = sim.IsingCW, 1, sim.Flip, sim.Metropolis, 1
	p.Size, p.K, p.J0, p.Field = size, k, j0, field
	return p
}

func TestCountingAgreesWithListing(t *testing.T) {
	for _, p := range []sim.Params{ring(4, 1, 5, 3), ring(11, -2, 1, -1), ring(12, 0.5, -3, 0)} {
		for _, p.Dynamics = range []sim.Dynamics{sim.Flip, sim.Hop} {
			listed, err := Means(p)
			if err != nil {
				t.Fatal(err)
			}
			if counted := countRing(p); !(math.Hypot(counted.Energy-listed.Energy, counted.Coverage-listed.Coverage) < 1e-12) {
				t.Errorf("size %d, %s: counted %v, listed %v", p.Size, p.Dynamics, counted, listed)
			}
		}
	}
}

// A ring's coverage differs from the limit by a/N + O(1/N²), so two sizes
// extrapolate to it. The fields with j0 = 5 lie each side of its jump at 3.5.
func TestLongRingsApproachTheLimit(t *testing.T) {
	for _, p := range []sim.Params{
		ring(512, 1, 1, 1.2), ring(512, 1, 5, 3.4), ring(512, 1, 5, 3.6), ring(512, -3, 2, 1), ring(512, 1, -4, 0),
	} {
		limit, err := LimitCoverage(p)
		if err != nil {
			t.Fatal(err)
		}
		extrapolated := 2*countRing(ring(2*p.Size, p.K, p.J0, p.Field)).Coverage - countRing(p).Coverage
		if !(math.Abs(limit-extrapolated) < 2e-5) {
			t.Errorf("k %v, j0 %v, field %v: limit %v, but rings tend to %v", p.K, p.J0, p.Field, limit, extrapolated)
		}
	}
}

func TestLimitCoverageAtTheExtremes(t *testing.T) {
	for _, c := range []struct{ beta, k, field, want float64 }{
		{0, 1, 3, 0.5}, {1e15, 1, 3.4, 1}, {1e15, 1, 3.6, 0}, {1e15, -100, -20, 0.5},
	} {
		p := ring(8, c.k, 5, c.field)
		p.Beta = c.beta
		if got, err := LimitCoverage(p); err != nil || !(math.Abs(got-c.want) < 1e-6) {
			t.Errorf("%+v: got %v, %v", c, got, err)
		}
	}
}
