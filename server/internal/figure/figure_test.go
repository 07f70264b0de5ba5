package figure

import (
	"bytes"
	"encoding/xml"
	"errors"
	"image"
	"image/color"
	"image/png"
	"io"
	"math"
	"slices"
	"strings"
	"testing"

	"gonum.org/v1/plot/font"
)

func exampleGrid() Grid {
	x := []float64{1, 2, 4, 8, 16}
	cells := Lattice([]int32{0, 1, 2, 3, 4, 3, 2, 1, 0}, 3, 4)
	return Grid{Title: "β(ΔH − ΔH̄) & <J̄>", Note: "ε, σ, η, χ and l²", Columns: 2, Panels: []Figure{
		Chart{
			Title: "Lines", X: Axis{Label: "q", Log: true, Ticks: TicksAt(x)}, Y: Axis{Label: "J − J̄"},
			Guides: []Guide{{From: -1, To: 1, Label: "tolerance"}, {From: 6, To: 6, Vertical: true, Label: "theory"}},
			Series: []Series{
				{Name: "band", X: x, Y: []float64{1, 2, 3, 2, 4}, Err: []float64{.2, .3, .2, .5, .4}},
				{Name: "error bars", X: x, Y: []float64{0, 1, math.NaN(), 5, 6}, Err: []float64{.2, .3, .2, .5, .4}, Style: LinePoints, Color: 1},
				{Name: "dashed", X: x, Y: x, Style: Dashed, Color: 2},
			},
		},
		Chart{Title: "Bars", Y: Axis{Log: true}, Series: []Series{{Name: "bars", X: x, Y: []float64{1e-3, 0, .1, 1, 20}, Style: Bars, Color: 3}}},
		Chart{Thumbnails: []Thumbnail{{X: 1, Y: 1, Width: 1, Height: 1, Image: cells, Label: "discs"}, {X: 2, Y: 2, Width: 1, Height: 1}}},
		Picture{Title: "Cells", Note: "3 × 3", Image: cells},
	}}
}

func render(t *testing.T, f Figure, format Format) []byte {
	t.Helper()
	file, err := Render(f, format)
	if err != nil {
		t.Fatal(err)
	}
	return file
}

func TestSVGKeepsTextAsText(t *testing.T) {
	var texts []string
	decoder := xml.NewDecoder(bytes.NewReader(render(t, exampleGrid(), SVG)))
	for {
		token, err := decoder.Token()
		if errors.Is(err, io.EOF) {
			break
		} else if err != nil {
			t.Fatal(err)
		}
		if data, ok := token.(xml.CharData); ok {
			texts = append(texts, string(data))
		}
	}
	for _, want := range []string{exampleGrid().Title, "error bars", "tolerance", "0.01", "discs"} {
		if !slices.Contains(texts, want) {
			t.Errorf("no text %q", want)
		}
	}
}

func TestPDFSetsNoLatin1Text(t *testing.T) {
	file := render(t, exampleGrid(), PDF)
	if !bytes.HasPrefix(file, []byte("%PDF")) || bytes.Contains(file, []byte("Liberation")) {
		t.Error("want a PDF whose letters are outlines")
	}
}

func TestPNGShowsEverySeries(t *testing.T) {
	picture, err := png.Decode(bytes.NewReader(render(t, exampleGrid().Panels[0], PNG)))
	if err != nil {
		t.Fatal(err)
	}
	seen := map[color.Color]bool{}
	plotArea := picture.Bounds().Intersect(image.Rect(0, 120, 1<<20, 1<<20))
	for y := plotArea.Min.Y; y < plotArea.Max.Y; y++ {
		for x := range plotArea.Max.X {
			seen[color.NRGBAModel.Convert(picture.At(x, y))] = true
		}
	}
	if !seen[pens[1].color] || !seen[pens[2].color] || seen[pens[3].color] {
		t.Error("want the colours of the chart's series under the legend, and no others")
	}
}

func TestCoincidentLinesAllShow(t *testing.T) {
	for _, end := range []float64{0, 1} { // upright and slanted
		for _, branch := range []Style{Line, Dashed} {
			chart := Chart{X: Axis{Min: -1, Max: 1}}
			for i := range pens {
				chart.Series = append(chart.Series,
					Series{X: []float64{-end, end}, Y: []float64{0, 1}, Color: i},
					Series{X: []float64{-end, end}, Y: []float64{0, 1}, Color: i, Style: branch})
			}
			picture, err := png.Decode(bytes.NewReader(render(t, chart, PNG)))
			if err != nil {
				t.Fatal(err)
			}
			pixels := map[color.Color]int{}
			for y := range picture.Bounds().Max.Y {
				for x := range picture.Bounds().Max.X {
					pixels[color.NRGBAModel.Convert(picture.At(x, y))]++
				}
			}
			for i, p := range pens[1:] { // the first has the colour of the text
				if pixels[p.color] < 50 {
					t.Errorf("end %g, style %d: colour %d shows in %d pixels", end, branch, i+1, pixels[p.color])
				}
			}
		}
	}
}

func TestPensDifferInDashesAndMarker(t *testing.T) {
	for i, p := range pens {
		for _, q := range pens[:i] {
			if slices.Equal(p.dashes, q.dashes) || p.corners == q.corners && p.turn == q.turn && p.spokes == q.spokes {
				t.Errorf("%v and %v look alike in grey", p, q)
			}
		}
	}
}

func TestFontHasOurSymbols(t *testing.T) {
	face := font.DefaultCache.Lookup(textStyle(labelSize, textColor).Font, labelSize)
	for _, r := range "βΔεσηχλπ−±×²·≈≤√–" {
		if glyph, err := face.Face.GlyphIndex(nil, r); glyph == 0 || err != nil {
			t.Errorf("no glyph for %c", r)
		}
	}
}

func TestDegenerateDataStillDraws(t *testing.T) {
	for _, values := range [][]float64{nil, {0}, {5, 5}, {-1, 0}, {math.NaN(), math.Inf(1)}, {1e-300, 1e300}, {1, 1 + 1e-15}} {
		for style := range Bars + 1 {
			for _, log := range []bool{false, true} {
				axis := Axis{Log: log}
				chart := Chart{X: axis, Y: axis, Guides: []Guide{{}}, Series: []Series{{X: values, Y: values, Err: values, Style: style}}}
				if file := string(render(t, chart, SVG)); strings.Contains(file, "NaN") || strings.Contains(file, "Inf") {
					t.Errorf("%v, style %d, log %t: the figure holds a non-number", values, style, log)
				}
			}
		}
	}
}

func TestFormatOf(t *testing.T) {
	for path, want := range map[string]bool{"a.svg": true, "b.c/D.PDF": true, "a.png": true, "a.csv": false, "svg": false} {
		if _, ok := FormatOf(path); ok != want {
			t.Errorf("FormatOf(%q) = %t", path, ok)
		}
	}
	if _, err := Render(Chart{}, "gif"); err == nil {
		t.Error("gif was not refused")
	}
}
