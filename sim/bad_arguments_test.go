package sim_test

import (
	"bytes"
	"fmt"
	"io"
	"math"
	"path/filepath"
	"reflect"
	"strings"
	"testing"

	"pgregory.net/rapid"

	"github.com/nanopattern/nanopattern/sim"
	"github.com/nanopattern/nanopattern/sim/exact"
	"github.com/nanopattern/nanopattern/sim/internal/simtest"
	"github.com/nanopattern/nanopattern/sim/measure"
	"github.com/nanopattern/nanopattern/sim/potential"
	"github.com/nanopattern/nanopattern/sim/snapshot"
)

// These tests give the library's packages what a program should not. The
// packages potential and measure have more of their own.

// spoil sets one field of p to a value that is often invalid.
func spoil(t *rapid.T, p *sim.Params) {
	fields := reflect.ValueOf(p).Elem()
	field := fields.Field(rapid.IntRange(0, fields.NumField()-1).Draw(t, "field"))
	values := []any{
		0, -1, 1, 3, math.MaxInt, math.MinInt, uint64(math.MaxUint64),
		0.0, -1.0, 1e300, math.NaN(), math.Inf(1), "", "unknown", "custom", "multilevel",
		[]int{0}, []int{-2}, []int{2, 0}, []int{2, 4}, []int{3},
		[]potential.Point{}, []potential.Point{{}}, []potential.Point{{R: -3}}, []potential.Point{{R: 2, J: math.NaN()}},
	}
	var fitting []reflect.Value
	for _, value := range values {
		if v := reflect.ValueOf(value); v.Kind() == field.Kind() && v.CanConvert(field.Type()) {
			fitting = append(fitting, v.Convert(field.Type()))
		}
	}
	field.Set(rapid.SampledFrom(fitting).Draw(t, "value"))
}

// checkParams wants every function to agree with Validate, and none to panic.
func checkParams(t simtest.T, p sim.Params, lattice sim.Lattice) {
	p.Resolved()
	p.Cells()
	p.Changed()
	p.MethodNames()
	measure.Resolution(p)
	for _, spec := range sim.Specs() {
		spec.Applies(p)
	}
	_, _ = p.With(map[string]string{"preset": "kac", "size": "6"})
	_, _ = exact.LimitCoverage(p)

	state := sim.State{Params: p, Lattice: lattice}
	run, newErr := sim.New(p)
	if newErr == nil {
		run.Advance(100)
		state = run.State()
	}
	_, restoreErr := sim.Restore(state)
	_, withErr := p.With(nil)
	_, meansErr := exact.Means(p)
	_, equilibriumErr := exact.Equilibrium(p)
	_, lossErr := exact.InformationLoss(p)
	for name, accepted := range map[string]bool{
		"New": newErr == nil, "Restore": restoreErr == nil, "With": withErr == nil,
		"Apply": start(t, params(t, "size=4")).Apply(p) == nil, "Cost": p.Cost().Bytes < math.MaxInt64,
		"Enumerable": exact.Enumerable(p), "Means": meansErr == nil, "Equilibrium": equilibriumErr == nil, "InformationLoss": lossErr == nil,
		"AnalyseState": measure.AnalyseState(state).Measurements != nil, "Write": snapshot.Write(io.Discard, snapshot.NPZ, state) == nil,
	} {
		if err := p.Validate(); accepted != (err == nil) {
			t.Fatal(fmt.Sprintf("%s accepts %+v: %t, but Validate gives %v", name, p, accepted, err))
		}
	}
}

func TestInvalidParamsAreRefusedEverywhere(t *testing.T) {
	checkParams(t, sim.Params{}, sim.Lattice{})
	p := params(t, "size=4 method=multilevel")
	lattice := start(t, p).Lattice()
	p.Levels = []int{0}
	checkParams(t, p, lattice)

	rapid.Check(t, func(t *rapid.T) {
		for range 5 {
			p := anyParams(t, 1, 4)
			lattice := start(t, p).Lattice()
			spoil(t, &p)
			checkParams(t, p, lattice)
		}
	})
}

