package snapshot

import (
	"errors"
	"fmt"
	"io"
	"slices"
	"strconv"
	"strings"

	"github.com/nanopattern/nanopattern/sim"
	"github.com/nanopattern/nanopattern/sim/internal/wording"
)

func writeCSV(w io.Writer, lattice sim.Lattice) error {
	var text []byte
	for row := range slices.Chunk(lattice.Sites, lattice.Size) {
		text = text[:0]
		for _, site := range row {
			text = append(text, '0'+site, ',')
		}
		text[len(text)-1] = '\n'
		if _, err := w.Write(text); err != nil {
			return err
		}
	}
	return nil
}

// readSites reads a lattice from text. size, unless 0, settles whether a ring's leading 0 is a site.
func readSites(s sheet, size int) (File, error) {
	s.spreadDigits()
	headings, rows := s.splitSites()
	if len(rows) == 0 {
		return File{}, errors.New("no line holds sites: expected rows of 0 and 1, or an .npz, .npy or .png file")
	}
	s.hideEmptyColumns(rows)
	skip := 0
	if hasRowNumbers(s, rows) || hasRowLabels(s, headings, rows[0]) {
		skip = 1
	}

	var file File
	first := s.cells(rows[0])
	if !namesRing(s, headings, len(first)) && first[0] == "0" && (len(rows) == 1 || len(first) == 1) {
		ring := first
		if len(rows) > 1 {
			ring = s.column(rows, 0)
		}
		var isLabel bool
		if isLabel, file.Notes = leadingZero(ring, len(rows) > 1, size); isLabel && len(rows) > 1 {
			rows = rows[1:]
		} else if isLabel {
			skip = 1
		}
	}
	var err error
	file.Lattice, err = s.sites(rows, skip)
	if err == nil && file.Lattice.Dim == 1 && skip == 0 {
		file.Notes = append(file.Notes, s.gapInRing(headings, rows)...)
	}
	return file, err
}

// splitSites separates the lines above a lattice from its rows.
func (s sheet) splitSites() (headings, rows []line) {
	headings, rows = s.split(isHeading)
	if s.startsWithColumnNumbers(rows, 1) { // a pandas Series
		return s.lines[:len(headings)+1], rows[1:]
	}
	return headings, rows
}

// startsWithColumnNumbers reports whether the first row is the header that pandas gives to an index and
// so many columns with no names. Beside an empty margin, the same cells would be data.
func (s sheet) startsWithColumnNumbers(rows []line, columns int) bool {
	if len(rows) < 2 {
		return false
	}
	cells := s.cells(rows[0])
	return len(cells) == 1+columns && cells[0] == "" && countsFrom(0, cells[1:]) && s.column(rows[1:2], 0)[0] != ""
}

// gapInRing tells of a place that may have held a site. A square with a site missing is refused, but a ring is only shorter.
func (s sheet) gapInRing(headings, rows []line) []Note {
	note := func(place string, number int) []Note {
		return []Note{{Text: fmt.Sprintf("%s %d holds no site, and is left out of the ring; if a site is missing there, write it as 0 or 1", place, number)}}
	}
	if len(rows) == 1 {
		if len(s.hidden) > 0 {
			return note("column", len(s.hidden))
		}
		return nil
	}
	for i := 1; i < len(rows); i++ {
		if rows[i].number > rows[i-1].number+1 {
			return note("line", rows[i].number-1)
		}
	}
	// One line above the sites is their name.
	if len(headings) > 0 && rows[0].number > headings[0].number+1 {
		return note("line", rows[0].number-1)
	}
	return nil
}

// sites reads rows, without their first skip cells.
func (s sheet) sites(rows []line, skip int) (sim.Lattice, error) {
	width := len(s.cells(rows[0]))
	checkWidth := func(l line, cells []string) error {
		if len(cells) != width {
			return fmt.Errorf("line %d has %s, but line %d has %d", l.number, wording.Count(len(cells), "value"), rows[0].number, width)
		}
		return nil
	}
	lattice, err := shaped(len(rows), width-skip)
	if err != nil {
		// The shape may be wrong only because the first row is.
		for _, l := range rows[:min(len(rows), sampleRows)] {
			if err := checkWidth(l, s.cells(l)); err != nil {
				return sim.Lattice{}, err
			}
		}
		return sim.Lattice{}, err
	}
	var values siteValues
	sites := lattice.Sites[:0]
	for _, l := range rows {
		cells := s.cells(l)
		if err := checkWidth(l, cells); err != nil {
			return sim.Lattice{}, err
		}
		for i, cell := range cells[skip:] {
			value, ok := cellValue(cell)
			site, err := values.site(value)
			if !ok {
				err = fmt.Errorf("the value is %.20q, but %s", cell, allowedSites)
			}
			if err != nil {
				return sim.Lattice{}, fmt.Errorf("line %d, column %d: %w", l.number, s.columnNumber(skip+i), err)
			}
			sites = append(sites, site)
		}
	}
	return lattice, nil
}

