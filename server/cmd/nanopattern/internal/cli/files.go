package cli

import (
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
	"path/filepath"

	"github.com/nanopattern/nanopattern/sim/snapshot"
)

// overrides says how a command overrides a reader's guess, by the option that the note names.
var overrides = map[string]string{
	"size": "; --size chooses another size", "invert": "; --invert swaps them", "threshold": "; --threshold chooses another level",
	"fit": "; --fit leaves it out", "crop": "; --crop X,Y,SIDE chooses another square",
}

// loadFile reads a user's file, and prints a note on each guess that the reading rests on.
func loadFile(log io.Writer, path string, options snapshot.Options) (snapshot.File, error) {
	file, err := snapshot.Load(path, options)
	for _, note := range file.Notes {
		printNotes(log, path+": "+note.Text+overrides[note.Option])
	}
	return file, err
}

// checkWritable fails now if path could not be written later, so that no long run is lost to a
// mistyped folder. It leaves the file as it is.
func checkWritable(path string) error {
	if info, err := os.Stat(path); err == nil {
		if info.IsDir() {
			return fmt.Errorf("cannot write %s: it is a folder", path)
		}
		if !info.Mode().IsRegular() {
			return nil
		}
	} else if !errors.Is(err, fs.ErrNotExist) {
		return fmt.Errorf("cannot write %s: %w", path, pathless(err))
	}
	dir := filepath.Dir(path)
	probe, err := os.CreateTemp(dir, ".nanopattern-*")
	if errors.Is(err, fs.ErrNotExist) {
		return fmt.Errorf("cannot write %s: there is no folder %s", path, dir)
	}
	if err != nil {
		return fmt.Errorf("cannot write %s: %w", path, pathless(err))
	}
	return errors.Join(probe.Close(), os.Remove(probe.Name()))
}

// prepareDir creates an output folder, and checks that files can be written in it.
func prepareDir(dir string) error {
	if err := os.MkdirAll(dir, 0o777); err != nil {
		return fmt.Errorf("cannot create the folder %s: %w", dir, pathless(err))
	}
	return checkWritable(filepath.Join(dir, "results"))
}

// pathless strips the operation and path from an error whose message names the file already.
func pathless(err error) error {
	if pathErr, ok := errors.AsType[*fs.PathError](err); ok {
		return pathErr.Err
	}
	return err
}

// sameFile reports whether two paths name one file, even through a link. Either may be yet to
// be written, or empty for none.
func sameFile(a, b string) bool {
	if a == "" || b == "" {
		return false
	}
	infoA, errA := os.Stat(a)
	infoB, errB := os.Stat(b)
	if errA == nil && errB == nil {
		return os.SameFile(infoA, infoB)
	}
	a, errA = filepath.Abs(a)
	b, errB = filepath.Abs(b)
	return errA == nil && errB == nil && a == b
}

// saver writes every file that it can, even after one has failed, and names each in the log.
type saver struct {
	log io.Writer
	err error
}

func (s *saver) write(path string, contents func(io.Writer) error) {
	s.note(path, snapshot.WriteAtomically(path, contents))
}

func (s *saver) note(path string, err error) {
	if s.err = errors.Join(s.err, err); err == nil {
		fmt.Fprintln(s.log, "wrote", path)
	}
}
