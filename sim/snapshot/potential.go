package snapshot

import (
	"cmp"
	"errors"
	"fmt"
	"slices"
	"strings"
	"unicode"

	"github.com/nanopattern/nanopattern/sim"
	"github.com/nanopattern/nanopattern/sim/internal/wording"
	"github.com/nanopattern/nanopattern/sim/potential"
)

// ReadPotential reads a table of r and J from CSV, and returns it in order of r. Two columns need
// no header; among more, a header must name the two. [Read] also returns the guesses that it made.
func ReadPotential(data []byte) ([]potential.Point, error) {
	file, err := Read(data, Options{Kind: PotentialKind})
	return file.Potential, err
}

// layout says where a table holds r and J.
type layout struct {
	columns [2]int // of r and J
	width   int
	sign    float64 // -1 if the second holds an energy
	named   bool    // a header names r or J
	notes   []Note
}

func (l *layout) note(format string, args ...any) {
	l.notes = append(l.notes, Note{Text: fmt.Sprintf(format, args...)})
}

func readPoints(s sheet) (File, error) {
	headings, rows := s.split(isMostlyWords)
	if s.startsWithColumnNumbers(rows, 2) {
		headings, rows = s.lines[:len(headings)+1], rows[1:]
	}
	if len(rows) == 0 {
		return File{}, errors.New("no line holds numbers: expected two columns, r and J")
	}
	s.hideEmptyColumns(rows)
	h := findHeader(s, headings, rows)
	if len(h.names) == 2 && h.names[0] == "" && h.r == 1 {
		return File{}, errors.New("there are row numbers and r, but no column for J")
	}
	l := layoutOf(s, h, headings)
	if first := s.cells(rows[0]); !l.named && len(rows) > 1 && len(first) == 2 && countsFrom(0, first) {
		if isNoPoint(s, first, rows[1:]) {
			l.note("0,1 on line %d is read as the column numbers from pandas; if it is a point, put the header r,J above it", rows[0].number)
			rows = rows[1:]
		} else {
			l.note("0,1 on line %d is read as a point; if it is the column numbers from pandas, replace it by r,J", rows[0].number)
		}
	}
	points, err := l.points(s, rows)
	if err != nil {
		return File{}, err
	}
	if farthest := points[len(points)-1].R; farthest < 1 {
		return File{}, fmt.Errorf("no r reaches one site, so nothing would interact: the largest is %v; "+
			"r is in sites, so divide it by their spacing", farthest)
	}
	return File{Potential: points, Notes: l.notes}, nil
}

// layoutOf finds r and J by their names. Failing that they are the first two columns, after any row numbers.
func layoutOf(s sheet, h header, headings []line) layout {
	first := 0
	if len(h.names) == 3 && (h.names[0] == "" || strings.EqualFold(h.names[0], "index")) {
		first = 1
	}
	l := layout{columns: [2]int{first, first + 1}, width: first + 2, sign: 1, named: max(h.r, h.j) >= 0}
	switch {
	case h.namesBoth():
		l.columns, l.width = [2]int{h.r, h.j}, len(h.names)
	case len(h.names) > l.width:
		h = header{r: -1, j: -1, passedOver: h.passedOver} // points reports it if the rows are as wide
	case h.r == first+1, h.j == first:
		l.columns = [2]int{first + 1, first}
	}

	if h.j < 0 {
		cause := "no header names J"
		if h.passedOver > 0 {
			cause = fmt.Sprintf("line %d does not fit the numbers as a header", h.passedOver)
		}
		l.note("%s, so column %d is read as r and column %d as J, which attracts where positive; a header such as J,r or r,V says otherwise",
			cause, s.columnNumber(l.columns[0]), s.columnNumber(l.columns[1]))
	} else {
		l.setSign(h.names[h.j])
	}
	if h.names != nil {
		l.notes = append(l.notes, unitNote(s, h, headings, l.columns[0])...)
	}
	return l
}

// setSign goes by the name of the column that gives J.
func (l *layout) setSign(name string) {
	if (quantityOf(name) == energy) != strings.HasPrefix(name, "-") {
		l.sign = -1
	}
	switch {
	case l.sign < 0:
		l.note("%.30q is read as an energy, so J is its negative and a well attracts; name the column J to keep its sign", name)
	case quantityOf(name) == potentialOrEnergy:
		l.note("%.30q is read as J, which attracts where positive; name the column V if it is an energy", name)
	}
}

// isNoPoint reports whether a first row of 0 and 1 is unlike the others: they give r = 0 again, or it is
// bare and they write even whole numbers with a point, as pandas does.
func isNoPoint(s sheet, first []string, rows []line) bool {
	isZero := func(cell string) bool {
		value, ok := cellValue(cell)
		return ok && value == 0
	}
	isWhole := func(cell string) bool {
		mark := strings.IndexAny(cell, ".,")
		return mark >= 0 && strings.Trim(cell[mark+1:], "0") == ""
	}
	r, j := s.column(rows, 0), s.column(rows, 1)
	writesPoints := slices.ContainsFunc(r, isWhole) || slices.ContainsFunc(j, isWhole) && !slices.Contains(j, "0")
	return slices.ContainsFunc(r, isZero) || writesPoints && slices.Equal(first, []string{"0", "1"})
}

func (l layout) points(s sheet, rows []line) ([]potential.Point, error) {
	decimalComma := usesDecimalComma(s, rows)
	var points []potential.Point
	lineOf := map[float64]int{}
	for _, row := range rows {
		cells := s.cells(row)
		if len(cells) <= max(l.columns[0], l.columns[1]) || len(cells) > l.width {
			return nil, fmt.Errorf("line %d has %s, but needs r and J, a point to a row: name them in a header "+
				"if there are other columns, and separate with ; if numbers have decimal commas", row.number, wording.Count(len(cells), "value"))
		}
		var pair [2]float64
		for i, column := range l.columns {
			var err error
			if pair[i], err = parseDecimal(goNumber(cells[column]), decimalComma); err != nil {
				return nil, fmt.Errorf("line %d, column %d: %w", row.number, s.columnNumber(column), err)
			}
		}
		r := pair[0]
		if r < 0 {
			return nil, fmt.Errorf("line %d: r is %v, but a distance cannot be negative", row.number, r)
		}
		if earlier, ok := lineOf[r]; ok {
			return nil, fmt.Errorf("lines %d and %d both give J at r = %v", earlier, row.number, r)
		}
		lineOf[r] = row.number
		points = append(points, potential.Point{R: r, J: l.sign*pair[1] + 0}) // adding 0 turns −0 into 0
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
		case cell == "":
		case rest == "": // a dash for no unit
			lead++
		case unicode.IsDigit(rune(rest[0])) && strings.Count(cell, " ") < 2, isSpreadsheetError(cell):
			lead--
		default:
			lead++
		}
	}
	return lead > 0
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
