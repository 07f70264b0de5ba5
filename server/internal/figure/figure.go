// Package figure draws charts and lattice pictures as SVG, PDF or PNG, all in one style.
package figure

import (
	"bytes"
	"fmt"
	"image"
	"image/color"
	"io"
	"path/filepath"
	"strings"

	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/draw"
	"gonum.org/v1/plot/vg/vgimg"
	"gonum.org/v1/plot/vg/vgpdf"
	"gonum.org/v1/plot/vg/vgsvg"
)

// A Figure is a [Chart], a [Picture] or a [Grid] or [Stack] of them.
type Figure interface {
	size() (width, height vg.Length)
	draw(c draw.Canvas)
}

// A Format is a file type, named by its extension.
type Format string

// The formats that [Render] writes.
const (
	SVG Format = "svg"
	PDF Format = "pdf"
	PNG Format = "png"
)

const pngDPI = 192

// FormatOf returns the format that a file name asks for, if it names one.
func FormatOf(path string) (Format, bool) {
	format := Format(strings.ToLower(strings.TrimPrefix(filepath.Ext(path), ".")))
	return format, format == SVG || format == PDF || format == PNG
}

// Render returns the contents of a file that shows f.
func Render(f Figure, format Format) ([]byte, error) {
	width, height := f.size()
	var page vg.CanvasWriterTo
	var surface vg.Canvas
	switch format {
	case SVG:
		page = vgsvg.New(width, height)
		surface = page
	case PDF:
		page = vgpdf.New(width, height)
		surface = outlinedText{pdfCanvas{page}}
	case PNG:
		page = vgimg.PngCanvas{Canvas: vgimg.NewWith(vgimg.UseWH(width, height), vgimg.UseDPI(pngDPI))}
		surface = outlinedText{page}
	default:
		return nil, fmt.Errorf("figure format %q: use svg, pdf or png", format)
	}
	c := draw.NewCanvas(surface, width, height)
	c.SetColor(color.White)
	c.Fill(c.Path())
	f.draw(c)

	var file bytes.Buffer
	if _, err := page.WriteTo(&file); err != nil {
		return nil, fmt.Errorf("writing the %s figure: %w", format, err)
	}
	if format == SVG {
		return []byte(portableSVG.Replace(file.String())), nil
	}
	return file.Bytes(), nil
}

// Write writes what [Render] returns.
func Write(w io.Writer, f Figure, format Format) error {
	data, err := Render(f, format)
	if err == nil {
		_, err = w.Write(data)
	}
	return err
}

// portableSVG names fonts with the same metrics for systems without Liberation,
// and corrects the media type that vgsvg gives its PNG images.
var portableSVG = strings.NewReplacer(
	"font-family:Liberation Sans;", "font-family:Liberation Sans,Arial,Helvetica,sans-serif;",
	`xlink:href="data:image/jpg;`, `xlink:href="data:image/png;`,
)

// pdfCanvas corrects for vgpdf, which draws images upside down and darkens translucent colours.
type pdfCanvas struct{ vg.Canvas }

func (p pdfCanvas) SetColor(c color.Color) {
	if straight, ok := c.(color.NRGBA); ok {
		c = color.RGBA(straight)
	}
	p.Canvas.SetColor(c)
}

func (p pdfCanvas) DrawImage(area vg.Rectangle, picture image.Image) {
	p.Push()
	defer p.Pop()
	p.Translate(vg.Point{Y: area.Min.Y + area.Max.Y})
	p.Scale(1, -1)
	p.Canvas.DrawImage(area, picture)
}

// A Grid lays figures out in rows, in cells as large as the largest of them.
type Grid struct {
	Title   string
	Note    string // small text under the title
	Columns int    // zero puts all panels in one row
	Panels  []Figure
}

func (g Grid) shape() (columns, rows int) {
	columns = max(len(g.Panels), 1)
	if g.Columns > 0 {
		columns = min(columns, g.Columns)
	}
	return columns, max((len(g.Panels)+columns-1)/columns, 1)
}

func (g Grid) size() (width, height vg.Length) {
	width, height = 4*margin, 4*margin
	for _, panel := range g.Panels {
		w, h := panel.size()
		width, height = max(width, w), max(height, h)
	}
	columns, rows := g.shape()
	width *= vg.Length(columns)
	return width, height*vg.Length(rows) + heading(g.Title, g.Note, pageTitleSize, width).height()
}

func (g Grid) draw(c draw.Canvas) {
	c = heading(g.Title, g.Note, pageTitleSize, c.Size().X).draw(c)
	columns, rows := g.shape()
	tiles := draw.Tiles{Cols: columns, Rows: rows}
	for i, panel := range g.Panels {
		panel.draw(tiles.At(c, i%columns, i/columns))
	}
}

// A Stack puts figures one above another, each at its own height.
type Stack []Figure

func (s Stack) size() (width, height vg.Length) {
	for _, f := range s {
		w, h := f.size()
		width, height = max(width, w), height+h
	}
	return width, height
}

func (s Stack) draw(c draw.Canvas) {
	for _, f := range s {
		_, height := f.size()
		f.draw(draw.Crop(c, 0, 0, c.Size().Y-height, 0))
		c = draw.Crop(c, 0, 0, 0, -height)
	}
}
