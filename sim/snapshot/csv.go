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
	lines := s.lines
	for len(lines) > 0 && isHeading(s.cells(lines[0])) {
		lines = lines[1:]
	}
	if len(lines) == 0 {
		return sim.Lattice{}, errors.New("no line holds sites: expected rows of 0 and 1, or an .npz, .npy or .png file")
	}
	skip := s.margin(lines)
	if hasRowNumbers(s, lines, skip) {
		skip++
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
				return sim.Lattice{}, fmt.Errorf("line %d, column %d: %w", l.number, skip+i+1, err)
			}
			sites = append(sites, site)
		}
	}
	return lattice, nil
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
		if _, ok := cellValue(cell); ok {
			numbers++
		} else if cell != "" {
			words++
		}
	}
	if words > numbers || numbers == 0 {
		return true
	}
	numbered := cells[len(cells)-numbers:]
	// A pandas Series has the heading ",0".
	return counts(numbered) && (numbers > 2 || slices.Equal(cells, []string{"", "0"}))
}

// hasRowNumbers reports whether a column is the index that pandas and R write by default.
func hasRowNumbers(s sheet, lines []line, column int) bool {
	var index []string
	for _, l := range lines {
		cells := s.cells(l)
		if len(cells) < column+2 {
			return false
		}
		if index = append(index, cells[column]); len(index) == 3 && !counts(index) {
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
