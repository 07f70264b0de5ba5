// Package snapshot reads and writes lattices and whole states as .npz, .npy, .csv and .png files,
// and reads potentials from CSV. The readers take untrusted data, and their errors are written
// for the person who made the file.
package snapshot

import (
	"errors"
	"fmt"
	"io"
	"path/filepath"
	"strings"

	"github.com/nanopattern/nanopattern/sim"
)

// Format is a kind of file, named by its extension.
type Format string

// NPZ holds a whole state. The other formats hold the lattice alone.
const (
	NPZ Format = ".npz"
	NPY Format = ".npy"
	CSV Format = ".csv"
	PNG Format = ".png"
)

// FormatOf returns the format that a file name's extension stands for.
func FormatOf(name string) (Format, error) {
	switch format := Format(strings.ToLower(filepath.Ext(name))); format {
	case NPZ, NPY, CSV, PNG:
		return format, nil
	default:
		return "", fmt.Errorf("%s: the name must end in .npz (the whole state), .npy, .csv or .png", name)
	}
}

// Write writes the state, or as much of it as the format holds.
func Write(w io.Writer, format Format, state sim.State) error {
	if w == nil {
		return errors.New("the writer is nil")
	}
	if err := state.Lattice.Validate(); err != nil {
		return err
	}
	switch format {
	case NPZ:
		return writeNPZ(w, state, "")
	case NPY:
		return writeSigma(w, state.Lattice)
	case CSV:
		return writeCSV(w, state.Lattice)
	case PNG:
		return writePNG(w, state.Lattice)
	default:
		return fmt.Errorf("unknown format %q", format)
	}
}

// Save writes a file atomically, in the format of its extension.
func Save(path string, state sim.State) error {
	format, err := FormatOf(path)
	if err != nil {
		return err
	}
	return WriteAtomically(path, func(w io.Writer) error { return Write(w, format, state) })
}

// SaveCheckpoint writes an .npz state atomically, with text that tells its program how to go on.
// The file is a state like any other, with one more array.
func SaveCheckpoint(path string, state sim.State, progress string) error {
	if err := state.Lattice.Validate(); err != nil {
		return err
	}
	return WriteAtomically(path, func(w io.Writer) error { return writeNPZ(w, state, progress) })
}
