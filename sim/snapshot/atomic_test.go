package snapshot

import (
	"errors"
	"io"
	"os"
	"path/filepath"
	"testing"
)

func TestWriteAtomically(t *testing.T) {
	dir := t.TempDir()
	path, link := filepath.Join(dir, "file"), filepath.Join(dir, "link")
	if err := errors.Join(os.WriteFile(path, []byte("old"), 0o600), os.Symlink("file", link)); err != nil {
		t.Fatal(err)
	}
	expect := func(want string) {
		t.Helper()
		got, _ := os.ReadFile(path)
		entries, _ := os.ReadDir(dir)
		if string(got) != want || len(entries) != 2 {
			t.Errorf("the file holds %.10q among %d files; want %q among 2", got, len(entries), want)
		}
	}

	err := WriteAtomically(path, func(w io.Writer) error {
		_, err := w.Write(make([]byte, 1<<16))
		return errors.Join(err, errors.New("disk full"))
	})
	expectError(t, err, "disk full")
	expect("old")

	if err := WriteAtomically(link, func(w io.Writer) error { _, err := io.WriteString(w, "new"); return err }); err != nil {
		t.Fatal(err)
	}
	expect("new")
	if info, err := os.Stat(path); err != nil || info.Mode().Perm() != 0o600 {
		t.Errorf("the private file is now %v, error %v", info, err)
	}
}

func TestAFailedRenameKeepsTheContents(t *testing.T) {
	path := filepath.Join(t.TempDir(), "file")
	for range 2 { // a folder takes the name during the first write, and is there before the second
		err := WriteAtomically(path, func(w io.Writer) error {
			_, err := io.WriteString(w, "result")
			return errors.Join(err, os.MkdirAll(path, 0o700))
		})
		link, ok := errors.AsType[*os.LinkError](err)
		if !ok {
			t.Fatal("the error is", err)
		}
		expectError(t, err, "kept in "+link.Old)
		if kept, err := os.ReadFile(link.Old); string(kept) != "result" {
			t.Errorf("kept %q, error %v", kept, err)
		}
	}
}
