// Package frames saves the lattices of a run, one after another, as a NumPy stack or an animated GIF.
//
// A file may be far larger than memory, so it grows in place. It can be opened after every frame.
package frames

import (
	"bytes"
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"github.com/nanopattern/nanopattern/sim"
)

// A format lays a file out as a header of fixed length, the frames, and a trailer.
type format interface {
	// header is that of a file whose frames take so many bytes.
	header(frameBytes int64) []byte
	frame(lattice sim.Lattice) ([]byte, error)
	trailer() []byte
}

// File is a file of frames that is being written.
type File struct {
	file   *os.File
	format format
	start  int64 // of the first frame
	bytes  int64 // of all the frames
}

// Check reports whether frames of so many dimensions can be saved under a name.
func Check(path string, dim int) error {
	_, err := formatOf(path, sim.Lattice{Dim: dim})
	return err
}

func formatOf(path string, shape sim.Lattice) (format, error) {
	if info, err := os.Stat(path); err == nil && !info.Mode().IsRegular() {
		return nil, fmt.Errorf("%s is not an ordinary file", path)
	}
	switch extension := strings.ToLower(filepath.Ext(path)); {
	case extension == ".npy":
		return stack{shape.Dim, shape.Size}, nil
	case extension != ".gif":
		return nil, fmt.Errorf("%s: the name must end in .npy or .gif", path)
	case shape.Dim == 1:
		return nil, fmt.Errorf("%s would be one pixel high, since the lattice is a ring: save an .npy, which has a row for each frame", path)
	}
	return animation{shape.Size}, nil
}

func open(path string, shape sim.Lattice, flags int) (*File, error) {
	format, err := formatOf(path, shape)
	if err != nil {
		return nil, err
	}
	file, err := os.OpenFile(path, os.O_RDWR|flags, 0o666)
	if err != nil {
		return nil, err
	}
	return &File{file: file, format: format, start: int64(len(format.header(0)))}, nil
}

// Create starts a file, in place of any that is there, with its first frame.
func Create(path string, first sim.Lattice) (*File, error) {
	f, err := open(path, first, os.O_CREATE|os.O_TRUNC)
	if err != nil {
		return nil, err
	}
	return f.orClose(f.Add(first))
}

// Continue is for a run that goes on from a saved lattice. It adds to a file that ends with that
// lattice, replaces one that starts with it, and leaves any other alone.
func Continue(path string, lattice sim.Lattice) (*File, error) {
	info, err := os.Stat(path)
	if err != nil || info.Size() == 0 {
		return Create(path, lattice)
	}
	f, err := open(path, lattice, 0)
	if err != nil {
		return nil, err
	}
	frame, err := f.format.frame(lattice)
	if err != nil {
		return f.orClose(err)
	}
	end := info.Size() - int64(len(f.format.trailer()))
	switch {
	case f.holds(0, f.format.header(end-f.start)) && f.holds(end-int64(len(frame)), frame):
		f.bytes = end - f.start
		return f, nil
	case f.holds(f.start, frame):
		return f.orClose(f.cut(int64(len(frame))))
	}
	return f.orClose(fmt.Errorf("%s does not end with the lattice that this run starts from, so its frames would be lost: "+
		"choose another name, or delete it", path))
}

// Resume opens a file as it was when [File.Sync] returned frameBytes, and drops the later frames.
func Resume(path string, shape sim.Lattice, frameBytes int64) (*File, error) {
	f, err := open(path, shape, 0)
	if err != nil {
		return nil, err
	}
	if info, err := f.file.Stat(); err != nil || info.Size()-f.start < frameBytes {
		return f.orClose(fmt.Errorf("%s has fewer frames than the run had saved", path))
	}
	return f.orClose(f.cut(frameBytes))
}

func (f *File) orClose(err error) (*File, error) {
	if err != nil {
		return nil, errors.Join(err, f.file.Close())
	}
	return f, nil
}

func (f *File) holds(offset int64, want []byte) bool {
	got := make([]byte, len(want))
	_, err := f.file.ReadAt(got, offset)
	return err == nil && bytes.Equal(got, want)
}

// Add appends a frame. If that fails, the file keeps the earlier ones.
func (f *File) Add(lattice sim.Lattice) error {
	frame, err := f.format.frame(lattice)
	if err != nil {
		return err
	}
	if _, err := f.file.WriteAt(slices.Concat(frame, f.format.trailer()), f.start+f.bytes); err != nil {
		return errors.Join(err, f.cut(f.bytes))
	}
	f.bytes += int64(len(frame))
	_, err = f.file.WriteAt(f.format.header(f.bytes), 0)
	return err
}

// cut ends the file after so many bytes of frames.
func (f *File) cut(frameBytes int64) error {
	f.bytes = frameBytes
	_, errHeader := f.file.WriteAt(f.format.header(f.bytes), 0)
	errCut := f.file.Truncate(f.start + f.bytes)
	_, errTrailer := f.file.WriteAt(f.format.trailer(), f.start+f.bytes)
	return errors.Join(errHeader, errCut, errTrailer)
}

// Sync puts the frames on the disk, and returns their length for [Resume].
func (f *File) Sync() (frameBytes int64, err error) { return f.bytes, f.file.Sync() }

// Close ends the writing.
func (f *File) Close() error { return errors.Join(f.file.Sync(), f.file.Close()) }
