package figure

import (
	"image/color"
	"strings"

	imagefont "golang.org/x/image/font"
	"golang.org/x/image/font/sfnt"
	"golang.org/x/image/math/fixed"
	"gonum.org/v1/plot"
	"gonum.org/v1/plot/font"
	"gonum.org/v1/plot/text"
	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/draw"
)

// Lengths in points.
const (
	margin        vg.Length = 8
	smallSize     vg.Length = 8.5
	labelSize     vg.Length = 9.5
	titleSize     vg.Length = 10.5
	pageTitleSize vg.Length = 13
	lineSpacing             = 1.35
)

var (
	textColor   = color.NRGBA{0x1c, 0x24, 0x30, 0xff}
	mutedColor  = color.NRGBA{0x56, 0x60, 0x6d, 0xff}
	axisColor   = color.NRGBA{0x9a, 0xa2, 0xad, 0xff}
	gridColor   = color.NRGBA{0xe8, 0xea, 0xee, 0xff}
	regionColor = color.NRGBA{0x00, 0x9e, 0x73, 0x1c}
)

func textStyle(size vg.Length, c color.Color) text.Style {
	return text.Style{
		Color:   c,
		Font:    font.Font{Typeface: "Liberation", Variant: "Sans", Size: size},
		Handler: plot.DefaultTextHandler,
	}
}

// A block is left-aligned lines of text along the top of a canvas.
type block []blockLine

type blockLine struct {
	text  string
	style text.Style
}

func heading(title, note string, size, width vg.Length) block {
	bold := textStyle(size, textColor)
	bold.Font.Weight = imagefont.WeightBold
	return append(wrap(title, bold, width), wrap(note, textStyle(smallSize, mutedColor), width)...)
}

func wrap(paragraph string, style text.Style, width vg.Length) block {
	var lines block
	for word := range strings.FieldsSeq(paragraph) {
		last := len(lines) - 1
		if last >= 0 && style.Width(lines[last].text+" "+word) <= width-2*margin {
			lines[last].text += " " + word
		} else {
			lines = append(lines, blockLine{word, style})
		}
	}
	return lines
}

func (b block) height() vg.Length {
	if len(b) == 0 {
		return 0
	}
	height := margin
	for _, line := range b {
		height += lineSpacing * line.style.Font.Size
	}
	return height
}

// draw returns what is left of c under the block.
func (b block) draw(c draw.Canvas) draw.Canvas {
	position := vg.Point{X: c.Min.X + margin, Y: c.Max.Y - margin}
	for _, line := range b {
		line.style.YAlign = text.YTop
		c.FillText(line.style, position, line.text)
		position.Y -= lineSpacing * line.style.Font.Size
	}
	return draw.Crop(c, 0, 0, 0, -b.height())
}

// outlinedText fills the shapes of letters instead of setting text: vgpdf encodes
// Latin-1 only, and neither it nor vgimg lifts the bar of J̄ over a capital.
type outlinedText struct{ vg.Canvas }

const combiningBar = '\u0304'

func (o outlinedText) FillString(face font.Face, position vg.Point, s string) {
	const em = 1024
	unit := face.Font.Size / em / 64 // of a 26.6 fixed-point coordinate
	var buffer sfnt.Buffer
	var shapes vg.Path
	var previous sfnt.GlyphIndex
	var advance vg.Length
	for _, r := range s {
		if r == combiningBar {
			y := position.Y + 0.77*face.Font.Size
			shapes = append(shapes, vg.Rectangle{
				Min: vg.Point{X: position.X - 0.85*advance, Y: y},
				Max: vg.Point{X: position.X - 0.05*advance, Y: y + 0.06*face.Font.Size},
			}.Path()...)
			continue
		}
		// An error leaves glyph 0, no kerning or no outline, each of which can be drawn.
		glyph, _ := face.Face.GlyphIndex(&buffer, r)
		kerning, _ := face.Face.Kern(&buffer, previous, glyph, fixed.I(em), imagefont.HintingNone)
		width, _ := face.Face.GlyphAdvance(&buffer, glyph, fixed.I(em), imagefont.HintingNone)
		segments, _ := face.Face.LoadGlyph(&buffer, glyph, fixed.I(em), nil)
		position.X += vg.Length(kerning) * unit
		appendOutline(&shapes, segments, position, unit)
		previous, advance = glyph, vg.Length(width)*unit
		position.X += advance
	}
	if len(shapes) > 0 {
		o.Fill(shapes)
	}
}

// appendOutline writes quadratic curves as cubic ones, because vgpdf takes the former for a kind of the latter.
func appendOutline(path *vg.Path, segments sfnt.Segments, origin vg.Point, unit vg.Length) {
	var from vg.Point
	for _, segment := range segments {
		var p [3]vg.Point
		for i, arg := range segment.Args {
			p[i] = vg.Point{X: origin.X + vg.Length(arg.X)*unit, Y: origin.Y - vg.Length(arg.Y)*unit}
		}
		switch segment.Op {
		case sfnt.SegmentOpMoveTo:
			path.Move(p[0])
			from = p[0]
		case sfnt.SegmentOpLineTo:
			path.Line(p[0])
			from = p[0]
		case sfnt.SegmentOpQuadTo:
			control := p[0].Scale(2)
			path.CubeTo(from.Add(control).Scale(1.0/3), p[1].Add(control).Scale(1.0/3), p[1])
			from = p[1]
		case sfnt.SegmentOpCubeTo:
			path.CubeTo(p[0], p[1], p[2])
			from = p[2]
		}
	}
}
