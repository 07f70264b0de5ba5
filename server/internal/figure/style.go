package figure

import (
	"image/color"
	"math"
	"slices"

	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/draw"
)

// A pen is a colour, with the dashes and marker that tell it apart in grey, and where lines coincide.
type pen struct {
	color  color.NRGBA
	dashes []vg.Length
	// The marker is a regular polygon, or with spokes the lines from its middle to its corners.
	corners int
	turn    float64 // the direction of the first corner, in whole turns
	spokes  bool
}

// The methods have the same dashes and markers as on the page.
var pens = []pen{
	{color: textColor, corners: 24},
	{color: color.NRGBA{0xd5, 0x5e, 0x00, 0xff}, dashes: []vg.Length{6, 3.5}, corners: 4, turn: 0.125},
	{color: color.NRGBA{0x00, 0x72, 0xb2, 0xff}, dashes: []vg.Length{1.5, 2.5}, corners: 3, turn: 0.25},
	{color: color.NRGBA{0x00, 0x9e, 0x73, 0xff}, dashes: []vg.Length{7, 2.5, 1.5, 2.5}, corners: 4},
	{color: color.NRGBA{0xcc, 0x79, 0xa7, 0xff}, dashes: []vg.Length{3, 5}, corners: 3, turn: 0.75},
	{color: color.NRGBA{0xe6, 0x9f, 0x00, 0xff}, dashes: []vg.Length{12, 3}, corners: 4, turn: 0.125, spokes: true},
	{color: color.NRGBA{0x56, 0xb4, 0xe9, 0xff}, dashes: []vg.Length{7, 2, 1.5, 2, 1.5, 2}, corners: 4, spokes: true},
}

const (
	markerRadius vg.Length = 3.2
	markerPitch  vg.Length = 54 // along a line
)

func (ch Chart) placedSeries() []placedSeries {
	var colors []int
	for _, s := range ch.Series {
		if !slices.Contains(colors, s.Color) {
			colors = append(colors, s.Color)
		}
	}
	dashesTaken := slices.ContainsFunc(ch.Series, func(s Series) bool { return s.Style == Dashed })
	placed := make([]placedSeries, len(ch.Series))
	for i, s := range ch.Series {
		placed[i] = placedSeries{
			Series: s, xAxis: ch.X, yAxis: ch.Y, contrasted: len(colors) > 1, dashesTaken: dashesTaken,
			phase: (vg.Length(slices.Index(colors, s.Color)) + 0.5) / vg.Length(len(colors)),
		}
	}
	return placed
}

func (s Series) pen() pen { return pens[s.Color%len(pens)] }

func (s Series) color(alpha uint8) color.NRGBA {
	c := s.pen().color
	c.A = alpha
	return c
}

func (s placedSeries) line() draw.LineStyle {
	style := draw.LineStyle{Color: s.color(0xff), Width: 1.3}
	if s.Style == Dashed {
		style.Dashes = []vg.Length{4, 2.5}
	} else if s.contrasted && !s.dashesTaken {
		style.Dashes = s.pen().dashes
	}
	return style
}

// drawMarker draws it hollow, so that one shows through another.
func (s Series) drawMarker(c draw.Canvas, at vg.Point) {
	p := s.pen()
	radius := markerRadius
	if p.corners > 4 {
		radius *= 0.8 // or a circle would look the largest
	}
	var outline vg.Path
	for i := range p.corners {
		sin, cos := math.Sincos(2 * math.Pi * (p.turn + float64(i)/float64(p.corners)))
		corner := at.Add(vg.Point{X: vg.Length(cos), Y: vg.Length(sin)}.Scale(radius))
		if i == 0 || p.spokes {
			outline.Move(corner)
		} else {
			outline.Line(corner)
		}
		if p.spokes {
			outline.Line(at)
		}
	}
	if !p.spokes {
		outline.Close()
	}
	c.SetLineStyle(draw.LineStyle{Color: p.color, Width: 0.9})
	c.Stroke(outline)
}

// markerPlaces returns where an unbroken run of points gets markers.
func (s placedSeries) markerPlaces(c draw.Canvas, points []vg.Point) []vg.Point {
	places := slices.Clone(points)
	switch {
	case s.marked():
	case !s.contrasted:
		return nil
	case s.Style == Bars:
		for i := range places {
			places[i].Y = min(places[i].Y+2*markerRadius, c.Max.Y)
		}
	default:
		places = crossings(c.ClipLinesXY(points), c.Min.Add(vg.Point{X: markerPitch, Y: markerPitch}.Scale(s.phase)))
	}
	return slices.DeleteFunc(places, func(p vg.Point) bool { return !c.Contains(p) })
}

// crossings returns where lines cross the columns of a grid through origin, or where they are steep, its rows.
func crossings(lines [][]vg.Point, origin vg.Point) []vg.Point {
	var places []vg.Point
	for _, line := range lines {
		for i := 1; i < len(line); i++ {
			start, step := line[i-1].Sub(origin), line[i].Sub(line[i-1])
			from, span := start.X, step.X
			if step.Y*step.Y > step.X*step.X {
				from, span = start.Y, step.Y
			}
			first := markerPitch * vg.Length(math.Ceil(float64(min(from, from+span)/markerPitch)))
			for at := first; at < max(from, from+span); at += markerPitch {
				place := line[i-1].Add(step.Scale((at - from) / span))
				crowds := func(p vg.Point) bool { return p.Sub(place).Dot(p.Sub(place)) < markerPitch*markerPitch/4 }
				if !slices.ContainsFunc(places, crowds) {
					places = append(places, place)
				}
			}
		}
	}
	return places
}
