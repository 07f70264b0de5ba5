package snapshot

import (
	"bytes"
	"os"
	"path/filepath"
	"reflect"
	"strings"
	"testing"

	"github.com/nanopattern/nanopattern/sim"
	"github.com/nanopattern/nanopattern/sim/internal/simtest"
)

// glyph is the lattice in every file of testdata. It has no symmetry, so a flip, a transposition
// or a swap of black and white shows.
const glyph = "11100000 10010001 11100010 10000100 10001001 00010011 00100110 01000000"

func latticeOf(text string) sim.Lattice {
	rows := strings.Fields(text)
	lattice := sim.Lattice{Dim: min(len(rows), 2), Size: len(rows[0])}
	for _, digit := range []byte(strings.Join(rows, "")) {
		lattice.Sites = append(lattice.Sites, digit-'0')
	}
	return lattice
}

func stateOf(lattice sim.Lattice) sim.State {
	params := sim.Default()
	params.Dim, params.Size, params.Coverage = lattice.Dim, lattice.Size, lattice.Coverage()
	return sim.State{Params: params, Lattice: lattice}
}

func encode(t testing.TB, format Format, state sim.State) []byte {
	t.Helper()
	var file bytes.Buffer
	if err := Write(&file, format, state); err != nil {
		t.Fatal(err)
	}
	return file.Bytes()
}

func expectLattice(t *testing.T, data []byte, options Options, want sim.Lattice) {
	t.Helper()
	if file, err := Read(data, options); err != nil || !reflect.DeepEqual(file.Lattice, want) {
		t.Errorf("read %v, error %v; want %v", file.Lattice, err, want)
	}
}

func expectError(t *testing.T, err error, cause string) {
	t.Helper()
	if err == nil || !strings.Contains(err.Error(), cause) {
		t.Errorf("error %v; want one that says %q", err, cause)
	}
}

// fixtures returns the files that NumPy and Pillow wrote, by name.
func fixtures(t testing.TB) map[string][]byte {
	t.Helper()
	paths, err := filepath.Glob("testdata/lattices/*")
	if err != nil || len(paths) == 0 {
		t.Fatal("no fixtures:", err)
	}
	files := map[string][]byte{}
	for _, path := range paths {
		if files[filepath.Base(path)], err = os.ReadFile(path); err != nil {
			t.Fatal(err)
		}
	}
	return files
}

func TestReadsWhatNumPyAndPillowWrite(t *testing.T) {
	for name, data := range fixtures(t) {
		t.Run(name, func(t *testing.T) { expectLattice(t, data, Options{}, latticeOf(glyph)) })
	}
}

func TestEveryFormatReadsBack(t *testing.T) {
	lattices := map[string]sim.Lattice{
		"ring": latticeOf("0110100"),
	}
	// Whole cells of 2×2, as in a cold coarse run, look like a picture scaled up.
	var doubled []string
	for row := range strings.FieldsSeq(strings.NewReplacer("0", "00", "1", "11").Replace(glyph)) {
		doubled = append(doubled, row, row)
	}
	lattices["blocks"] = latticeOf(strings.Join(doubled, " "))
	for _, settings := range []string{"size=4", "size=33", "size=16 coverage=0", "size=16 coverage=1", "dim=1 size=100"} {
		lattices[settings] = simtest.Run(t, settings).Lattice()
	}
	for name, lattice := range lattices {
		for _, format := range []Format{NPZ, NPY, CSV, PNG} {
			t.Run(name+string(format), func(t *testing.T) {
				expectLattice(t, encode(t, format, stateOf(lattice)), Options{}, lattice)
			})
		}
	}
}

func TestTruncatedBinaryFilesAreRefused(t *testing.T) {
	for _, format := range []Format{NPZ, NPY, PNG} {
		data := encode(t, format, stateOf(latticeOf(glyph)))
		for length := range data {
			if _, err := Read(data[:length], Options{}); err == nil {
				t.Errorf("%s cut to %d of %d bytes was read", format, length, len(data))
			}
		}
	}
}

func TestMaxBytesCountsWhatIsUnpacked(t *testing.T) {
	state := stateOf(sim.Lattice{Dim: 2, Size: 512, Sites: make([]uint8, 512*512)})
	for _, format := range []Format{NPZ, NPY, CSV, PNG} {
		data := encode(t, format, state)
		_, err := Read(data, Options{MaxBytes: 100_000})
		expectError(t, err, "limit of 100000 bytes")
		expectLattice(t, data, Options{MaxBytes: 600_000}, state.Lattice)
	}
}

func TestFormatOf(t *testing.T) {
	if format, err := FormatOf("a.b/STATE.NPZ"); format != NPZ || err != nil {
		t.Errorf("got %q, %v", format, err)
	}
	_, err := FormatOf("picture.jpg")
	expectError(t, err, "picture.jpg: the name must end in .npz")
}

func FuzzRead(f *testing.F) {
	for _, data := range fixtures(f) {
		f.Add(data)
	}
	for _, format := range []Format{NPZ, NPY, CSV, PNG} {
		f.Add(encode(f, format, simtest.Run(f, "size=4").State()))
	}
	f.Add([]byte("\"\",a,b,c,d\r\n0,1,0,1,1\r\n1,0,0,1,1\r\n2,1,0,1,0\r\n3,1,1,1,1\r\n"))
	f.Fuzz(func(t *testing.T, data []byte) {
		const limit = 1 << 18
		if lattice, err := FitPicture(data, 8, limit); err == nil && lattice.Validate() != nil {
			t.Errorf("fitted an invalid lattice %v", lattice)
		}
		if file, err := Read(data, Options{MaxBytes: limit, Fit: true, Size: 8}); err == nil && file.Lattice.Size != 8 {
			t.Errorf("fitted to size %d", file.Lattice.Size)
		}
		if file, err := Read(data, Options{MaxBytes: limit}); err == nil {
			expectLattice(t, encode(t, NPZ, stateOf(file.Lattice)), Options{}, file.Lattice)
		}
	})
}