// namesRing reports whether the last of headings is a name or a row of labels, and not a mere title.
func namesRing(s sheet, headings []line, width int) bool {
	if len(headings) == 0 {
		return false
	}
	names := s.cells(headings[len(headings)-1])
	return len(names) == 1 && !strings.Contains(names[0], " ") || width > 1 && len(names) >= width-1
}

// leadingZero decides whether the 0 that starts a ring is a site, or the label that pandas gives
// to a column or a row with no name.
func leadingZero(ring []string, isColumn bool, size int) (isLabel bool, notes []Note) {
	n := len(ring)
	// Sites written as 0.0, False or -1 show that a bare 0 is none of them.
	writtenAlike := !slices.ContainsFunc(ring, func(cell string) bool { return cell != "0" && cell != "1" })
	switch isRound := n > 8 && ((n-1)%8 == 0 || (n-1)%10 == 0); {
	case size == n, size == n-1:
		return size == n-1, nil
	case !writtenAlike && !slices.Contains(ring[1:], "0") && n > 4, isRound && isColumn:
		return true, []Note{{Option: "size", Text: fmt.Sprintf("the leading 0 is read as a label from pandas, which leaves %d sites; "+
			"if it is a site, put a line with a name such as sigma above it", n-1)}}
	case isRound, isColumn:
		return false, []Note{{Option: "size", Text: fmt.Sprintf("the leading 0 is read as a site, which makes %d; "+
			"if it is a label from pandas, delete it", n)}}
	}
	return false, nil
}

// spreadDigits puts separators into rows that were typed without any, as in 0110.
func (s sheet) spreadDigits() {
	for i, l := range s.lines {
		if text := strings.TrimSpace(l.text); s.separator == ' ' && len(text) > 1 && strings.Trim(text, "01") == "" {
			s.lines[i].text = strings.Join(strings.Split(text, ""), " ")
		}
	}
}

func cellValue(cell string) (value float64, ok bool) {
	switch {
	case cell == "0", strings.EqualFold(cell, "false"):
		return 0, true
	case cell == "1", strings.EqualFold(cell, "true"):
		return 1, true
	}
	value, err := strconv.ParseFloat(strings.Replace(goNumber(cell), ",", ".", 1), 64)
	return value, err == nil
}

// missingValues are what R, Python, databases and people write for a value that they lack.
var missingValues = []string{"NA", "<NA>", "None", "null", "NULL", "n/a", "N/A"}

// isHeading recognises a title, column names, and the column numbers that pandas writes. A row of
// sites with a slip in it is no heading, so that the slip gets reported.
func isHeading(cells []string) bool {
	words, numbers := 0, 0
	for _, cell := range cells {
		if isSpreadsheetError(cell) || len(cells) == 1 && slices.Contains(missingValues, cell) {
			return false
		}
		if _, ok := cellValue(cell); ok {
			numbers++
		} else if cell != "" {
			words++
		}
	}
	if words >= numbers {
		return true
	}
	return numbers > 2 && counts(cells[len(cells)-numbers:])
}

// hasRowNumbers reports whether the first column is the index that pandas and R write by default.
func hasRowNumbers(s sheet, lines []line) bool {
	var index []string
	for _, l := range lines {
		cells := s.cells(l)
		if len(cells) < 2 {
			return false
		}
		if index = append(index, cells[0]); len(index) == 3 && !counts(index) {
			return false
		}
	}
	return len(index) > 2 && counts(index)
}

// hasRowLabels reports whether the header leaves the first column without a name, as pandas and R
// do for their index. This tells where there are too few rows to count, or their labels are others.
func hasRowLabels(s sheet, headings []line, row line) bool {
	if len(headings) == 0 {
		return false
	}
	names, cells := s.cells(headings[len(headings)-1]), s.cells(row)
	if len(names) == len(cells)-1 {
		return len(names) > 2 && strings.HasPrefix(row.text, `"`)
	}
	return len(names) == len(cells) && len(names) > 1 && (names[0] == "" || len(names) > 3 && counts(names[1:]) && !counts(names))
}

// counts reports whether cells count upwards from 0 or 1.
func counts(cells []string) bool { return countsFrom(0, cells) || countsFrom(1, cells) }

// countsFrom takes the numbers in any spelling, since pandas and NumPy may rewrite 2 as 2.0 or 2.0e+00.
func countsFrom(first int, cells []string) bool {
	for i, cell := range cells {
		if value, ok := cellValue(cell); !ok || value != float64(first+i) {
			return false
		}
	}
	return true
}
