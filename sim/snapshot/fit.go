package snapshot

import (
	"cmp"
	"fmt"
	"image"
	"math"
	"strings"

	"github.com/nanopattern/nanopattern/sim"
	"github.com/nanopattern/nanopattern/sim/internal/micrograph"
	"github.com/nanopattern/nanopattern/sim/internal/picture"
	"github.com/nanopattern/nanopattern/sim/measure"
)

// FitPicture turns any picture into a square lattice of the given size, with its darker parts
// occupied. It keeps the central square. maxBytes limits the decoded picture; zero means 1 GiB.
// [Options.Fit] does more: it also drops a data bar, evens out the light and resolves the pattern.
func FitPicture(data []byte, size int, maxBytes int64) (sim.Lattice, error) {
	if _, err := shapeOf(size, size); err != nil {
		return sim.Lattice{}, err
	}
	decoded, err := picture.Decode(data, cmp.Or(maxBytes, defaultMaxBytes))
	if err != nil {
		return sim.Lattice{}, err
	}
	levels := micrograph.Plain(decoded, size)
	return Preview{Levels: levels, Threshold: micrograph.Threshold(levels)}.lattice(false), nil
}

// fit prepares any picture of a pattern for a threshold.
func fit(p *picture.Picture, options Options) (Preview, error) {
	size := cmp.Or(options.Size, sim.Default().Size)
	if _, err := shapeOf(size, size); err != nil {
		return Preview{}, err
	}
	if options.Threshold < 0 || options.Threshold > math.MaxUint8 {
		return Preview{}, fmt.Errorf("the threshold must be from 1 to %d, not %d", math.MaxUint8, options.Threshold)
	}
	prepared, err := micrograph.Prepare(p, options.Crop, size)
	if err != nil {
		return Preview{}, err
	}
	preview := Preview{Crop: prepared.Crop, Levels: prepared.Levels, Threshold: cmp.Or(options.Threshold, micrograph.Threshold(prepared.Levels))}
	note := func(option, format string, args ...any) {
		preview.Notes = append(preview.Notes, Note{Text: fmt.Sprintf(format, args...), Option: option})
	}
	if borders := describeBorders(p.Bounds(), prepared.Content); borders != "" {
		note("crop", "a data bar or margin is left out: %s", borders)
	}
	if prepared.Crop.Dx() < min(prepared.Content.Dx(), prepared.Content.Dy()) && options.Crop.Empty() {
		note("crop", "the pattern is too fine for %d sites to show it all, so only the middle is used", size)
	}
	note("crop", "the %s become %d×%d sites, so %s", describeArea(prepared.Crop), size, size, describeScale(preview))
	if prepared.Doubt != "" {
		note("", "%s", prepared.Doubt)
	}
	note("threshold", "the threshold between dark and light is %d, on a scale of 0 to 255", preview.Threshold)
	preview.Notes = append(preview.Notes, polarity{"dark", "light"}.note(options.Invert))
	return preview, nil
}

func describeScale(preview Preview) string {
	lattice := preview.lattice(false)
	pixels := float64(preview.Crop.Dx()) / float64(lattice.Size)
	text := fmt.Sprintf("a site is %.3g pixels wide", pixels)
	if wavelength := measure.Analyse(lattice, 1).Wavelength; wavelength != nil {
		text += fmt.Sprintf(", and the wavelength is %.1f pixels", *wavelength*pixels)
	}
	return text
}

func describeArea(area image.Rectangle) string {
	return fmt.Sprintf("%d×%d pixels from x=%d, y=%d", area.Dx(), area.Dy(), area.Min.X, area.Min.Y)
}

func describeBorders(whole, content image.Rectangle) string {
	var borders []string
	add := func(lines string, from, to int) {
		if from < to {
			borders = append(borders, fmt.Sprintf("%s %d to %d", lines, from, to-1))
		}
	}
	add("rows", 0, content.Min.Y)
	add("rows", content.Max.Y, whole.Max.Y)
	add("columns", 0, content.Min.X)
	add("columns", content.Max.X, whole.Max.X)
	return strings.Join(borders, ", ")
}
