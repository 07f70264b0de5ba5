package figure

import (
	"math"

	"gonum.org/v1/plot"
	"gonum.org/v1/plot/plotter"
	"gonum.org/v1/plot/text"
	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/draw"
)

// A Chart plots series, over any thumbnails and guides, with a legend on top.
type Chart struct {
	Title         string
	Note          string // small text under the title
	X, Y          Axis
	Series        []Series
	Guides        []Guide
	Thumbnails    []Thumbnail
	Width, Height float64 // in points; zero gives 380 by 270
}

// A Guide marks a value of y, or the range from one to another.
type Guide struct {
	From, To float64 // equal for a line
	Vertical bool    // marks x instead
	Label    string
}

func (ch Chart) size() (width, height vg.Length) {
	return length(ch.Width, 380), length(ch.Height, 270)
}

func (ch Chart) draw(c draw.Canvas) {
	c = heading(ch.Title, ch.Note, titleSize, c.Size().X).draw(c)
	c = ch.drawLegend(draw.Crop(c, margin, -1.5*margin, margin, -margin/2))

	p := plot.New()
	p.BackgroundColor = nil
	padding := 0.0
	if len(ch.Thumbnails) == 0 {
		padding = 0.04
		rule := draw.LineStyle{Color: gridColor, Width: 0.5}
		p.Add(&plotter.Grid{Vertical: rule, Horizontal: rule})
	}
	for _, thumbnail := range ch.Thumbnails {
		p.Add(thumbnail)
	}
	for _, guide := range ch.Guides {
		if ch.axisOf(guide).shows(guide.From) && ch.axisOf(guide).shows(guide.To) {
			p.Add(guide)
		}
	}
	for _, series := range ch.placedSeries() {
		p.Add(series)
	}
	ch.X.apply(&p.X, padding)
	ch.Y.apply(&p.Y, padding)
	p.Draw(c)
}

func (ch Chart) axisOf(g Guide) Axis {
	if g.Vertical {
		return ch.X
	}
	return ch.Y
}

// drawLegend returns what is left of c under the legend, which therefore hides no data.
func (ch Chart) drawLegend(c draw.Canvas) draw.Canvas {
	const sample, row vg.Length = 30, lineSpacing * smallSize
	style := textStyle(smallSize, textColor)
	style.YAlign = text.YCenter
	position := vg.Point{X: c.Min.X, Y: c.Max.Y - row/2}
	top := c.Max.Y
	for _, series := range ch.placedSeries() {
		if series.Name == "" {
			continue
		}
		width := sample + 4 + style.Width(series.Name)
		if position.X > c.Min.X && position.X+width > c.Max.X {
			position = vg.Point{X: c.Min.X, Y: position.Y - row}
		}
		series.drawSample(c, position, sample)
		c.FillText(style, vg.Point{X: position.X + sample + 4, Y: position.Y + 1}, series.Name)
		position.X += width + 12
		top = position.Y - row
	}
	c.Max.Y = top
	return c
}

// Plot implements [plot.Plotter].
func (g Guide) Plot(c draw.Canvas, p *plot.Plot) {
	x, y := p.Transforms(&c)
	area := c.Rectangle
	style := textStyle(smallSize, mutedColor)
	var label vg.Point
	if g.Vertical {
		area.Min.X, area.Max.X = x(g.From), x(g.To)
		style.YAlign, label = text.YTop, vg.Point{X: area.Max.X + 3, Y: area.Max.Y}
	} else {
		area.Min.Y, area.Max.Y = y(g.From), y(g.To)
		label = vg.Point{X: area.Min.X + 3, Y: area.Max.Y + 1}
	}
	if g.From == g.To {
		rule := draw.LineStyle{Color: mutedColor, Width: 0.6, Dashes: []vg.Length{2, 2}}
		c.StrokeLines(rule, c.ClipLinesXY([]vg.Point{area.Min, area.Max})...)
	} else {
		c.FillPolygon(regionColor, c.ClipPolygonXY(corners(area)))
	}
	if c.Contains(label) {
		c.FillText(style, label, g.Label)
	}
}

// DataRange implements [plot.DataRanger].
func (g Guide) DataRange() (xmin, xmax, ymin, ymax float64) {
	if g.Vertical {
		return g.From, g.To, math.Inf(1), math.Inf(-1)
	}
	return math.Inf(1), math.Inf(-1), g.From, g.To
}

func corners(r vg.Rectangle) []vg.Point {
	return []vg.Point{r.Min, {X: r.Max.X, Y: r.Min.Y}, r.Max, {X: r.Min.X, Y: r.Max.Y}}
}
