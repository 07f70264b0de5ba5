package snapshot

import (
	"archive/zip"
	"bytes"
	"encoding/json"
	"io/fs"
	"math"
	"os"
	"reflect"
	"slices"
	"testing"

	"github.com/nanopattern/nanopattern/sim"
)

// The release wrote each state in testdata/release, with its lattice and summary, by
//
//	nanopattern run … --out NAME.npz --out NAME.csv --json > NAME.json
//
// Never make these files again with a later version.
func TestTheReleasesStatesOpenWhole(t *testing.T) {
	longRange := []string{"morse-exp", "long-table"}
	for _, name := range append([]string{"two-level", "cgmc", "multilevel", "custom-table", "ring-flips"}, longRange...) {
		t.Run(name, func(t *testing.T) {
			read := func(extension string) []byte {
				data, err := os.ReadFile("testdata/release/" + name + extension)
				if err != nil {
					t.Fatal(err)
				}
				return data
			}
			var summary struct {
				Params map[string]any
				Steps  int64
				Final  struct {
					Energy   float64 `json:"energy_per_site"`
					Coverage float64
				}
			}
			if err := json.Unmarshal(read(".json"), &summary); err != nil || len(summary.Params) == 0 {
				t.Fatalf("the summary has %d parameters, error %v", len(summary.Params), err)
			}
			file, err := Read(read(".npz"), Options{})
			if err != nil || file.State == nil {
				t.Fatalf("read the state %v, error %v", file.State, err)
			}
			run, err := sim.Restore(*file.State)
			if err != nil {
				t.Fatal(err)
			}

			var params map[string]any
			if text, err := json.Marshal(run.Params().Resolved()); err != nil || json.Unmarshal(text, &params) != nil {
				t.Fatalf("the parameters are not JSON: %v", err)
			}
			for key, want := range summary.Params {
				if !reflect.DeepEqual(params[key], want) {
					t.Errorf("%s is %v, want %v", key, params[key], want)
				}
			}
			if lattice, err := Read(read(".csv"), Options{}); err != nil || !reflect.DeepEqual(file.Lattice, lattice.Lattice) {
				t.Errorf("the lattice is not that of the CSV file; error %v", err)
			}
			// An equal energy shows that the parameters still mean the same model.
			tolerance := 1e-9
			if slices.Contains(longRange, name) {
				// Their couplings are rounded more coarsely than the release's, within the bound of docs/method.md.
				_, peak := run.Params().Coupling().Peak()
				tolerance = 1e-3 * peak * run.Coverage() / 2
			}
			if want := summary.Final; run.Steps() != summary.Steps || run.Coverage() != want.Coverage ||
				math.Abs(run.Energy()-want.Energy) > tolerance {
				t.Errorf("steps %d, coverage %v and energy %v; want %d and %+v", run.Steps(), run.Coverage(), run.Energy(), summary.Steps, want)
			}

			saved := encode(t, NPZ, run.State())
			for _, array := range []string{"eta", "steps", "random"} {
				if !bytes.Equal(arrayFile(t, saved, array), arrayFile(t, read(".npz"), array)) {
					t.Errorf("%s changes when the state is saved again", array)
				}
			}
		})
	}
}

// arrayFile returns one .npy file of an .npz archive.
func arrayFile(t *testing.T, npz []byte, name string) []byte {
	t.Helper()
	archive, err := zip.NewReader(bytes.NewReader(npz), int64(len(npz)))
	if err != nil {
		t.Fatal(err)
	}
	data, err := fs.ReadFile(archive, name+".npy")
	if err != nil {
		t.Fatal(err)
	}
	return data
}