func TestInvalidParamsClaimNothing(t *testing.T) {
	cube, unknown := params(t, ""), params(t, "")
	cube.Dim, unknown.Method, unknown.Potential = 3, "unknown", "unknown"
	if cube.Sites() != 0 || unknown.Exact() {
		t.Errorf("dim 3 has %d sites, or an unknown method is exact", cube.Sites())
	}
	defer func() {
		if message := fmt.Sprint(recover()); !strings.Contains(message, `no potential "unknown"`) {
			t.Errorf("Coupling panics with %q", message)
		}
	}()
	unknown.Coupling()
}

func TestInvalidLatticesAreRefusedEverywhere(t *testing.T) {
	p := params(t, "size=4 dynamics=flip")
	distribution, err := exact.Equilibrium(p)
	must(t, err)
	for _, l := range []sim.Lattice{
		{},
		{Dim: 2, Size: 4},
		{Dim: 2, Size: -4, Sites: make([]uint8, 16)},
		{Dim: 3, Size: 4, Sites: make([]uint8, 16)},
		{Dim: 2, Size: 4, Sites: make([]uint8, 17)},
		{Dim: 2, Size: 4, Sites: append([]uint8{2}, make([]uint8, 15)...)},
	} {
		state := sim.State{Params: p, Lattice: l}
		_, restoreErr := sim.Restore(state)
		for name, accepted := range map[string]bool{
			"Validate": l.Validate() == nil, "Counts": l.Counts(2) != nil, "Restore": restoreErr == nil,
			"SetLattice": start(t, p).SetLattice(l) == nil, "Index": distribution.Index(l) != -1,
			"Analyse":      !reflect.DeepEqual(measure.Analyse(l, 1), measure.Analysis{}),
			"AnalyseState": !reflect.DeepEqual(measure.AnalyseState(state), measure.Analysis{}),
			"Write":        snapshot.Write(io.Discard, snapshot.PNG, state) == nil,
		} {
			if accepted {
				t.Errorf("%s accepts %+v", name, l)
			}
		}
	}
	if ring := (sim.Lattice{Dim: 1, Size: 16, Sites: make([]uint8, 16)}); distribution.Index(ring) != -1 {
		t.Error("a ring has a place among the states of a square")
	}
}

func TestRunWithArgumentsOutOfRange(t *testing.T) {
	run := start(t, params(t, "size=8"))
	run.Advance(-5)
	if run.Steps() != 0 || run.CoarseningErrors(-1) != nil {
		t.Errorf("negative numbers gave %d steps, or errors", run.Steps())
	}
	for _, q := range []int{0, -2, 3, 16} {
		if run.Counts(q) != nil || !math.IsNaN(run.CoarseEnergy(q)) {
			t.Errorf("q=%d has counts or an energy", q)
		}
	}
	for _, steps := range []int64{-1, math.MaxInt64} {
		state := run.State()
		state.Steps = steps
		if _, err := sim.Restore(state); err == nil || snapshot.Write(io.Discard, snapshot.NPZ, state) == nil {
			t.Errorf("a state after %d steps is restored or written", steps)
		}
	}
}

func TestZeroValuesGiveErrors(t *testing.T) {
	state := start(t, params(t, "size=8")).State()
	var picture bytes.Buffer
	must(t, snapshot.Write(&picture, snapshot.PNG, state))
	second := func(_ any, err error) error { return err }
	var distribution exact.Distribution
	for name, err := range map[string]error{
		"Transitions":     second(distribution.Transitions()),
		"SpectralGap":     second(distribution.SpectralGap()),
		"Read":            second(snapshot.Read(nil, snapshot.Options{})),
		"Read, no room":   second(snapshot.Read(picture.Bytes(), snapshot.Options{MaxBytes: -1})),
		"ReadPotential":   second(snapshot.ReadPotential(nil)),
		"FitPicture":      second(snapshot.FitPicture(nil, 8, 0)),
		"FitPicture to 0": second(snapshot.FitPicture(picture.Bytes(), 0, 0)),
		"Load":            second(snapshot.Load("", snapshot.Options{})),
		"Save":            snapshot.Save("", state),
		"Write":           snapshot.Write(nil, snapshot.CSV, state),
		"Write no format": snapshot.Write(io.Discard, "", state),
		"WriteAtomically": snapshot.WriteAtomically(filepath.Join(t.TempDir(), "file"), nil),
	} {
		if err == nil {
			t.Errorf("%s gives no error", name)
		}
	}
	if distribution.Index(state.Lattice) != -1 {
		t.Error("the zero Distribution holds a state")
	}
}
