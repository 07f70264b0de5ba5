package job

import (
	"context"
	"errors"
	"fmt"
	"slices"
	"strings"
	"sync"
	"testing"

	"github.com/nanopattern/nanopattern/server/internal/phase"
	"github.com/nanopattern/nanopattern/server/internal/wire"
	"github.com/nanopattern/nanopattern/sim"
	"github.com/nanopattern/nanopattern/sim/measure"
)

// mapHost keeps every partial map, and calls reported after each.
type mapHost struct {
	countingHost
	mu       sync.Mutex
	partials []phaseMap
	reported func()
}

func (h *mapHost) Report(partial any) {
	h.mu.Lock()
	defer h.mu.Unlock()
	h.partials = append(h.partials, partial.(phaseMap))
	if h.reported != nil {
		h.reported()
	}
}

func planPhaseMap(t *testing.T, options string) Plan {
	t.Helper()
	plan, err := defaultKinds()["phase-map"]([]byte(options))
	if err != nil {
		t.Fatal(err)
	}
	return plan
}

func TestPhaseMapFillsWithLabelledRuns(t *testing.T) {
	plan := planPhaseMap(t, `{"values": {"seed": "1"}, "coverages": [0.1, 0.9], "betas": [0.05, 0.6]}`)
	host := &mapHost{}
	result, err := plan.Run(t.Context(), host)
	if err != nil {
		t.Fatal(err)
	}
	thumbnails := result.(phaseMap).Thumbnails
	want := map[[2]float64]measure.Pattern{
		{0.1, 0.05}: measure.Disordered, {0.9, 0.05}: measure.Disordered,
		{0.1, 0.6}: measure.DiscPattern, {0.9, 0.6}: measure.InvertedDiscs,
	}
	if len(thumbnails) != len(want) || len(host.partials) != len(want) {
		t.Fatalf("%d thumbnails and %d reports, want %d of each", len(thumbnails), len(host.partials), len(want))
	}
	for i, made := range thumbnails {
		place := [2]float64{made.Coverage, made.Beta}
		if measure.Pattern(made.Pattern) != want[place] {
			t.Errorf("%v shows %s, want %s", place, made.Pattern, want[place])
		}
		delete(want, place)
		if partial := host.partials[i].Thumbnails; len(partial) != i+1 || !slices.Equal(partial[i].Picture.Bits, made.Picture.Bits) {
			t.Errorf("report %d is not the start of the result", i)
		}
	}
	if steps := float64(4 * phase.Sweeps * 120 * 120); plan.Steps != steps {
		t.Errorf("the plan declares %g steps, want %g", plan.Steps, steps)
	}
}

func TestThumbnailIsARunOfTheSettings(t *testing.T) {
	plan := planPhaseMap(t, `{"values": {"seed": "7", "size": "32", "chi": "0.2", "dynamics": "hop", "method": "cgmc", "q": "4"},
		"coverages": [0.3], "betas": [0.4]}`)
	result, err := plan.Run(t.Context(), &mapHost{})
	if err != nil {
		t.Fatal(err)
	}
	p := sim.Default()
	p.Size, p.Chi, p.Dynamics, p.Method, p.Q = 32, 0.2, sim.Hop, sim.CGMC, 4
	p.Coverage, p.Beta, p.Seed = 0.3, 0.4, sim.ReplicaSeed(7, 0)
	run, err := sim.New(p)
	if err != nil {
		t.Fatal(err)
	}
	run.Advance(phase.Sweeps * 32 * 32)
	if got := result.(phaseMap).Thumbnails[0].Picture; !slices.Equal(got.Bits, wire.NewPicture(run.Lattice()).Bits) {
		t.Error("the thumbnail is not the lattice of that run")
	}
}

func TestPhaseMapStopsWhenCancelled(t *testing.T) {
	axis := "[0.1, 0.2, 0.3, 0.4, 0.5, 0.6, 0.7, 0.8, 0.9]"
	plan := planPhaseMap(t, fmt.Sprintf(`{"values": {"size": "32"}, "coverages": %s, "betas": %s}`, axis, axis))
	ctx, cancel := context.WithCancel(t.Context())
	defer cancel()
	host := &mapHost{reported: cancel}
	if _, err := plan.Run(ctx, host); !errors.Is(err, context.Canceled) || len(host.partials) == 81 {
		t.Errorf("got %v after %d of 81 thumbnails, want a cancellation", err, len(host.partials))
	}
}

func TestPhaseMapNamesWhatItRefuses(t *testing.T) {
	const grid = `"coverages": [0.5], "betas": [0.2]`
	for options, cause := range map[string]string{
		`{"values": {"dim": "1"}, ` + grid + `}`:                             "dim must be 2",
		`{"values": {"dynamics": "flip"}, ` + grid + `}`:                     "dynamics must be",
		`{"values": {"ra": "wide"}, ` + grid + `}`:                           "ra must be",
		`{"colour": "red", ` + grid + `}`:                                    "colour",
		`{"betas": [0.2]}`:                                                   "coverages must list 1 to 12",
		`{"coverages": [1.5], "betas": [0.2]}`:                               "coverage must be",
		`{"coverages": [0.5], "betas": [-1]}`:                                "beta must be",
		`{"coverages": [0.5], "betas": "cold"}`:                              "betas must be a list",
		`{"coverages": [0.5], "betas": [` + strings.Repeat("1,", 12) + `1]}`: "betas must list 1 to 12",
	} {
		if _, err := phaseJob([]byte(options)); err == nil || !strings.Contains(err.Error(), cause) {
			t.Errorf("%s: got %v, want %q", options, err, cause)
		}
	}
}
