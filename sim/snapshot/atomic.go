package snapshot

import (
	"bufio"
	"crypto/rand"
	"errors"
	"fmt"
	"io"
	"os"
	"path/filepath"
)

// WriteAtomically calls write on a temporary file, then renames that to path. A reader, or a
// crash, finds the old contents or the new and never a part. If only the renaming fails, the
// temporary file is kept: the error names it, and wraps an [*os.LinkError] whose Old is its path.
func WriteAtomically(path string, write func(io.Writer) error) error {
	if write == nil {
		return fmt.Errorf("cannot write %s: the function that writes it is nil", path)
	}
	if err := replace(path, write); err != nil {
		return fmt.Errorf("cannot write %s: %w", path, err)
	}
	return nil
}

func replace(path string, write func(io.Writer) error) error {
	old, statErr := os.Stat(path)
	if statErr == nil && !old.Mode().IsRegular() && !old.IsDir() {
		// A rename would put a file in the place of a pipe or a device.
		stream, err := os.OpenFile(path, os.O_WRONLY, 0)
		if err != nil {
			return err
		}
		return errors.Join(writeBuffered(stream, write), stream.Close())
	}
	if target, err := filepath.EvalSymlinks(path); err == nil {
		path = target
	}

	// Unlike os.CreateTemp, this leaves the permissions to the umask.
	temporary := filepath.Join(filepath.Dir(path), ".nanopattern-"+rand.Text())
	file, err := os.OpenFile(temporary, os.O_WRONLY|os.O_CREATE|os.O_EXCL, 0o666)
	if err != nil {
		return err
	}
	if statErr == nil && !old.IsDir() {
		_ = file.Chmod(old.Mode().Perm()) // some file systems have no permissions
	}
	if err := errors.Join(writeBuffered(file, write), file.Sync(), file.Close()); err != nil {
		_ = os.Remove(temporary) // the first error says more
		return err
	}
	if err := os.Rename(temporary, path); err != nil {
		if _, gone := os.Stat(temporary); gone != nil {
			return err
		}
		return fmt.Errorf("%w; the contents are kept in %s", err, temporary)
	}
	return nil
}

func writeBuffered(w io.Writer, write func(io.Writer) error) error {
	buffered := bufio.NewWriter(w)
	if err := write(buffered); err != nil {
		return err
	}
	return buffered.Flush()
}
