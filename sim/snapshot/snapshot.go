// Package snapshot reads and writes lattices and whole states as .npz, .npy, .csv and .png files,
// and reads potentials from CSV. The readers take untrusted data, and their errors are written
// for the person who made the file.
package snapshot

import (
	"bytes"
	"cmp"
	"errors"
	"fmt"
	"io"
	"os"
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

const defaultMaxBytes = 1 << 30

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
		return writeNPZ(w, state)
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

// File is what a file held.
type File struct {
	Lattice sim.Lattice
	// State is nil unless the file was a whole state.
	State *sim.State
	// Note tells of a choice made in reading that the user should hear of, if there was one.
	Note string
}

// Options guide reading. The zero value suits files that the user trusts.
type Options struct {
	// MaxBytes limits the size of the contents once decompressed. Zero means 1 GiB.
	MaxBytes int64
	// Size is the number of sites across a picture that may be scaled up. Zero detects it.
	Size int
}

// Read reads a state or a lattice, whose format it tells from the contents.
func Read(data []byte, options Options) (File, error) {
	options.MaxBytes = cmp.Or(options.MaxBytes, defaultMaxBytes)
	var (
		file File
		err  error
	)
	switch {
	case len(data) == 0:
		err = errors.New("the file is empty")
	case int64(len(data)) > options.MaxBytes:
		err = errTooLarge(options.MaxBytes)
	case bytes.HasPrefix(data, []byte(zipMagic)):
		file, err = readNPZ(data, options.MaxBytes)
	case bytes.HasPrefix(data, []byte(npyMagic)):
		file.Lattice, err = readNPY(data)
	case IsPicture(data):
		file, err = readPicture(data, options)
	default:
		file.Lattice, err = readCSV(data)
	}
	if err == nil {
		err = file.Lattice.Validate()
	}
	if err != nil {
		return File{}, err
	}
	return file, nil
}

// Load reads the file at path, and names it in any error.
func Load(path string, options Options) (File, error) {
	data, err := os.ReadFile(path)
	if err != nil {
		return File{}, err
	}
	file, err := Read(data, options)
	if err != nil {
		return File{}, fmt.Errorf("%s: %w", path, err)
	}
	return file, nil
}

func errTooLarge(maxBytes int64) error {
	return fmt.Errorf("the file is too large: once unpacked it is over the limit of %d bytes", maxBytes)
}
