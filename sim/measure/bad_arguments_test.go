package measure_test

import (
	"encoding/json"
	"math"
	"reflect"
	"testing"

	"github.com/nanopattern/nanopattern/sim/measure"
)

func TestAnalyseWithAnyCell(t *testing.T) {
	l := noisyDiscs(64)
	if got, want := measure.Analyse(l, 0), measure.Analyse(l, 1); got.Discs == nil || !reflect.DeepEqual(got, want) {
		t.Errorf("cell 0 gives %+v, want that of cell 1", got.Discs)
	}
	for _, cell := range []int{-1, 3, 128} {
		if got := measure.Analyse(l, cell); !reflect.DeepEqual(got, measure.Analysis{}) {
			t.Errorf("cell %d gives %s, want the zero Analysis", cell, got.Pattern)
		}
	}
}

func TestAnalyseEveryTinyLattice(t *testing.T) {
	for _, shape := range [][2]int{{1, 1}, {1, 2}, {1, 3}, {1, 9}, {2, 1}, {2, 2}, {2, 3}} {
		for bits := range 1 << 9 {
			dim, size := shape[0], shape[1]
			a := measure.Analyse(draw(dim, size, func(x, y int) bool { return bits>>(y*size+x)&1 == 1 }), size)
			if _, err := json.Marshal([]any{a, a.Structure}); err != nil || len(a.Structure.Radial) != size/2+1 {
				t.Fatalf("lattice %b of dim and size %v: %+v, %v", bits, shape, a, err)
			}
		}
	}
}

func TestHistogramOfImpossibleCountsIsNil(t *testing.T) {
	for _, c := range [][2]int{{5, 4}, {-1, 4}, {0, 0}, {0, -1}, {0, math.MaxInt}} {
		if got := measure.CoverageHistogram([]int32{int32(c[0])}, c[1], 4); got != nil {
			t.Errorf("%d of %d sites gives %v", c[0], c[1], got)
		}
	}
}

func TestValuesThatAreNotFiniteGetNoErrorBarOrVerdict(t *testing.T) {
	good := []float64{1, 1.001, 0.999}
	for _, bad := range [][]float64{{1, math.NaN(), 1}, {math.Inf(1), math.Inf(1)}, {1, math.Inf(-1)}, {1e200, -1e200}} {
		for _, c := range []measure.Comparison{measure.Welch(bad, good, 0.05), measure.Welch(good, bad, 0.05)} {
			if _, err := json.Marshal(c); err != nil || c.Verdict != measure.Undecided || c.Stderr != nil {
				t.Errorf("%v compares as %+v, %v", bad, c, err)
			}
		}
		if m := measure.Average(bad); m.Stderr != nil || m.Tau != nil || !m.Short {
			t.Errorf("%v averages to %+v", bad, m)
		}
	}
}
