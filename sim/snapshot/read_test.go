package snapshot

import (
	"archive/zip"
	"bytes"
	"io"
	"strings"
	"testing"
)

func zipOf(t *testing.T, name, contents string) string {
	t.Helper()
	var file bytes.Buffer
	archive := zip.NewWriter(&file)
	member, err := archive.Create(name)
	if err == nil {
		_, err = io.WriteString(member, contents)
	}
	if err != nil || archive.Close() != nil {
		t.Fatal("no archive:", err)
	}
	return file.String()
}

func TestOtherKindsOfFileAreNamed(t *testing.T) {
	for cause, data := range map[string]string{
		"an Excel workbook, which nanopattern does not read: save it as CSV": zipOf(t, "xl/workbook.xml", ""),

		"OpenDocument workbook": zipOf(t, "mimetype", "application/vnd.oasis.opendocument.spreadsheet"),
		"a document":            zipOf(t, "word/document.xml", ""),
		"no NumPy arrays":       zipOf(t, "j.csv", "1,1"),
		"workbook (.xls)":       "\xd0\xcf\x11\xe0\xa1\xb1\x1a\xe1\x00",
		"MATLAB":                "MATLAB 5.0 MAT-file, Platform: GLNXA64   \x00\x01IM",
		"HDF5":                  "\x89HDF\r\n\x1a\n\x00",
		"pickle":                "\x80\x04\x95\x00",
		"gzip":                  "\x1f\x8b\x08\x00",
		"PDF":                   "%PDF-1.4\n1 0 obj\n<< /Type /Catalog >>\n",
		"HEIF":                  "\x00\x00\x00\x18ftypheic\x00\x00\x00\x00",
		"Netpbm":                "P1\n4 4\n0 1 1 0\n1 0 0 0\n0 0 1 1\n1 1 1 0\n",
		"SVG":                   "<?xml version=\"1.0\"?>\n<svg/>",
		"HTML":                  "<!doctype html>\n<table>",
		"JSON":                  `{"r": [1, 4], "J": [0.8, 0.3]}`,
		"list in brackets":      "[[0 1 1 0]\n [1 0 0 0]\n [0 0 1 1]\n [1 1 1 0]]",
	} {
		for _, kind := range []Kind{LatticeKind, PotentialKind, AnyKind} {
			_, err := Read([]byte(data), Options{Kind: kind})
			expectError(t, err, cause)
		}
	}
	expectLattice(t, []byte("MATLAB 7 export\n0,1,1,0"), Options{}, latticeOf("0110"))
}

// endless is a file of any size: its start, and then filler over and over. It counts what is read.
type endless struct {
	start, filler string
	read          int
}

func (e *endless) ReadAt(p []byte, offset int64) (int, error) {
	for i := range p {
		if at := int(offset) + i; at < len(e.start) {
			p[i] = e.start[at]
		} else {
			p[i] = e.filler[(at-len(e.start))%len(e.filler)]
		}
	}
	e.read += len(p)
	return len(p), nil
}

func TestHugeFilesAreRefusedFromTheirStart(t *testing.T) {
	header := func(descr string, side int) string { return string(npyOf(t, descr, []byte{}, side, side)) }
	for _, c := range []struct {
		start, filler string
		rest          int64
		cause         string
	}{
		{header("<f8", 20000), "\x00", 8 * 20000 * 20000, "20000×20000 cannot be run"},
		{header("|u1", 30000), "\x00", 30000 * 30000, "30000×30000 cannot be run"},
		{"", "1\n", 32 << 20, "too large: it has over 33768 rows"},
		{"", "1,", 32 << 20, "too large: line 1"},
		{"", "1\n", 3 << 30, "over the limit"},
		{"\x89HDF", "\x00", 3 << 30, "HDF5"},
		{"", "\x01", 32 << 20, "unknown kind"},
	} {
		file := &endless{start: c.start, filler: c.filler}
		_, err := read(io.NewSectionReader(file, 0, int64(len(c.start))+c.rest), Options{Kind: AnyKind})
		expectError(t, err, c.cause)
		if file.read > 2*maxLineBytes {
			t.Errorf("%s: read %d bytes first", c.cause, file.read)
		}
	}

	// The member claims a huge array and holds only its header, so unpacking it would fail otherwise.
	var file bytes.Buffer
	archive, start := zip.NewWriter(&file), header("<f8", 10000)
	member, err := archive.CreateRaw(&zip.FileHeader{Name: "arr_0.npy", CompressedSize64: uint64(len(start)), UncompressedSize64: uint64(len(start)) + 8e8})
	if err == nil {
		_, err = io.Copy(member, strings.NewReader(start))
	}
	if err != nil || archive.Close() != nil {
		t.Fatal("no archive:", err)
	}
	_, err = Read(file.Bytes(), Options{})
	expectError(t, err, "10000×10000 cannot be run")
}

func TestAChangedByteInAnArchiveIsNoticed(t *testing.T) {
	data := stateWith(t, nil)
	sigma := npyOf(t, "|u1", make([]uint8, 16), 4, 4)
	data[bytes.Index(data, sigma)+len(sigma)-1] = 1
	_, err := Read(data, Options{})
	expectError(t, err, "damaged")
}
