package snapshot

import (
	"encoding/csv"
	"errors"
	"fmt"
	"io"
	"slices"
	"strings"
)

// maxHeadingLines is how many lines a file may have beyond those of the largest ring.
const maxHeadingLines = 1000

// sheet is delimited text as spreadsheets, NumPy, pandas and R save it, or as people type it,
// without its blank lines and comments.
type sheet struct {
	lines     []line
	separator rune // ' ' stands for any run of white space
	// comments are the last few above the first line, without their marks. numpy.savetxt puts the header there.
	comments []line
	hidden   []int // columns that cells leaves out, in order
}

type line struct {
	number int
	text   string
}

func parseSheet(r io.Reader) (sheet, error) {
	var s sheet
	maxLines := longestSide() + maxHeadingLines
	for l, err := range textLines(r) {
		if err != nil {
			return sheet{}, err
		}
		bare := strings.Trim(l.text, "\" \t\u00a0,;|")
		comment, isComment := cutComment(bare)
		switch {
		case bare == "", strings.HasPrefix(bare, "```"):
		case len(s.lines) == 0 && strings.HasPrefix(strings.ToLower(l.text), "sep="):
			// Excel's hint; the lines themselves tell the same.
		case isComment:
			if len(s.lines) == 0 {
				s.comments = append(s.comments[max(0, len(s.comments)-headerLines):], line{l.number, comment})
			}
		case len(s.lines) == maxLines:
			return sheet{}, fmt.Errorf("the file is too large: it has over %d rows, but the largest lattice is a ring of %d sites", maxLines, longestSide())
		default:
			s.lines = append(s.lines, l)
		}
	}
	if len(s.lines) == 0 {
		return sheet{}, errors.New("the file has no data")
	}
	s.separator = separatorOf(s.lines)
	return s, nil
}

// cutComment removes the mark of a comment in Python, MATLAB, Fortran, C or Grace.
func cutComment(text string) (comment string, found bool) {
	if isSpreadsheetError(text) {
		return "", false
	}
	for _, mark := range []string{"#", "%", "!", "//", "@"} {
		if strings.HasPrefix(text, mark) {
			return strings.TrimLeft(text, mark), true
		}
	}
	return "", false
}

// split separates the lines above the data from the rest.
func (s sheet) split(isHeading func(cells []string) bool) (headings, rows []line) {
	n := 0
	for n < len(s.lines) && isHeading(s.cells(s.lines[n])) {
		n++
	}
	return s.lines[:n], s.lines[n:]
}

// column returns one cell of each row, which is empty where a row is too short.
func (s sheet) column(rows []line, index int) []string {
	column := make([]string, len(rows))
	for i, row := range rows {
		if cells := s.cells(row); index < len(cells) {
			column[i] = cells[index]
		}
	}
	return column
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

// goNumber rewrites Fortran's exponent, as in 1.5D+02, and leaves any other text as it is.
func goNumber(cell string) string {
	if i := strings.IndexAny(cell, "dD"); i > 0 && i < len(cell)-1 && strings.Trim(cell[:i]+cell[i+1:], "0123456789+-.,") == "" {
		return cell[:i] + "e" + cell[i+1:]
	}
	return cell
}
