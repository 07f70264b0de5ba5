package snapshot

import (
	"archive/zip"
	"fmt"
	"io"
	"regexp"
	"strings"
)

// What to do with a valid file of a format that is not read.
const (
	saveAsCSV   = "save it as CSV"
	saveAsArray = "save its array as .npy or CSV"
	saveAsPNG   = "save it as PNG"
	copyNumbers = "save its numbers as CSV, or its picture as PNG"
	unpack      = "unpack it, and open the file inside"
)

// foreignFile names the format of a file that starts with head, if it is a known one that is not read.
func foreignFile(head []byte) error {
	// With a letter for each byte, a pattern can match bytes that are not UTF-8.
	letters := make([]rune, len(head))
	for i, b := range head {
		letters[i] = rune(b)
	}
	const textStart = `(\xef\xbb\xbf)?\s*`
	for _, format := range []struct{ start, name, remedy string }{
		{`\xd0\xcf\x11\xe0`, "an Office file, such as an Excel workbook (.xls)", saveAsCSV},
		{`PK\x05\x06`, "an empty zip archive", "save the arrays again"},
		{`CPYA|CPYUA`, "an Origin project", saveAsCSV},
		{`PAR1`, "a Parquet table", saveAsCSV},
		{`ARROW1|FEA1`, "a Feather table", saveAsCSV},
		{`SQLite format`, "an SQLite database", "save its table as CSV"},
		{`MATLAB \d`, "a MATLAB file", saveAsArray},
		{`\x89HDF`, "an HDF5 file", saveAsArray},
		{`CDF[\x01\x02\x05]`, "a NetCDF file", saveAsArray},
		{`SIMPLE  =`, "a FITS file", saveAsArray},
		{`\x80[\x02-\x05]`, "a Python pickle", saveAsArray},
		{`RD[XA]\d\n|X\n\x00\x00\x00`, "an R data file", saveAsArray},
		{`\x1f\x8b`, "a gzip archive", unpack},
		{`BZh\d`, "a bzip2 archive", unpack},
		{`\xfd7zXZ`, "an xz archive", unpack},
		{`\x28\xb5\x2f\xfd`, "a Zstandard archive", unpack},
		{`7z\xbc\xaf`, "a 7-Zip archive", unpack},
		{`Rar!`, "a RAR archive", unpack},
		{`.{257}ustar`, "a tar archive", unpack},
		{`%PDF`, "a PDF document", copyNumbers},
		{`%!PS|\xc5\xd0\xd3\xc6`, "a PostScript document", copyNumbers},
		{`\{\\rtf`, "an RTF document", "save it as plain text"},
		{`RIFF.{4}WEBP`, "a WebP picture", saveAsPNG},
		{`.{4}ftyp(hei|hev|mif|msf|avi)`, "a HEIF or AVIF picture", saveAsPNG},
		{`.{4}ftyp|\x1a\x45\xdf\xa3|RIFF.{4}AVI`, "a video", "save one frame as PNG"},
		{`\x00\x00\x00\x0c(jP  |JXL )|\xff\x0a`, "a JPEG 2000 or JPEG XL picture", saveAsPNG},
		{`II\+\x00|MM\x00\+`, "a BigTIFF picture", saveAsPNG},
		{`8BPS`, "a Photoshop picture", saveAsPNG},
		{`P[1-7]\s+[#\dW]`, "a Netpbm picture", saveAsPNG},
		{`GWY[OP]`, "a Gwyddion file", saveAsPNG},
		{`\x00\x00\x00(\x03.{4}|\x04.{8})\x00\x00\x00\x01`, "a Digital Micrograph file", saveAsPNG},
		{`.{208}MAP `, "an MRC file", saveAsPNG},
		{textStart + `(<[?!].*)?<svg`, "an SVG drawing", saveAsPNG},
		{textStart + `<[?!a-zA-Z]`, "HTML or XML", copyNumbers},
		{textStart + `(\{\s*["{]|\[\s*[\[{"\d-])`, "JSON, or a list in brackets", "save the numbers alone, as CSV"},
	} {
		if regexp.MustCompile(`(?s)^(?:` + format.start + `)`).MatchString(string(letters)) {
			return errForeign(format.name, format.remedy)
		}
	}
	return nil
}

// foreignArchive names a zip archive that holds no NumPy array.
func foreignArchive(archive *zip.Reader) error {
	for _, member := range archive.File {
		switch folder, _, _ := strings.Cut(member.Name, "/"); {
		case folder == "xl":
			return errForeign("an Excel workbook", saveAsCSV)
		case member.Name == "mimetype" && strings.HasSuffix(firstText(member), "spreadsheet"):
			return errForeign("an OpenDocument workbook", saveAsCSV)
		case strings.HasSuffix(member.Name, ".iwa"):
			return errForeign("a Numbers workbook, or another iWork document", saveAsCSV)
		case folder == "word", folder == "ppt", member.Name == "mimetype":
			return errForeign("a document or a presentation", copyNumbers)
		case strings.HasSuffix(member.Name, "data.pkl"):
			return errForeign("a PyTorch file", saveAsArray)
		}
	}
	return errForeign("a zip archive with no NumPy arrays", unpack)
}

// firstText returns the start of a member, or as much of it as can be read.
func firstText(member *zip.File) string {
	reader, err := member.Open()
	if err != nil {
		return ""
	}
	defer reader.Close()
	text, _ := io.ReadAll(io.LimitReader(reader, headBytes))
	return string(text)
}

func errForeign(name, remedy string) error {
	return fmt.Errorf("this is %s, which nanopattern does not read: %s", name, remedy)
}
