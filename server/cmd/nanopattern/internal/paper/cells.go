package paper

import (
	"bytes"
	"errors"
	"fmt"
	"image"
	"image/png"
	"math"
	"strconv"
	"strings"

	"github.com/nanopattern/nanopattern/server/cmd/nanopattern/internal/report"
	"github.com/nanopattern/nanopattern/server/internal/figure"
	"github.com/nanopattern/nanopattern/sim/measure"
)

// speedFactor is how far a speed-up may be from the published one and still agree.
const speedFactor = 2

// columns takes the names of a table's columns; a leading * marks a published one.
func columns(names ...string) []report.Column {
	list := make([]report.Column, len(names))
	for i, name := range names {
		list[i].Name, list[i].Published = strings.CutPrefix(name, "*")
	}
	return list
}

func text(s string) report.Cell { return report.Cell{Text: s} }

// blank stands for what was not published, or could not be measured.
func blank() report.Cell { return text("–") }

func number(format string, value float64) report.Cell {
	if math.IsNaN(value) || math.IsInf(value, 0) {
		return blank()
	}
	return report.Cell{Text: fmt.Sprintf(format, value), Value: &value}
}

// published keeps the digits that were printed. Zero means that none was.
func published(value float64) report.Cell {
	if value == 0 {
		return blank()
	}
	return number("%g", value)
}

// rounded has two significant digits, or all that come before the point.
func rounded(value float64, unit string) report.Cell {
	decimals := 0
	if value > 0 && value < 10 {
		decimals = 1 - int(math.Floor(math.Log10(value)))
	}
	return number("%."+strconv.Itoa(decimals)+"f"+unit, value)
}

// orNaN lets a missing figure fail every comparison, and print as a blank.
func orNaN(value *float64) float64 {
	if value == nil {
		return math.NaN()
	}
	return *value
}

// replicas holds one figure from each seed that gave it.
type replicas []float64

func (r replicas) mean() float64 {
	if len(r) == 0 {
		return math.NaN()
	}
	mean, _ := measure.Replicas(r)
	return mean
}

func (r replicas) cell(format string) report.Cell {
	cell := number(format, r.mean())
	if _, cell.Stderr = measure.Replicas(r); cell.Stderr != nil {
		cell.Text += " ± " + fmt.Sprintf(format, *cell.Stderr)
	}
	return cell
}

// scientific writes 50000000 as 5e7.
func scientific(steps int64) string {
	return strings.Replace(strconv.FormatFloat(float64(steps), 'e', -1, 64), "e+0", "e", 1)
}

func finding(agrees bool, format string, args ...any) report.Finding {
	return report.Finding{Agrees: agrees, Text: fmt.Sprintf(format, args...)}
}

// timing is the cost of one run: published, in the paper's unit, and ours in seconds.
type timing struct {
	name                      string
	published, direct, cached float64
}

// timingTable takes Metropolis first. unit heads the published times.
func timingTable(unit string, rows []timing) report.Table {
	table := report.Table{Columns: columns("method", "*"+unit, "*speed-up", "direct, scaled", "speed-up", "cached", "speed-up")}
	for _, row := range rows {
		table.Rows = append(table.Rows, []report.Cell{
			text(row.name), published(row.published), rounded(rows[0].published/row.published, "×"),
			rounded(row.direct, " s"), rounded(rows[0].direct/row.direct, "×"),
			rounded(row.cached, " s"), rounded(rows[0].cached/row.cached, "×"),
		})
	}
	return table
}

// speedFindings judges each published speed-up over the first row.
func speedFindings(rows []timing) []report.Finding {
	var findings []report.Finding
	for _, row := range rows[1:] {
		theirs, direct, cached := rows[0].published/row.published, rows[0].direct/row.direct, rows[0].cached/row.cached
		findings = append(findings, finding(max(theirs/direct, direct/theirs) <= speedFactor,
			"The speed-up of %s is %s in the paper; here it is %s with direct sums and %s with cached fields.",
			row.name, rounded(theirs, "×").Text, rounded(direct, "×").Text, rounded(cached, "×").Text))
	}
	return findings
}

// renderer renders images, and keeps its errors for the end.
type renderer struct{ err error }

func (images *renderer) chart(description string, f figure.Figure) report.Image {
	svg, err := figure.Render(f, figure.SVG)
	images.err = errors.Join(images.err, err)
	return report.Image{Caption: description, Data: svg}
}

func (images *renderer) picture(caption string, picture image.Image) report.Image {
	var file bytes.Buffer
	images.err = errors.Join(images.err, png.Encode(&file, picture))
	return report.Image{Caption: caption, Data: file.Bytes()}
}
