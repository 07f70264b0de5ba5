package snapshot

import (
	"errors"
	"fmt"
	"image"
	"image/color"
	"iter"
	"math"
	"slices"

	"github.com/nanopattern/nanopattern/sim/internal/picture"
)

// ErrNeedsFit is the cause when a picture is not that of a lattice. [Options.Fit] reads it all the same.
var ErrNeedsFit = errors.New("this is not the picture of a lattice")

// polarity names the colours of occupied and of empty sites.
type polarity struct{ occupied, empty string }

var blackOnWhite = polarity{"black", "white"}

func (p polarity) note(inverted bool) Note {
	if inverted {
		p.occupied, p.empty = p.empty, p.occupied
	}
	return Note{Text: fmt.Sprintf("%s is read as occupied, and %s as empty", p.occupied, p.empty), Option: "invert"}
}

// pointsOf yields the points of a rectangle row by row.
func pointsOf(area image.Rectangle) iter.Seq[image.Point] {
	return func(yield func(image.Point) bool) {
		for y := area.Min.Y; y < area.Max.Y; y++ {
			for x := area.Min.X; x < area.Max.X; x++ {
				if !yield(image.Pt(x, y)) {
					return
				}
			}
		}
	}
}

// tonesIn lists the colours in an area, but stops at one more than most.
func tonesIn(p *picture.Picture, area image.Rectangle, most int) (tones []color.RGBA64) {
	for point := range pointsOf(area) {
		if tone := p.At(point.X, point.Y); !slices.Contains(tones, tone) {
			if tones = append(tones, tone); len(tones) > most {
				break
			}
		}
	}
	return tones
}

// withoutColouredMargin leaves out a margin whose colour is neither of the lattice's two.
func withoutColouredMargin(p *picture.Picture) image.Rectangle {
	if tones := tonesIn(p, p.Bounds(), 3); len(tones) == 3 {
		inner := inked(p.Bounds(), func(x, y int) bool { return p.At(x, y) != tones[0] })
		if len(tonesIn(p, inner, 2)) == 2 {
			return inner
		}
	}
	return p.Bounds()
}

// twoTone decides which pixels of an area are occupied.
func twoTone(p *picture.Picture, area image.Rectangle) (bitmap, polarity, error) {
	tones := tonesIn(p, area, 2)
	if len(tones) != 2 {
		pixels, err := nearlyBlackAndWhite(p, area, len(tones) == 1)
		return pixels, blackOnWhite, err
	}
	occupied, empty := occupiedFirst(tones[0], tones[1])
	pixels := newBitmap(area)
	for point := range pointsOf(area) {
		pixels.bits = append(pixels.bits, bit(p.At(point.X, point.Y) == occupied))
	}
	return pixels, polarity{nameOf(occupied, empty), nameOf(empty, occupied)}, nil
}

// nearlyBlackAndWhite allows for the ripples that JPEG leaves. It refuses what only happens to
// be dark or light, such as an underexposed picture, or one that uses 12 of its 16 bits.
func nearlyBlackAndWhite(p *picture.Picture, area image.Rectangle, uniform bool) (bitmap, error) {
	const mostRipple = 0x0c00 // the mean distance from black or white
	pixels := newBitmap(area)
	var count, ripple [2]float64 // of the white and of the black pixels
	for point := range pointsOf(area) {
		tone := onWhite(p.At(point.X, point.Y))
		if !isBlack(tone) && !isWhite(tone) {
			return bitmap{}, fmt.Errorf("%w, in which a site is black (occupied) or white (empty): the pixel at x=%d, y=%d is grey or coloured",
				ErrNeedsFit, point.X, point.Y)
		}
		site := bit(isBlack(tone))
		pixels.bits = append(pixels.bits, site)
		count[site]++
		ripple[site] += min(lightness(tone), math.MaxUint16-lightness(tone))
	}
	if !uniform && (min(count[0], count[1]) == 0 || max(ripple[0]/count[0], ripple[1]/count[1]) > mostRipple) {
		return bitmap{}, fmt.Errorf("%w, which has two colours: it has many shades, though all are dark or light", ErrNeedsFit)
	}
	return pixels, nil
}

// risingMaps has the colours of 0 and 1 in those of matplotlib's colour maps whose 1 is not the darker.
var risingMaps = map[string][2]uint32{
	"viridis": {0x440154, 0xfde724}, "cividis": {0x00224d, 0xfde737}, "plasma": {0x0c0786, 0xeff821},
	"inferno": {0x000003, 0xfcfea4}, "magma": {0x000003, 0xfbfcbf}, "hot": {0x0a0000, 0xffffff},
	"jet": {0x00007f, 0x7f0000}, "turbo": {0x30123b, 0x7a0402}, "bwr": {0x0000ff, 0xff0000},
}

// occupiedFirst picks the colour of occupied sites in a picture of two colours.
func occupiedFirst(a, b color.RGBA64) (occupied, empty color.RGBA64) {
	dark, light := a, b
	if lightness(onWhite(a)) > lightness(onWhite(b)) {
		dark, light = b, a
	}
	levelOne := light.G == 1 || light.G == 0x0101 // in 16 bits or in 8
	if dark.A == 0 || dark == (color.RGBA64{A: math.MaxUint16}) && levelOne && light.R == light.G {
		return light, dark
	}
	for _, ends := range risingMaps {
		if isColour(dark, ends[0]) && isColour(light, ends[1]) {
			return light, dark
		}
	}
	return dark, light
}

// isColour allows for the rounding in which plotting programs differ.
func isColour(tone color.RGBA64, rgb uint32) bool {
	near := func(channel uint16, shift int) bool {
		return math.Abs(float64(channel>>8)-float64(rgb>>shift&0xff)) <= 1
	}
	return near(tone.R, 16) && near(tone.G, 8) && near(tone.B, 0)
}

// nameOf names a colour so that it can be told from the other.
func nameOf(tone, other color.RGBA64) string {
	paper, otherPaper := onWhite(tone), onWhite(other)
	switch {
	case tone.A == 0:
		return "transparent"
	case isBlack(paper) && !isBlack(otherPaper):
		return "black"
	case isWhite(paper) && (!isWhite(otherPaper) || other.A == 0):
		return "white"
	}
	shade := "lighter"
	if lightness(paper) < lightness(otherPaper) {
		shade = "darker"
	}
	return fmt.Sprintf("the %s colour (#%02x%02x%02x)", shade, paper.R>>8, paper.G>>8, paper.B>>8)
}

// onWhite returns a pixel as it looks on white paper.
func onWhite(tone color.RGBA64) color.RGBA64 {
	paper := math.MaxUint16 - tone.A
	return color.RGBA64{R: tone.R + paper, G: tone.G + paper, B: tone.B + paper, A: math.MaxUint16}
}

func lightness(tone color.RGBA64) float64 {
	return 0.299*float64(tone.R) + 0.587*float64(tone.G) + 0.114*float64(tone.B)
}

func isBlack(tone color.RGBA64) bool { return max(tone.R, tone.G, tone.B) < 0x4000 }
func isWhite(tone color.RGBA64) bool { return min(tone.R, tone.G, tone.B) >= 0xc000 }
