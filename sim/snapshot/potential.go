package snapshot

import (
	"cmp"
	"errors"
	"fmt"
	"slices"
	"strings"
	"unicode"

	"github.com/nanopattern/nanopattern/sim"
	"github.com/nanopattern/nanopattern/sim/potential"
)

// ReadPotential reads a table of r and J from CSV, and returns it in order of r. Two columns need
// no header; among more, a header must name the two.
func ReadPotential(data []byte) ([]potential.Point, error) {
	s, err := parseSheet(data)
	if err != nil {
		return nil, err
	}
	header, lines := s.comment, s.lines
	for len(lines) > 0 && isMostlyWords(s.cells(lines[0])) {
		// A row of units may follow the names.
		if namesBoth(s.cells(lines[0])) {
			header = lines[0]
		}
		lines = lines[1:]
	}
	if len(lines) == 0 {
		return nil, errors.New("no line holds numbers: expected two columns, r and J")
	}
	columns, width := [2]int{0, 1}, 2
	if names := s.cells(header); namesBoth(names) {
		columns, width = namedColumns(names), len(names)
	} else {
		s.hideEmptyColumns(lines)
	}

	decimalComma := usesDecimalComma(s, lines)
	var points []potential.Point
	lineOf := map[float64]int{}
	for _, l := range lines {
		cells := s.cells(l)
		if len(cells) <= max(columns[0], columns[1]) || len(cells) > width {
			return nil, fmt.Errorf("line %d has %d values, but needs r and J: name them in a header "+
				"if there are other columns, and separate with ; if numbers have decimal commas", l.number, len(cells))
		}
		var pair [2]float64
		for i, column := range columns {
			if pair[i], err = parseDecimal(cells[column], decimalComma); err != nil {
				return nil, fmt.Errorf("line %d, column %d: %w", l.number, s.columnNumber(column), err)
			}
		}
		r := pair[0]
		if r < 0 {
			return nil, fmt.Errorf("line %d: r is %v, but a distance cannot be negative", l.number, r)
		}
		if earlier, ok := lineOf[r]; ok {
			return nil, fmt.Errorf("lines %d and %d both give J at r = %v", earlier, l.number, r)
		}
		lineOf[r] = l.number
		points = append(points, potential.Point{R: r, J: pair[1]})
	}
	slices.SortFunc(points, func(a, b potential.Point) int { return cmp.Compare(a.R, b.R) })
	return points, nil
}

// isMostlyWords is strict about what is a word, so that a mistyped first row is reported and not
// skipped as a title.
func isMostlyWords(cells []string) bool {
	lead := 0
	for _, cell := range cells {
		rest := strings.TrimLeft(cell, "+-.,")
		switch {
		case rest == "":
		case unicode.IsDigit(rune(rest[0])) && strings.Count(cell, " ") < 2, isSpreadsheetError(cell):
			lead--
		default:
			lead++
		}
	}
	return lead > 0
}

// namedColumns finds r and J under headings such as "r (sites)" and "J(r)". A missing one is -1.
func namedColumns(header []string) [2]int {
	find := func(names ...string) int {
		found := -1
		for i, heading := range header {
			words := strings.FieldsFunc(strings.ToLower(heading), func(r rune) bool { return !unicode.IsLetter(r) && !unicode.IsDigit(r) })
			if len(words) > 0 && slices.Contains(names, words[0]) {
				if found >= 0 {
					return -1
				}
				found = i
			}
		}
		return found
	}
	return [2]int{find("r", "distance", "radius"), find("j", "coupling", "potential")}
}

func namesBoth(header []string) bool {
	columns := namedColumns(header)
	return columns[0] >= 0 && columns[1] >= 0
}

// usesDecimalComma reports whether some number has a comma that cannot be grouping thousands,
// which settles what the comma in 1,250 means.
func usesDecimalComma(s sheet, lines []line) bool {
	for _, l := range lines {
		for _, cell := range s.cells(l) {
			if _, err := sim.ParseNumber(cell); err == nil && strings.Contains(cell, ",") {
				return true
			}
		}
	}
	return false
}

func parseDecimal(cell string, decimalComma bool) (float64, error) {
	if !decimalComma {
		return sim.ParseNumber(cell)
	}
	if strings.Contains(cell, ".") {
		return 0, fmt.Errorf("%.20q has a point, but other numbers have a decimal comma: use one mark throughout", cell)
	}
	return sim.ParseNumber(strings.Replace(cell, ",", ".", 1))
}
