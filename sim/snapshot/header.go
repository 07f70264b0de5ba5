package snapshot

import (
	"fmt"
	"regexp"
	"slices"
	"strings"
	"unicode"
)

// headerLines is how far above the data a header is looked for.
const headerLines = 20

// header is the line that names the columns of a potential. Without one, names is nil.
type header struct {
	line
	names []string
	// r and j are the columns of the distance and of J or an energy, or -1 where no name tells.
	r, j int
	// passedOver is the number of a line that names J before r but does not fit the columns, or 0.
	passedOver int
}

func (h header) namesBoth() bool { return h.r >= 0 && h.j >= 0 }

var (
	bracketed = regexp.MustCompile(`\([^)]*\)|\[[^\]]*\]|\{[^}]*\}|/ *\S+`)
	// spacedName is a name with the unit that follows it, as in "r (sites)" or "r / nm".
	spacedName = regexp.MustCompile(`"[^"]*"|[^\s(\[/]+(?:\s*(?:` + bracketed.String() + `)|[^\s(\[/])*`)
	lengthUnit = regexp.MustCompile(`(?i)(?:^|[^\pL])([npµμumc]?m|å|a[nå]gstr(?:o|ö|oe)ms?|bohr|(?:nano|micro)?met(?:er|re)s?)(?:$|[^\pL])|[(\[/] *(A)\b`)
)

// findHeader picks the header among the titles and comments above rows. A line is one only if it
// has a name for each column.
func findHeader(s sheet, headings, rows []line) header {
	found, passedOver := header{r: -1, j: -1}, 0
	width, candidates := len(s.cells(rows[0])), slices.Concat(s.comments, headings)
	for i := len(candidates) - 1; i >= max(0, len(candidates)-headerLines) && width > 1; i-- {
		isComment := i < len(s.comments)
		h := header{line: candidates[i], names: fittingNames(s, candidates[i], isComment, rows[0], width)}
		h.r, h.j = namedColumns(h.names)
		switch {
		case h.swapsInError(s, rows, isComment):
			passedOver = h.number
		case h.namesBoth():
			return h
		case found.names == nil, found.r < 0 && found.j < 0 && max(h.r, h.j) >= 0:
			found = h // for now: it may be a row of units, below the names
		}
	}
	found.passedOver = passedOver
	return found
}

// swapsInError reports whether the line puts J before r, against the evidence of the numbers. A
// remark such as "J(r), r in sites" has a name for each column by chance.
func (h header) swapsInError(s sheet, rows []line, isComment bool) bool {
	r, j := h.r, h.j
	if len(h.names) == 2 && (r == 1 || j == 0) {
		r, j = 1, 0
	}
	isPhrase := func(name string) bool { return strings.Contains(bareName(name), " ") }
	if j < 0 || r < j || h.namesBoth() && !isComment && s.separator != ' ' && !slices.ContainsFunc(h.names, isPhrase) {
		return false
	}
	return likeDistances(s.column(rows, r)) < likeDistances(s.column(rows, j))
}

// fittingNames splits a line into one name for each of so many columns, or returns nil.
func fittingNames(s sheet, l line, isComment bool, row line, width int) []string {
	// A table's own header may name columns that the first row leaves empty, or leave its last without a name.
	if names := s.cells(l); !isComment && s.separator != ' ' {
		if len(names) > 1 && len(names) == width-1 && strings.HasSuffix(strings.TrimSpace(l.text), string(s.separator)) {
			names = append(names, "")
		}
		if len(names) >= width {
			return names
		}
	}
	// A comment need not share the table's separator, and may start with a label such as "columns:".
	_, unlabelled, _ := strings.Cut(l.text, ":")
	for _, text := range []string{l.text, unlabelled} {
		delimited := strings.FieldsFunc(text, func(r rune) bool { return strings.ContainsRune(",;|\t", r) })
		aligned := slices.DeleteFunc(strings.Split(text, "  "), func(name string) bool { return strings.TrimSpace(name) == "" })
		for _, names := range [][]string{delimited, aligned, spacedName.FindAllString(text, -1)} {
			if len(names) == width-1 && len(names) > 1 && strings.HasPrefix(row.text, `"`) && !isComment {
				names = append([]string{""}, names...) // R leaves its quoted row numbers without a name
			}
			if len(names) == width {
				for i, name := range names {
					names[i] = strings.Trim(name, "\"' \t")
				}
				return names
			}
		}
	}
	return nil
}

// bareName is a name without its argument or unit.
func bareName(name string) string { return strings.TrimSpace(bracketed.ReplaceAllString(name, "")) }

// A quantity is what a column's name says that it holds.
type quantity int

const (
	unknown quantity = iota
	distance
	coupling
	// potentialOrEnergy is J in this program's words, and an energy in most others'.
	potentialOrEnergy
	energy
)

func quantityOf(name string) quantity {
	words := strings.FieldsFunc(strings.ToLower(bareName(name)), func(r rune) bool { return !unicode.IsLetter(r) && !unicode.IsDigit(r) })
	// Columns are often numbered, as in "1:r 2:J".
	words = slices.DeleteFunc(words, func(word string) bool { return strings.Trim(word, "0123456789") == "" })
	has := func(among []string, list string) bool {
		return slices.ContainsFunc(among, func(word string) bool { return slices.Contains(strings.Fields(list), word) })
	}
	switch {
	case len(words) == 0, has(words, "err error errors stderr std sd sem uncertainty"):
		return unknown
	case has(words[:1], "r distance dist radius separation"):
		return distance
	case has(words[:1], "j coupling"):
		return coupling
	case has(words[:1], "v u e phi φ ϕ"), has(words, "energy energie énergie energia energía"):
		return energy
	case has(words, "potential"):
		return potentialOrEnergy
	}
	return unknown
}

// namedColumns finds r, and J or failing that an energy. Either is -1 unless just one column has its name.
func namedColumns(names []string) (r, j int) {
	columns := map[quantity][]int{}
	for i, name := range names {
		columns[quantityOf(name)] = append(columns[quantityOf(name)], i)
	}
	find := func(quantities ...quantity) int {
		for _, q := range quantities {
			if len(columns[q]) == 1 {
				return columns[q][0]
			} else if len(columns[q]) > 1 {
				break
			}
		}
		return -1
	}
	return find(distance), find(coupling, potentialOrEnergy, energy)
}

// likeDistances rates a column: 0 if it cannot be r, 1 if it can, and 2 if it also rises as r usually does.
func likeDistances(column []string) int {
	var values []float64
	for _, cell := range column {
		if value, ok := cellValue(cell); ok {
			values = append(values, value)
		}
	}
	rises := slices.IsSorted(values)
	slices.Sort(values)
	switch n := len(values); {
	case n == 0 || values[0] < 0 || values[n-1] < 1 || len(slices.Compact(values)) < n:
		return 0
	case rises:
		return 2
	}
	return 1
}

// unitNote tells of a unit of length in the name of r, or in a row of units below it.
func unitNote(s sheet, h header, headings []line, r int) []Note {
	text := h.names[r]
	if len(headings) > 0 {
		text += " " + s.column(headings[len(headings)-1:], r)[0]
	}
	match := lengthUnit.FindStringSubmatch(text)
	if match == nil {
		return nil
	}
	return []Note{{Text: fmt.Sprintf("r is given in %s, and read as so many sites; for another scale, divide it by the spacing of the sites", match[1]+match[2])}}
}
