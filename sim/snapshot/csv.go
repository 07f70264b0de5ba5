package snapshot

import (
	"errors"
	"fmt"
	"io"
	"slices"
	"strconv"
	"strings"

	"github.com/nanopattern/nanopattern/sim"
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

func readCSV(data []byte) (sim.Lattice, error) {
	s, err := parseSheet(data)
	if err != nil {
		return sim.Lattice{}, err
	}
	s.spreadDigits()
	lines := s.lines
	for len(lines) > 0 && isHeading(s.cells(lines[0])) {
		lines = lines[1:]
	}
	if len(lines) == 0 {
		return sim.Lattice{}, errors.New("no line holds sites: expected rows of 0 and 1, or an .npz, .npy or .png file")
	}
	s.hideEmptyColumns(lines)
	skip := 0
	if hasRowNumbers(s, lines) {
		skip = 1
	}

	width := len(s.cells(lines[0]))
	for _, l := range lines {
		if n := len(s.cells(l)); n != width {
			return sim.Lattice{}, fmt.Errorf("line %d has %d values, but line %d has %d", l.number, n, lines[0].number, width)
		}
	}
	lattice, err := shaped(len(lines), width-skip)
	if err != nil {
		return sim.Lattice{}, err
	}
	var values siteValues
	sites := lattice.Sites[:0]
	for _, l := range lines {
		for i, cell := range s.cells(l)[skip:] {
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
	value, err := strconv.ParseFloat(strings.Replace(cell, ",", ".", 1), 64)
	return value, err == nil
}

// isHeading recognises a title, column names, and the column numbers that pandas writes. A row of
// sites with a slip in it is no heading, so that the slip gets reported.
func isHeading(cells []string) bool {
	words, numbers := 0, 0
	for _, cell := range cells {
		if isSpreadsheetError(cell) {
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
	numbered := cells[len(cells)-numbers:]
	// A pandas Series has the heading ",0".
	return counts(numbered) && (numbers > 2 || slices.Equal(cells, []string{"", "0"}))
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

// counts reports whether cells count upwards from 0 or 1.
func counts(cells []string) bool {
	first, err := strconv.Atoi(cells[0])
	if err != nil || first != 0 && first != 1 {
		return false
	}
	for i, cell := range cells {
		if cell != strconv.Itoa(first+i) {
			return false
		}
	}
	return true
}
