package snapshot

import (
	"archive/zip"
	"bytes"
	"fmt"
	"maps"
	"math"
	"path/filepath"
	"reflect"
	"slices"
	"testing"

	"codeberg.org/sbinet/npyio/npy"

	"github.com/nanopattern/nanopattern/sim"
	"github.com/nanopattern/nanopattern/sim/internal/simtest"
	"github.com/nanopattern/nanopattern/sim/potential"
)

func TestSavingAndLoadingChangesNoRun(t *testing.T) {
	const steps = 3001
	methods := []string{"method=mh", "method=cgmc", "method=two-level correction-cutoff=2", "energy=direct"}
	for _, strategy := range []string{"corrections", "splitting", "approximate"} {
		methods = append(methods, "method=two-level strategy="+strategy, "method=multilevel levels=4,2 strategy="+strategy)
	}
	models := []string{
		"dynamics=hop", "dynamics=cell coverage=0.3", "dynamics=global potential=custom table=1:0.7,3:-0.1",
		"dynamics=flip potential=ising-cw k=1 field=2.5", "dynamics=flip potential=kac dim=1 field=0.5",
	}
	path := filepath.Join(t.TempDir(), "state.npz")
	for _, method := range methods {
		for _, model := range models {
			settings := "size=16 q=4 ra=1.5 rr=3 " + method + " " + model
			straight, first := simtest.Run(t, settings), simtest.Run(t, settings)
			straight.Advance(2 * steps)
			first.Advance(steps)
			if err := Save(path, first.State()); err != nil {
				t.Fatal(err)
			}
			file, err := Load(path, Options{})
			if err != nil {
				t.Fatal(err)
			}
			second, err := sim.Restore(*file.State)
			if err != nil {
				t.Fatal(err)
			}
			second.Advance(steps)
			if !reflect.DeepEqual(second.State(), straight.State()) {
				t.Errorf("%s: the resumed run differs from the straight one", settings)
			}
			if slices.Equal(second.Lattice().Sites, file.Lattice.Sites) {
				t.Errorf("%s: nothing moved, so the case shows nothing", settings)
			}
		}
	}
}

func TestReadsVersion1(t *testing.T) {
	want := stateOf(latticeOf(glyph))
	want.Steps, want.Random = 5_000_000_000, math.MaxUint64-6
	p := &want.Params
	p.Beta, p.Seed, p.Method, p.Q, p.Levels = 0.6, 7, sim.Multilevel, 4, []int{4, 2}
	p.Potential, p.Table = sim.Custom, []potential.Point{{R: 1, J: 0.5}, {R: 3, J: -0.1}}
	file, err := Load("testdata/state-v1.npz", Options{})
	if err != nil || !reflect.DeepEqual(file.State, &want) {
		t.Errorf("read %+v, error %v; want %+v", file.State, err, want)
	}
}

func TestAnotherReaderOpensOurArrays(t *testing.T) {
	state := stateOf(latticeOf(glyph))
	state.Params.Q, state.Steps, state.Random = 4, 12, math.MaxUint64
	data := encode(t, NPZ, state)
	archive, err := zip.NewReader(bytes.NewReader(data), int64(len(data)))
	if err != nil {
		t.Fatal(err)
	}
	for name, want := range map[string]struct {
		shape []int
		data  any
	}{
		"sigma":   {[]int{8, 8}, state.Lattice.Sites},
		"eta":     {[]int{2, 2}, []int32{9, 3, 4, 6}},
		"steps":   {nil, int64(12)},
		"random":  {nil, uint64(math.MaxUint64)},
		"version": {nil, int64(1)},
	} {
		member, err := archive.Open(name + ".npy")
		if err != nil {
			t.Fatal(err)
		}
		var unpacked bytes.Buffer
		if _, err := unpacked.ReadFrom(member); err != nil {
			t.Fatal(err)
		}
		reader, err := npy.NewReader(&unpacked)
		if err != nil {
			t.Fatal(err)
		}
		got := reflect.New(reflect.TypeOf(want.data))
		err = reader.Read(got.Interface())
		if shape := reader.Header.Descr.Shape; err != nil || !slices.Equal(shape, want.shape) || !reflect.DeepEqual(got.Elem().Interface(), want.data) {
			t.Errorf("%s: shape %v, data %v, error %v; want %v", name, shape, got.Elem(), err, want)
		}
	}
}

func npyOf(t testing.TB, descr string, data any, shape ...int) []byte {
	t.Helper()
	var file bytes.Buffer
	if err := writeArray(&file, descr, shape, data); err != nil {
		t.Fatal(err)
	}
	return file.Bytes()
}

