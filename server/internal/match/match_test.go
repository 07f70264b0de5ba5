package match

import (
	"bytes"
	"context"
	"errors"
	"fmt"
	"image"
	"image/png"
	"math"
	"math/rand/v2"
	"strings"
	"testing"

	"github.com/nanopattern/nanopattern/sim"
	"github.com/nanopattern/nanopattern/sim/measure"
	"github.com/nanopattern/nanopattern/sim/snapshot"
	"github.com/nanopattern/nanopattern/sim/study"
)

// finished makes a run as long as a trial, with a seed of its own.
func finished(t *testing.T, values map[string]string, seed string) *sim.Run {
	t.Helper()
	values["seed"] = seed
	p, err := sim.Parse(values)
	if err != nil {
		t.Fatal(err)
	}
	run, err := sim.New(p)
	if err != nil {
		t.Fatal(err)
	}
	run.Advance(Sweeps * int64(p.Sites()))
	return run
}

// photographed shows a lattice at two pixels a site, above a black data bar. It is blurred over 7 pixels,
// its light falls by a third towards one corner, and its noise is a quarter of its contrast.
func photographed(t *testing.T, lattice sim.Lattice) []byte {
	t.Helper()
	const reach = 3
	side, random := 2*lattice.Size, rand.New(rand.NewPCG(1, 2))
	picture := image.NewGray(image.Rect(0, 0, side, side+side/8))
	for i := range side * side {
		x, y, occupied := i%side, i/side, 0.0
		for j := range (2*reach + 1) * (2*reach + 1) {
			u, v := (x+j%(2*reach+1)-reach+side)%side, (y+j/(2*reach+1)-reach+side)%side
			occupied += float64(lattice.Sites[v/2*lattice.Size+u/2]) / ((2*reach + 1) * (2*reach + 1))
		}
		light := 1 - float64(x*x+y*y)/float64(6*side*side)
		picture.Pix[i] = uint8(light*(170-60*occupied) + 15*random.NormFloat64())
	}
	var file bytes.Buffer
	if err := png.Encode(&file, picture); err != nil {
		t.Fatal(err)
	}
	return file.Bytes()
}

func found(t *testing.T, lattice sim.Lattice) (*Search, Trial) {
	t.Helper()
	search, err := NewSearch(lattice, 2)
	if err != nil {
		t.Fatal(err)
	}
	best, err := search.Run(t.Context(), study.Pool{}, func(Trial, int) {})
	if err != nil {
		t.Fatal(err)
	}
	return search, best
}

// The model is run again with a seed that the search never saw.
func TestPicturesOfKnownRunsAreMatched(t *testing.T) {
	for _, values := range []map[string]string{
		{"preset": "stripes"},
		{"preset": "discs"},
		{"preset": "inverted-discs"},
		{"preset": "separated", "size": "128"},
		{"ra": "3", "rr": "7", "chi": "0.15", "beta": "0.6"},
		{"potential": "morse-exp", "ra": "3", "rr": "6", "chi": "0.3", "beta": "1.2", "coverage": "0.2", "size": "192"},
		{"preset": "inverted-discs", "dynamics": "global", "method": "mh"},
	} {
		t.Run(fmt.Sprint(values), func(t *testing.T) {
			t.Parallel()
			known := finished(t, values, "1")
			file, err := snapshot.Read(photographed(t, known.Lattice()), snapshot.Options{Fit: true, Size: known.Params().Size})
			if err != nil {
				t.Fatal(err)
			}
			search, best := found(t, file.Lattice)
			want, got := measure.AnalyseRun(known), measure.AnalyseRun(finished(t, best.Values, "3"))
			t.Logf("%s at %.1f sites; the model %v has %s at %.1f", want.Pattern, *want.Wavelength, best.Values, got.Pattern, *got.Wavelength)
			if got.Pattern != want.Pattern || want.Pattern != measure.Separated && math.Abs(*got.Wavelength / *want.Wavelength - 1) > 0.1 {
				t.Errorf("it is no match; the notes are %q", file.Note)
			}
			if verdict := search.Verdict(best); !strings.Contains(verdict, "not the only one") {
				t.Errorf("the verdict is %q", verdict)
			}
		})
	}
}

func drawn(occupied func(x, y float64) bool) sim.Lattice {
	lattice := sim.Lattice{Dim: 2, Size: 128, Sites: make([]uint8, 128*128)}
	for i := range lattice.Sites {
		if occupied(float64(i%128), float64(i/128)) {
			lattice.Sites[i] = 1
		}
	}
	return lattice
}

func TestPatternsThatTheModelHasAtAnotherCoverage(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 2))
	for want, lattice := range map[measure.Pattern]sim.Lattice{
		measure.Stripes: drawn(func(x, _ float64) bool { return math.Mod(x, 128.0/6) < 6 }),
		measure.DiscPattern: drawn(func(x, y float64) bool {
			return math.Hypot(math.Remainder(x, 128.0/6), math.Remainder(y, 128.0/6)) < 8
		}),
		measure.Disordered: drawn(func(_, _ float64) bool { return random.Float64() < 0.3 }),
	} {
		if search, best := found(t, lattice); best.Analysis.Pattern != want || !search.Fits(best) {
			t.Errorf("%s at coverage %.2f gave %v: %s", want, lattice.Coverage(), best.Values, search.Verdict(best))
		}
	}
}

func TestAMissIsSaidToBeOne(t *testing.T) {
	search, err := NewSearch(drawn(func(x, _ float64) bool { return math.Mod(x, 32) < 16 }), 1)
	if err != nil {
		t.Fatal(err)
	}
	for _, a := range []measure.Analysis{
		{Pattern: measure.Mixed, Wavelength: new(32.0)}, {Pattern: measure.Stripes, Wavelength: new(36.0)}, {Pattern: measure.Stripes},
	} {
		if trial := (Trial{Analysis: a}); search.Fits(trial) || !strings.HasPrefix(search.Verdict(trial), "No match") {
			t.Errorf("%v is said to fit: %s", a, search.Verdict(trial))
		}
	}
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	if _, err := search.Run(ctx, study.Pool{}, nil); !errors.Is(err, context.Canceled) {
		t.Errorf("a cancelled search gave %v", err)
	}
	for _, lattice := range []sim.Lattice{drawn(func(_, _ float64) bool { return true }), {Dim: 1, Size: 4, Sites: []uint8{0, 1, 0, 1}}} {
		if _, err := NewSearch(lattice, 1); err == nil || !strings.Contains(err.Error(), "no pattern") {
			t.Errorf("a lattice with no pattern gave %v", err)
		}
	}
}
