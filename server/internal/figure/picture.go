package figure

import (
	"image"
	"image/color"

	xdraw "golang.org/x/image/draw"
	"gonum.org/v1/plot"
	"gonum.org/v1/plot/text"
	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/draw"
)

// Lattice returns a picture of row-major counts, from white at 0 to dark at full:
// sites with full = 1, or cells with full = q^dim.
func Lattice[Count uint8 | int32](counts []Count, width, full int) image.Image {
	const shades = 256
	ramp := make(color.Palette, shades)
	for i := range ramp {
		mix := func(dark uint8) uint8 { return 0xff - uint8(int(0xff-dark)*i/(shades-1)) }
		ramp[i] = color.NRGBA{mix(textColor.R), mix(textColor.G), mix(textColor.B), 0xff}
	}
	picture := image.NewPaletted(image.Rect(0, 0, width, len(counts)/width), ramp)
	for i := range picture.Pix {
		picture.Pix[i] = uint8(int(counts[i]) * (shades - 1) / full)
	}
	return picture
}

// A Picture shows an image, usually a [Lattice], with sharp pixels.
type Picture struct {
	Title string
	Note  string // one line of small text under the title
	Image image.Image
	Width float64 // in points; zero gives 180
}

func (p Picture) size() (width, height vg.Length) {
	width = length(p.Width, 180)
	return width, width + heading(p.Title, p.Note, labelSize, width).height()
}

func (p Picture) draw(c draw.Canvas) {
	c = heading(p.Title, p.Note, labelSize, c.Size().X).draw(c)
	c = draw.Crop(c, margin, -margin, margin, -margin/2)
	side := min(c.Size().X, c.Size().Y)
	drawImage(c, vg.Point{X: c.Min.X, Y: c.Max.Y - side}, side, p.Image)
}

// drawImage fills a square; an image of one row becomes vertical bars.
func drawImage(c draw.Canvas, corner vg.Point, side vg.Length, picture image.Image) {
	square := vg.Rectangle{Min: corner, Max: corner.Add(vg.Point{X: side, Y: side})}
	if picture != nil && !picture.Bounds().Empty() {
		c.DrawImage(square, enlarge(picture, int(side.Dots(pngDPI))))
	}
	c.SetLineStyle(draw.LineStyle{Color: axisColor, Width: 0.5})
	c.Stroke(square.Path())
}

// enlarge repeats pixels, since viewers blur an image that they have to stretch.
func enlarge(picture image.Image, side int) image.Image {
	from := picture.Bounds()
	to := image.Rect(0, 0, from.Dx()*(side/from.Dx()+1), from.Dy()*(side/from.Dy()+1))
	large := image.NewRGBA(to)
	xdraw.NearestNeighbor.Scale(large, to, picture, from, xdraw.Src, nil)
	return large
}

// A Thumbnail is a square image on a [Chart], centred on a point and labelled underneath.
type Thumbnail struct {
	X, Y          float64
	Width, Height float64 // the space that it may take, in the units of the axes
	Image         image.Image
	Label         string
}

// Plot implements [plot.Plotter].
func (t Thumbnail) Plot(c draw.Canvas, p *plot.Plot) {
	x, y := p.Transforms(&c)
	width, height := x(t.X+t.Width/2)-x(t.X-t.Width/2), y(t.Y+t.Height/2)-y(t.Y-t.Height/2)
	style := textStyle(smallSize, textColor)
	style.XAlign, style.YAlign = text.XCenter, text.YTop
	var labelHeight vg.Length
	if t.Label != "" {
		style.Font.Size *= min(1, 0.95*width/style.Width(t.Label), height/(5*smallSize))
		labelHeight = lineSpacing * style.Font.Size
	}
	side := 0.94 * min(width, height-labelHeight)
	if side <= 0 {
		return
	}
	corner := vg.Point{X: x(t.X) - side/2, Y: y(t.Y) - (side-labelHeight)/2}
	drawImage(c, corner, side, t.Image)
	c.FillText(style, vg.Point{X: x(t.X), Y: corner.Y - 1}, t.Label)
}

// DataRange implements [plot.DataRanger].
func (t Thumbnail) DataRange() (xmin, xmax, ymin, ymax float64) {
	return t.X - t.Width/2, t.X + t.Width/2, t.Y - t.Height/2, t.Y + t.Height/2
}

func length(points float64, fallback vg.Length) vg.Length {
	if points > 0 {
		return vg.Length(points)
	}
	return fallback
}
