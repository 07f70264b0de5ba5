package figure

import (
	"math"
	"slices"

	"gonum.org/v1/plot"
	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/draw"
)

// A Series is one set of points of a [Chart]. A NaN breaks its line.
type Series struct {
	Name  string // for the legend, if any
	X, Y  []float64
	Err   []float64 // optional half-widths: a band round a line, error bars otherwise
	Style Style
	Color int     // 0 is near-black, for a reference; then the Okabe–Ito colours, each with its own dashes and marker
	Width float64 // of a bar, in the units of x; zero gives 0.8
}

// A Style is how a series is drawn.
type Style int

// The styles.
const (
	Line   Style = iota
	Dashed       // for the second branch of a line, such as the way down
	Points
	LinePoints
	Bars
)

func (s Series) joined() bool { return s.Style == Line || s.Style == Dashed || s.Style == LinePoints }
func (s Series) marked() bool { return s.Style == Points || s.Style == LinePoints }

func (s placedSeries) drawSample(c draw.Canvas, left vg.Point, width vg.Length) {
	middle := vg.Point{X: left.X + width/2, Y: left.Y}
	if s.joined() {
		c.StrokeLine2(s.line(), left.X, left.Y, left.X+width, left.Y)
	}
	if s.Style == Bars {
		swatch := vg.Rectangle{Min: left.Add(vg.Point{X: width - 8, Y: -4}), Max: left.Add(vg.Point{X: width, Y: 4})}
		c.FillPolygon(s.color(0xd0), corners(swatch))
	}
	if s.marked() || s.contrasted {
		s.drawMarker(c, middle)
	}
}

// A placedSeries knows its axes, and so which of its points they can show, and the series beside it.
type placedSeries struct {
	Series
	xAxis, yAxis Axis
	contrasted   bool      // the chart has other colours to tell it from
	dashesTaken  bool      // the chart has a Dashed series, so dashes cannot stand for colours
	phase        vg.Length // from 0 to 1; it shifts a line's markers clear of the other colours'
}

type point struct{ x, y, low, high float64 }

// segments returns the unbroken runs of points.
func (s placedSeries) segments() [][]point {
	runs := [][]point{nil}
	for i := range min(len(s.X), len(s.Y)) {
		if !s.xAxis.shows(s.X[i]) || !s.yAxis.shows(s.Y[i]) {
			runs = append(runs, nil)
			continue
		}
		p := point{s.X[i], s.Y[i], s.Y[i], s.Y[i]}
		if i < len(s.Err) && s.yAxis.shows(s.Err[i]) {
			p.low, p.high = p.y-s.Err[i], p.y+s.Err[i]
		}
		if !s.yAxis.shows(p.low) {
			p.low = p.y / 10
		}
		runs[len(runs)-1] = append(runs[len(runs)-1], p)
	}
	return slices.DeleteFunc(runs, func(run []point) bool { return len(run) == 0 })
}

func (s placedSeries) barEdges(x float64) (left, right float64) {
	half := float64(length(s.Width, 0.8)) / 2
	if !s.xAxis.shows(x - half) {
		return x / 2, x + half
	}
	return x - half, x + half
}

func (s placedSeries) DataRange() (xmin, xmax, ymin, ymax float64) {
	xmin, xmax, ymin, ymax = math.Inf(1), math.Inf(-1), math.Inf(1), math.Inf(-1)
	for _, p := range slices.Concat(s.segments()...) {
		left, right := p.x, p.x
		if s.Style == Bars {
			left, right = s.barEdges(p.x)
			if !s.yAxis.Log {
				ymin, ymax = min(ymin, 0), max(ymax, 0)
			}
		}
		xmin, xmax, ymin, ymax = min(xmin, left), max(xmax, right), min(ymin, p.low), max(ymax, p.high)
	}
	return xmin, xmax, ymin, ymax
}

func (s placedSeries) Plot(c draw.Canvas, plt *plot.Plot) {
	x, y := plt.Transforms(&c)
	floor := c.Min.Y
	if !s.yAxis.Log {
		floor = y(0)
	}
	for _, run := range s.segments() {
		var middle, lower, upper []vg.Point
		for _, p := range run {
			middle = append(middle, vg.Point{X: x(p.x), Y: y(p.y)})
			lower = append(lower, vg.Point{X: x(p.x), Y: y(p.low)})
			upper = append(upper, vg.Point{X: x(p.x), Y: y(p.high)})
			if s.Style == Bars {
				left, right := s.barEdges(p.x)
				bar := vg.Rectangle{Min: vg.Point{X: x(left), Y: floor}, Max: vg.Point{X: x(right), Y: y(p.y)}}
				c.FillPolygon(s.color(0xd0), c.ClipPolygonXY(corners(bar)))
			}
		}
		if len(s.Err) > 0 {
			s.drawErrors(c, lower, upper)
		}
		if s.joined() {
			c.StrokeLines(s.line(), c.ClipLinesXY(middle)...)
		}
		for _, at := range s.markerPlaces(c, middle) {
			s.drawMarker(c, at)
		}
	}
}

func (s Series) drawErrors(c draw.Canvas, lower, upper []vg.Point) {
	if s.joined() && !s.marked() {
		slices.Reverse(upper)
		c.FillPolygon(s.color(0x30), c.ClipPolygonXY(slices.Concat(lower, upper)))
		return
	}
	style := draw.LineStyle{Color: s.color(0xff), Width: 0.8}
	if s.Style == Bars {
		style.Color = textColor
	}
	tip := vg.Point{X: 2.2}
	for i, low := range lower {
		if high := upper[i]; high != low {
			c.StrokeLines(style, c.ClipLinesXY(
				[]vg.Point{low, high}, []vg.Point{low.Sub(tip), low.Add(tip)}, []vg.Point{high.Sub(tip), high.Add(tip)},
			)...)
		}
	}
}
