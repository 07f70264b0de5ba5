package snapshot

import (
	"bytes"
	"cmp"
	"errors"
	"fmt"
	"image"
	"image/color"
	_ "image/gif"  // registers the format
	_ "image/jpeg" // registers the format
	"iter"

	"github.com/nanopattern/nanopattern/sim"
	"github.com/nanopattern/nanopattern/sim/internal/otsu"
)

// IsPicture reports whether data starts like a PNG, JPEG or GIF file.
func IsPicture(data []byte) bool {
	_, _, err := image.DecodeConfig(bytes.NewReader(data))
	return !errors.Is(err, image.ErrFormat)
}

// FitPicture turns any picture into a square lattice of the given size, with its darker parts
// occupied. It keeps the central square. maxBytes limits the decoded picture; zero means 1 GiB.
func FitPicture(data []byte, size int, maxBytes int64) (sim.Lattice, error) {
	lattice, err := shaped(size, size)
	if err != nil {
		return sim.Lattice{}, err
	}
	picture, err := decodePicture(data, cmp.Or(maxBytes, defaultMaxBytes))
	if err != nil {
		return sim.Lattice{}, err
	}
	bounds := picture.Bounds()
	side := min(bounds.Dx(), bounds.Dy())
	corner := bounds.Min.Add(image.Pt(bounds.Dx()-side, bounds.Dy()-side).Div(2))
	for site := range pointsOf(image.Rect(0, 0, size, size)) {
		from, to := site.Mul(side).Div(size), site.Add(image.Pt(1, 1)).Mul(side).Div(size)
		area := image.Rect(from.X, from.Y, max(to.X, from.X+1), max(to.Y, from.Y+1)).Add(corner)
		sum := 0
		for point := range pointsOf(area) {
			sum += int(lightness(onWhite(picture, point)))
		}
		lattice.Sites[site.Y*size+site.X] = uint8(sum / (area.Dx() * area.Dy()))
	}
	threshold, ok := otsu.Threshold(lattice.Sites)
	if !ok {
		threshold = 128
	}
	for i, grey := range lattice.Sites {
		lattice.Sites[i] = bit(int(grey) < threshold)
	}
	return lattice, nil
}

func decodePicture(data []byte, maxBytes int64) (image.Image, error) {
	config, format, err := image.DecodeConfig(bytes.NewReader(data))
	if errors.Is(err, image.ErrFormat) {
		return nil, errors.New("the file is not a PNG, JPEG or GIF picture")
	}
	var picture image.Image
	if err == nil {
		if float64(config.Width)*float64(config.Height)*bytesPerPixel(config.ColorModel) > float64(maxBytes) {
			return nil, fmt.Errorf("at %d×%d pixels, %w", config.Width, config.Height, errTooLarge(maxBytes))
		}
		picture, _, err = image.Decode(bytes.NewReader(data))
	}
	if err != nil {
		return nil, fmt.Errorf("the %s picture is damaged or cut short: %w", format, err)
	}
	if picture.Bounds().Empty() {
		return nil, errors.New("the picture has no pixels")
	}
	return picture, nil
}

func bytesPerPixel(model color.Model) float64 {
	if _, paletted := model.(color.Palette); paletted {
		return 1
	}
	switch model {
	case color.RGBA64Model, color.NRGBA64Model, color.Gray16Model:
		return 8
	default:
		return 4
	}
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

// onWhite returns a pixel as it looks on white paper, so that what is transparent is empty.
func onWhite(picture image.Image, point image.Point) color.RGBA64 {
	var r, g, b, a uint32
	if direct, ok := picture.(image.RGBA64Image); ok { // spares an allocation
		r, g, b, a = direct.RGBA64At(point.X, point.Y).RGBA()
	} else {
		r, g, b, a = picture.At(point.X, point.Y).RGBA()
	}
	paper := 0xffff - a
	return color.RGBA64{R: uint16(r + paper), G: uint16(g + paper), B: uint16(b + paper), A: 0xffff}
}

func lightness(tone color.RGBA64) uint8 {
	return uint8((299*uint32(tone.R) + 587*uint32(tone.G) + 114*uint32(tone.B)) / 1000 >> 8)
}
