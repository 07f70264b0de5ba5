package snapshot

import (
	"archive/zip"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"maps"
	"math"
	"slices"
	"strings"

	"github.com/nanopattern/nanopattern/sim"
)

const (
	zipMagic     = "PK\x03\x04"
	zipEncrypted = 1 // a bit of a member's flags
	stateVersion = 1
	maxTextBytes = 16 << 20          // far more than the longest table takes
	maxSteps     = math.MaxInt64 / 2 // as many as sim.Restore takes
)

// member is an array to be written.
type member struct {
	name, descr string
	shape       []int
	data        any
}

func writeNPZ(w io.Writer, state sim.State, progress string) error {
	if err := checkState(state); err != nil {
		return err
	}
	params, err := json.Marshal(state.Params)
	if err != nil {
		return err
	}
	lattice, q := state.Lattice, state.Params.Resolved().Q
	square := func(side int) []int { return slices.Repeat([]int{side}, lattice.Dim) }
	text := func(name string, letters []rune) member {
		return member{name, fmt.Sprintf("<U%d", len(letters)), nil, letters}
	}
	members := []member{
		{"version", "<i8", nil, int64(stateVersion)},
		text("params", []rune(string(params))),
		{"steps", "<i8", nil, state.Steps},
		{"random", "<u8", nil, state.Random},
		{"sigma", "|u1", square(lattice.Size), lattice.Sites},
		{"eta", "<i4", square(lattice.Size / q), lattice.Counts(q)},
	}
	if progress != "" {
		members = append(members, text("progress", []rune(progress)))
	}
	archive := zip.NewWriter(w)
	for _, member := range members {
		file, err := archive.Create(member.name + ".npy")
		if err != nil {
			return err
		}
		if err := writeArray(file, member.descr, member.shape, member.data); err != nil {
			return err
		}
	}
	return archive.Close()
}

// npz unpacks the arrays of an archive on demand, within one budget for them all.
type npz struct {
	members          map[string]*zip.File
	budget, maxBytes int64
}

func readNPZ(source *io.SectionReader, maxBytes int64) (File, error) {
	reader, err := zip.NewReader(source, source.Size())
	if err != nil {
		return File{}, errors.New("the .npz archive is damaged or cut short")
	}
	archive := npz{members: map[string]*zip.File{}, budget: maxBytes, maxBytes: maxBytes}
	for _, member := range reader.File {
		if name, ok := strings.CutSuffix(member.Name, ".npy"); ok {
			archive.members[name] = member
		}
	}
	if len(archive.members) == 0 {
		return File{}, foreignArchive(reader)
	}
	if archive.members["version"] == nil && archive.members["random"] == nil || len(archive.members) == 1 {
		lattice, err := archive.lattice()
		return File{Lattice: lattice}, err
	}
	state, err := archive.state()
	file := File{Lattice: state.Lattice, State: &state}
	if err == nil && archive.members["progress"] != nil {
		file.Progress, _ = archive.text("progress") // the state is whole without it
	}
	return file, err
}

// read opens an array. It calls check on the header, then counts the size, and only then calls use.
func (z *npz) read(name string, check, use func(array) error) error {
	member := z.members[name]
	if member == nil {
		return fmt.Errorf("the state has no array %q", name)
	}
	reader, err := member.Open()
	if errors.Is(err, zip.ErrAlgorithm) || member.Flags&zipEncrypted != 0 {
		return errors.New("the zip archive is encrypted, or packed by a method that NumPy does not use: unpack it, and open the .npy inside")
	}
	if err != nil {
		return fmt.Errorf("the array %.40q is damaged: %w", name, err)
	}
	defer reader.Close()
	// archive/zip refuses to unpack more than a member declares.
	size := int64(min(member.UncompressedSize64, math.MaxInt64))
	a, err := openArray(reader, size)
	if err != nil {
		return fmt.Errorf("in %.40q: %w", name, err)
	}
	if err := check(a); err != nil {
		return err
	}
	if size > z.budget {
		return errTooLarge(z.maxBytes)
	}
	z.budget -= size
	return use(a)
}

// lattice reads the array named sigma, or the only one there is.
func (z *npz) lattice() (lattice sim.Lattice, err error) {
	name, names := "sigma", slices.Sorted(maps.Keys(z.members))
	switch {
	case len(names) == 1:
		name = names[0]
	case z.members[name] == nil:
		return sim.Lattice{}, fmt.Errorf("the lattice must be the array named sigma, but the arrays are %.100q", strings.Join(names, ", "))
	}
	err = z.read(name, func(a array) error {
		_, _, err := a.grid()
		return err
	}, func(a array) (err error) {
		lattice, err = a.lattice()
		return err
	})
	return lattice, err
}

func (z *npz) count(name string) (count uint64, err error) {
	notCount := fmt.Errorf("%q must be one whole number, 0 or more", name)
	err = z.read(name, func(a array) error {
		if a.kind != 'i' && a.kind != 'u' || a.bytes != int64(a.width) {
			return notCount
		}
		return nil
	}, func(a array) error {
		return a.each(func(element []byte) error {
			if count = a.bits(element); a.number(element) < 0 {
				return notCount
			}
			return nil
		})
	})
	return count, err
}

func (z *npz) text(name string) (text string, err error) {
	err = z.read(name, func(a array) error {
		if a.kind != 'U' || a.bytes > maxTextBytes {
			return fmt.Errorf("%q must be JSON text, of at most %d bytes", name, maxTextBytes)
		}
		return nil
	}, func(a array) (err error) {
		text, err = a.text()
		return err
	})
	return text, err
}

func (z *npz) params() (sim.Params, error) {
	text, err := z.text("params")
	if err != nil {
		return sim.Params{}, err
	}
	params := sim.Default()
	decoder := json.NewDecoder(strings.NewReader(text))
	decoder.DisallowUnknownFields()
	if err := decoder.Decode(&params); err != nil {
		return sim.Params{}, fmt.Errorf("the saved parameters cannot be read: %w", err)
	}
	return params, nil
}

func (z *npz) state() (state sim.State, err error) {
	version, err := z.count("version")
	if err != nil {
		return state, err
	}
	if version != stateVersion {
		return state, fmt.Errorf("the state has format version %d, but this nanopattern reads version %d", version, stateVersion)
	}
	steps, err := z.count("steps")
	if err != nil {
		return state, err
	}
	if steps > maxSteps {
		return state, fmt.Errorf("the step count %d is too large to go on from", steps)
	}
	state.Steps = int64(steps)
	if state.Random, err = z.count("random"); err != nil {
		return state, err
	}
	if state.Params, err = z.params(); err != nil {
		return state, err
	}
	if state.Lattice, err = z.lattice(); err != nil {
		return state, err
	}
	return state, checkState(state)
}

func checkState(state sim.State) error {
	if err := state.Params.Validate(); err != nil {
		return fmt.Errorf("in the state's parameters: %w", err)
	}
	if state.Steps < 0 || state.Steps > maxSteps {
		return fmt.Errorf("the step count must be from 0 to %d, not %d", int64(maxSteps), state.Steps)
	}
	if params, lattice := state.Params, state.Lattice; params.Size != lattice.Size || params.Dim != lattice.Dim {
		return fmt.Errorf("sigma has size %d and dim %d, but the state's parameters say %d and %d",
			lattice.Size, lattice.Dim, params.Size, params.Dim)
	}
	return nil
}