func textOf(t testing.TB, text string) []byte {
	t.Helper()
	return npyOf(t, fmt.Sprintf("<U%d", len([]rune(text))), []rune(text))
}

// stateWith returns a valid state file with some arrays replaced, or left out where nil.
func stateWith(t testing.TB, changes map[string][]byte) []byte {
	t.Helper()
	members := map[string][]byte{
		"version": npyOf(t, "<i8", int64(1)), "steps": npyOf(t, "<i8", int64(1)), "random": npyOf(t, "<u8", uint64(1)),
		"params": textOf(t, `{"size": 4}`), "sigma": npyOf(t, "|u1", make([]uint8, 16), 4, 4),
	}
	maps.Copy(members, changes)
	var file bytes.Buffer
	archive := zip.NewWriter(&file)
	for name, data := range members {
		if data == nil {
			continue
		}
		member, err := archive.CreateHeader(&zip.FileHeader{Name: name + ".npy"})
		if err == nil {
			_, err = member.Write(data)
		}
		if err != nil {
			t.Fatal(err)
		}
	}
	if err := archive.Close(); err != nil {
		t.Fatal(err)
	}
	return file.Bytes()
}

func TestBadArraysAreExplained(t *testing.T) {
	zeros := make([]uint8, 64)
	for cause, data := range map[string][]byte{
		"at [0, 2]: the value is 0.5":   npyOf(t, "<f4", []float32{0, 1, 0.5, 1}, 4),
		"the value is NaN":              npyOf(t, "<f8", []float64{0, 1, math.NaN(), 1}, 4),
		"the value is 255":              npyOf(t, "|u1", []uint8{0, 255, 0, 255}, 4),
		"both 0 and -1":                 npyOf(t, "|i1", []int8{0, 1, -1, 1}, 4),
		"4 rows of 16":                  npyOf(t, "|u1", zeros, 4, 16),
		"shape is [2 4 8]":              npyOf(t, "|u1", zeros, 2, 4, 8),
		"if they are r and J":           npyOf(t, "|u1", zeros, 32, 2),
		"a stack of 4 lattices":         npyOf(t, "|u1", zeros, 4, 4, 4),
		"size must be":                  npyOf(t, "|u1", zeros[:9], 3, 3),
		"the array is empty":            npyOf(t, "|u1", zeros[:0], 0, 8),
		"cut short":                     npyOf(t, "|u1", zeros, 1<<32, 1<<32),
		"several arrays":                npyOf(t, "|u1", zeros, 4, 4),
		`type is "|O"`:                  npyOf(t, "|O", zeros, 8),
		"holds text":                    textOf(t, "0101"),
		"format version 2":              stateWith(t, map[string][]byte{"version": npyOf(t, "<i8", int64(2))}),
		`no array "random"`:             stateWith(t, map[string][]byte{"random": nil}),
		`"steps" must be one whole`:     stateWith(t, map[string][]byte{"steps": npyOf(t, "<i8", int64(-1))}),
		"too large to go on":            stateWith(t, map[string][]byte{"steps": npyOf(t, "<u8", uint64(1<<63))}),
		"beta must be":                  stateWith(t, map[string][]byte{"params": textOf(t, `{"size": 4, "beta": -1}`)}),
		`unknown field "betta"`:         stateWith(t, map[string][]byte{"params": textOf(t, `{"size": 4, "betta": 1}`)}),
		"parameters say 8":              stateWith(t, map[string][]byte{"params": textOf(t, `{"size": 8}`)}),
		"must be the array named sigma": stateWith(t, map[string][]byte{"version": nil, "random": nil, "sigma": nil}),
	} {
		_, err := Read(data, Options{})
		expectError(t, err, cause)
	}
}

// FuzzState reaches past the archive's checksums, which stop nearly all of FuzzRead's changes.
func FuzzState(f *testing.F) {
	f.Add(`{"size": 4, "method": "multilevel", "levels": [2, 1], "table": [{"r": 1, "j": 2}]}`, npyOf(f, "<i8", int64(3)))
	f.Fuzz(func(t *testing.T, params string, steps []byte) {
		file, err := Read(stateWith(t, map[string][]byte{"params": textOf(t, params), "steps": steps}), Options{})
		if err != nil {
			return
		}
		run, err := sim.Restore(*file.State)
		if err != nil {
			t.Fatal("a state was read that cannot be restored:", err)
		}
		run.Advance(10)
	})
}
