package cli

import (
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
	"strconv"
	"strings"

	"github.com/nanopattern/nanopattern/sim/study"
)

const seriesHeader = "steps,sweeps,energy_per_site,coverage"

// earlierRows are the rows of a series that a run goes on from.
type earlierRows struct {
	text string
	last int64 // the steps of the last one
	// later counts the rows that followed them, which the run replaces.
	later int
}

// readEarlierRows returns the rows of a series up to a step. A run from step 0 has none.
func readEarlierRows(path string, steps int64) (earlierRows, error) {
	rows := earlierRows{last: -1}
	if steps == 0 || isStream(path) {
		return rows, nil
	}
	data, err := os.ReadFile(path)
	if errors.Is(err, fs.ErrNotExist) {
		return rows, nil
	} else if err != nil {
		return rows, err
	}
	var kept strings.Builder
	number := 0
	for line := range strings.Lines(strings.TrimPrefix(string(data), "\ufeff")) {
		line, number = strings.TrimSpace(line), number+1
		if line == "" || line == seriesHeader {
			continue
		}
		first, _, _ := strings.Cut(line, ",")
		at, err := strconv.ParseInt(first, 10, 64)
		switch {
		case err != nil || number == 1 || strings.Count(line, ",") != strings.Count(seriesHeader, ","):
			return rows, fmt.Errorf("cannot add to %s, since line %d is not as in a series (%s): choose another file", path, number, seriesHeader)
		case at > steps:
			rows.later++
		default:
			kept.WriteString(line + "\n")
			rows.last = at
		}
	}
	rows.text = kept.String()
	return rows, nil
}

// writeWith writes the rows, and then those of the points that come after them.
func (r earlierRows) writeWith(w io.Writer, points []study.SeriesPoint, sites int) error {
	var text strings.Builder
	text.WriteString(seriesHeader + "\n" + r.text)
	for _, point := range points {
		if point.Steps > r.last {
			fmt.Fprintf(&text, "%d,%v,%v,%v\n", point.Steps, float64(point.Steps)/float64(sites), point.Energy, point.Coverage)
		}
	}
	return writeText(w, text.String())
}
