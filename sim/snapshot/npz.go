package snapshot

import (
	"archive/zip"
	"bytes"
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
	stateVersion = 1
	maxSteps     = math.MaxInt64 / 2 // as many as sim.Restore takes
)

func writeNPZ(w io.Writer, state sim.State) error {
	if err := checkState(state); err != nil {
		return err
	}
	params, err := json.Marshal(state.Params)
	if err != nil {
		return err
	}
	lattice, q, text := state.Lattice, state.Params.Resolved().Q, []rune(string(params))
	square := func(side int) []int { return slices.Repeat([]int{side}, lattice.Dim) }
	archive := zip.NewWriter(w)
	for _, member := range []struct {
		name, descr string
		shape       []int
		data        any
	}{
		{"version", "<i8", nil, int64(stateVersion)},
		{"params", fmt.Sprintf("<U%d", len(text)), nil, text},
		{"steps", "<i8", nil, state.Steps},
		{"random", "<u8", nil, state.Random},
		{"sigma", "|u1", square(lattice.Size), lattice.Sites},
		{"eta", "<i4", square(lattice.Size / q), lattice.Counts(q)},
	} {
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

func readNPZ(data []byte, maxBytes int64) (File, error) {
	reader, err := zip.NewReader(bytes.NewReader(data), int64(len(data)))
	if err != nil {
		return File{}, errors.New("the .npz archive is damaged or cut short")
	}
	archive := npz{members: map[string]*zip.File{}, budget: maxBytes, maxBytes: maxBytes}
	for _, member := range reader.File {
		if name, ok := strings.CutSuffix(member.Name, ".npy"); ok {
			archive.members[name] = member
		}
	}
	if archive.members["version"] == nil && archive.members["random"] == nil || len(archive.members) == 1 {
		lattice, err := archive.lattice()
		return File{Lattice: lattice}, err
	}
	state, err := archive.state()
	return File{Lattice: state.Lattice, State: &state}, err
}

func (z *npz) array(name string) (array, error) {
	member := z.members[name]
	if member == nil {
		return array{}, fmt.Errorf("the state has no array %q", name)
	}
	// archive/zip refuses to unpack more than a member declares.
	if member.UncompressedSize64 > uint64(z.budget) {
		return array{}, errTooLarge(z.maxBytes)
	}
	z.budget -= int64(member.UncompressedSize64)
	var data []byte
	reader, err := member.Open()
	if err == nil {
		defer reader.Close()
		data, err = io.ReadAll(reader)
	}
	if err != nil {
		return array{}, fmt.Errorf("the array %.40q is damaged: %w", name, err)
	}
	a, err := parseArray(data)
	if err != nil {
		return array{}, fmt.Errorf("in %.40q: %w", name, err)
	}
	return a, nil
}

// lattice reads the array named sigma, or the only one there is.
func (z *npz) lattice() (sim.Lattice, error) {
	name, names := "sigma", slices.Sorted(maps.Keys(z.members))
	switch {
	case len(names) == 0:
		return sim.Lattice{}, errors.New("this zip archive holds no NumPy arrays; if it is a spreadsheet, save it as CSV")
	case len(names) == 1:
		name = names[0]
	case z.members[name] == nil:
		return sim.Lattice{}, fmt.Errorf("the lattice must be the array named sigma, but the arrays are %.100q", strings.Join(names, ", "))
	}
	a, err := z.array(name)
	if err != nil {
		return sim.Lattice{}, err
	}
	return a.lattice()
}

func (z *npz) count(name string) (uint64, error) {
	a, err := z.array(name)
	if err != nil {
		return 0, err
	}
	if a.kind != 'i' && a.kind != 'u' || len(a.data) != a.width || a.number(0) < 0 {
		return 0, fmt.Errorf("%q must be one whole number, 0 or more", name)
	}
	return a.bits(0), nil
}

func (z *npz) params() (sim.Params, error) {
	a, err := z.array("params")
	if err != nil {
		return sim.Params{}, err
	}
	if a.kind != 'U' {
		return sim.Params{}, errors.New(`"params" must be JSON text`)
	}
	params := sim.Default()
	decoder := json.NewDecoder(strings.NewReader(a.text()))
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
