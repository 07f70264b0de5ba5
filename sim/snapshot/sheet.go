package snapshot

import (
	"bytes"
	"encoding/csv"
	"errors"
	"slices"
	"strings"
	"unicode/utf8"

	"golang.org/x/text/encoding"
	"golang.org/x/text/encoding/charmap"
	"golang.org/x/text/encoding/unicode"
	"golang.org/x/text/encoding/unicode/utf32"
)

// sheet is delimited text as spreadsheets, NumPy, pandas and R save it, or as people type it,
// without its blank lines and comments.
type sheet struct {
	lines     []line
	separator rune // ' ' stands for any run of white space
	// comment is the last comment above the first line. numpy.savetxt puts the header there.
	comment line
	hidden  []int // columns that cells leaves out, in order
}

type line struct {
	number int
	text   string
}

func parseSheet(data []byte) (sheet, error) {
	text, err := decodeText(data)
	if err != nil {
		return sheet{}, err
	}
	text = strings.NewReplacer("\r\r\n", "\n", "\r\n", "\n", "\r", "\n", "\u2212", "-",
		"\ufeff", "", "\u200b", "", "\x1a", "").Replace(text)
	var s sheet
	number := 0
	for content := range strings.SplitSeq(text, "\n") {
		number++
		bare := strings.Trim(content, "\" \t\u00a0,;|")
		switch {
		case bare == "", strings.HasPrefix(bare, "```"):
		case len(s.lines) == 0 && strings.HasPrefix(strings.ToLower(content), "sep="):
			// Excel's hint; the lines themselves tell the same.
		case bare[0] == '#' && !isSpreadsheetError(bare):
			if len(s.lines) == 0 {
				s.comment = line{number, bare[1:]}
			}
		default:
			s.lines = append(s.lines, line{number, content})
		}
	}
	if len(s.lines) == 0 {
		return sheet{}, errors.New("the file has no data")
	}
	s.separator = separatorOf(s.lines)
	return s, nil
}

func decodeText(data []byte) (string, error) {
	starts := func(mark string) bool { return bytes.HasPrefix(data, []byte(mark)) }
	code := encoding.Nop
	switch {
	case starts("\xff\xfe\x00\x00"), starts("\x00\x00\xfe\xff"):
		code = utf32.UTF32(utf32.LittleEndian, utf32.UseBOM)
	case starts("\xff\xfe"), starts("\xfe\xff"), len(data) > 1 && data[1] == 0:
		code = unicode.UTF16(unicode.LittleEndian, unicode.UseBOM)
	case starts("\x00"):
		code = unicode.UTF16(unicode.BigEndian, unicode.IgnoreBOM)
	case !utf8.Valid(data):
		// Numbers are the same in every legacy code page, so a wrong guess can spoil only a heading.
		code = charmap.Windows1252
	}
	decoded, err := code.NewDecoder().Bytes(data)
	isControl := func(r rune) bool { return r < '\t' }
	if err != nil || bytes.ContainsFunc(decoded, isControl) {
		return "", errors.New("the file is damaged or of an unknown kind: a lattice is .npz, .npy, .csv or .png, and a potential is .csv")
	}
	return string(decoded), nil
}

// separatorOf returns the separator that most lines have. The comma comes late, since beside
// another separator it is a decimal mark.
func separatorOf(lines []line) rune {
	for _, candidate := range ";|\t," {
		count := 0
		for _, l := range lines {
			// A tab after a comma is padding.
			padding := candidate == '\t' && strings.Contains(l.text, ",\t")
			if strings.ContainsRune(strings.TrimSpace(l.text), candidate) && !padding {
				count++
			}
		}
		if 2*count > len(lines) || 2*count == len(lines) && strings.ContainsRune(lines[len(lines)-1].text, candidate) {
			return candidate
		}
	}
	return ' '
}

// cells splits a line, without padding, quotes, a closing comment or empty cells at the end.
func (s sheet) cells(l line) []string {
	text, comment, _ := strings.Cut(l.text, " #")
	if isSpreadsheetError("#" + comment) {
		text = l.text
	}
	cells := strings.Split(text, string(s.separator))
	if s.separator == ' ' {
		cells = strings.Fields(text)
	} else if strings.Contains(text, `"`) {
		reader := csv.NewReader(strings.NewReader(text))
		reader.Comma, reader.LazyQuotes, reader.TrimLeadingSpace = s.separator, true, s.separator != '\t'
		if record, err := reader.Read(); err == nil {
			cells = record
		}
	}
	all := cells
	cells = cells[:0]
	for i, cell := range all {
		if _, hidden := slices.BinarySearch(s.hidden, i); !hidden {
			cells = append(cells, strings.Trim(cell, "\"' \t\u00a0\u202f"))
		}
	}
	for len(cells) > 0 && cells[len(cells)-1] == "" {
		cells = cells[:len(cells)-1]
	}
	return cells
}

// hideEmptyColumns leaves out the margins and spacer columns that are empty in all of lines.
func (s *sheet) hideEmptyColumns(lines []line) {
	var empty []int
	for i, cell := range s.cells(lines[0]) {
		// A gap in a lone row is a missing value.
		if cell == "" && (len(lines) > 1 || i == len(empty)) {
			empty = append(empty, i)
		}
	}
	for i := 1; i < len(lines) && len(empty) > 0; i++ {
		cells := s.cells(lines[i])
		empty = slices.DeleteFunc(empty, func(column int) bool { return column < len(cells) && cells[column] != "" })
	}
	s.hidden = empty
}

// columnNumber turns an index into cells into the file's column, counted from 1.
func (s sheet) columnNumber(index int) int {
	for _, hidden := range s.hidden {
		if hidden <= index {
			index++
		}
	}
	return index + 1
}

// isSpreadsheetError reports whether text starts with a failed formula, which is no comment.
func isSpreadsheetError(text string) bool {
	name := text[:strings.IndexAny(text+" ", " \t,;|\"")]
	shouts := len(name) > 2 && name[0] == '#' && name == strings.ToUpper(name)
	return shouts && (strings.ContainsAny(name, "!?/") || name == "#NV")
}
