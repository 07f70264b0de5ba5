package snapshot

import (
	"errors"
	"io"
	"slices"
)

const (
	potentialsAre       = "a potential is text with two columns, r and J"
	maxPotentialColumns = 100
)

var errNotPotential = errors.New("this is a lattice, but " + potentialsAre)

// readText reads a lattice or a potential. Where the text could be either, options.Kind decides.
func readText(source *io.SectionReader, options Options) (File, error) {
	if source.Size() > options.MaxBytes {
		return File{}, errTooLarge(options.MaxBytes)
	}
	s, err := parseSheet(source)
	if err != nil {
		return File{}, err
	}
	guess := kindOf(s)
	if options.Kind == PotentialKind || options.Kind == AnyKind && guess == PotentialKind {
		file, err := readPoints(s)
		if err != nil && guess == LatticeKind {
			if _, notSites := readSites(s, 0); notSites == nil {
				err = errNotPotential
			}
		}
		return file, err
	}
	if guess == PotentialKind {
		if _, notPoints := readPoints(s); notPoints == nil {
			return File{}, errors.New("this is a table of r and J, not a lattice: open it as a potential")
		}
	}
	file, err := readSites(s, options.Size)
	if guess == AnyKind && options.Kind == AnyKind {
		file.Notes = append(file.Notes, Note{Text: "the two columns are read as row numbers and the sites of a ring; " +
			"if they are a potential, put the header r,J above them"})
	}
	return file, err
}

// kindOf guesses what a text holds from its last rows. It returns AnyKind if both would fit.
func kindOf(s sheet) Kind {
	headings, rows := s.split(isMostlyWords)
	if len(rows) == 0 {
		return LatticeKind
	}
	last := rows[max(len(rows)-sampleRows, min(1, len(rows)-1)):] // the first may number the columns
	s.hideEmptyColumns(last)
	width, onlySites := 0, true
	for _, row := range last {
		cells := s.cells(row)
		width = max(width, len(cells))
		// The first column may number the rows.
		onlySites = onlySites && !slices.ContainsFunc(cells[min(1, len(cells)):], isNotSite)
	}
	// This comes before the header, since a lattice whose columns have letters has an r and a J too.
	if width < 2 || width > 2 && onlySites {
		return LatticeKind
	}
	if width <= maxPotentialColumns && findHeader(s, headings, rows).namesBoth() {
		return PotentialKind
	}
	headings, rows = s.splitSites()
	switch ring := onlySites && len(rows) >= 4; {
	case width > 3, ring && hasRowLabels(s, headings, rows[0]):
		return LatticeKind
	case ring && hasRowNumbers(s, rows) && len(s.cells(rows[0])[0]) == 1: // written as 1.0, they are more likely r
		return AnyKind
	}
	return PotentialKind
}

func isNotSite(cell string) bool {
	value, ok := cellValue(cell)
	return !ok || value != 0 && value != 1 && value != -1
}
