package snapshot

import (
	"bytes"
	"fmt"
	"image"
	"image/color"
	"image/draw"
	"image/jpeg"
	"math"
	"math/rand/v2"
	"strings"
	"testing"

	"pgregory.net/rapid"

	"github.com/nanopattern/nanopattern/sim/measure"
)

// wave runs from −1 to 1 across bent stripes, which are occupied where it is negative.
func wave(x, y, period float64) float64 {
	return math.Sin(2*math.Pi*(0.8*x+0.6*y)/period + math.Sin(y/period))
}

// photo has stripes in noise. light turns their level, about 0.3 to 0.7, into the picture's, from 0 to 1.
func photo(width, height int, period float64, light func(level, x float64) float64) *image.Gray16 {
	picture, random := image.NewGray16(image.Rect(0, 0, width, height)), rand.New(rand.NewPCG(1, 2))
	for point := range pointsOf(picture.Rect) {
		level := 0.5 + 0.15*math.Tanh(3*wave(float64(point.X), float64(point.Y), period)) + 0.05*random.NormFloat64()
		picture.SetGray16(point.X, point.Y, color.Gray16{Y: uint16(math.MaxUint16 * light(level, float64(point.X)/float64(width)))})
	}
	return picture
}

func evenLight(level, _ float64) float64 { return level }

// expectStripes compares each fitted site with the stripes that were drawn.
func expectStripes(t *testing.T, data []byte, options Options, period float64) Preview {
	t.Helper()
	options.Fit, options.Size = true, 128
	preview, err := PreviewPicture(data, options)
	if err != nil {
		t.Fatal(err)
	}
	file, _ := Read(data, options)
	wrong, pixels := 0, float64(preview.Crop.Dx())/128
	for i, site := range file.Lattice.Sites {
		x, y := float64(preview.Crop.Min.X)+(float64(i%128)+0.5)*pixels-0.5, float64(preview.Crop.Min.Y)+(float64(i/128)+0.5)*pixels-0.5
		wrong += int(site ^ bit(wave(x, y, period) < 0 != options.Invert))
	}
	if pattern := measure.Analyse(file.Lattice, 1).Pattern; wrong > 128*128/20 || pattern != measure.Stripes {
		t.Errorf("%s, with %d wrong sites; the notes are %q", pattern, wrong, file.Note)
	}
	return preview
}

func TestFitEvensOutAnyLight(t *testing.T) {
	for name, light := range map[string]func(level, x float64) float64{
		"even":        evenLight,
		"dark":        func(level, _ float64) float64 { return level / 5 },
		"twelve bits": func(level, _ float64) float64 { return level / 16 },
		"a slope":     func(level, x float64) float64 { return level/3 + 0.6*x },
		"a vignette":  func(level, x float64) float64 { return level * (1 - 2.6*(x-0.5)*(x-0.5)) },
	} {
		t.Run(name, func(t *testing.T) {
			if got := expectStripes(t, pngOf(t, photo(256, 256, 40, light)), Options{}, 40).Crop; got.Dx() != 256 {
				t.Errorf("it is cropped to %v", got)
			}
		})
	}
}

func TestFitTellsColoursThatAreEquallyLight(t *testing.T) {
	grey, coloured := photo(256, 256, 40, evenLight), image.NewRGBA(image.Rect(0, 0, 256, 256))
	for point := range pointsOf(grey.Rect) {
		level := uint8(grey.Gray16At(point.X, point.Y).Y >> 8)
		coloured.Set(point.X, point.Y, color.RGBA{R: level / 5 * 2, G: uint8(point.X / 16), B: 255 - level, A: 255})
	}
	expectStripes(t, pngOf(t, coloured), Options{}, 40)
}

func TestFitDropsDataBarsAndMargins(t *testing.T) {
	for _, c := range []struct {
		content image.Rectangle
		level   uint8
		note    string
	}{
		{image.Rect(0, 0, 320, 256), 0, "left out: rows 256 to 319;"},
		{image.Rect(0, 0, 320, 256), 128, "left out: rows 256 to 319;"},
		{image.Rect(0, 48, 320, 320), 255, "left out: rows 0 to 47;"},
		{image.Rect(40, 16, 280, 264), 255, "left out: rows 0 to 15, rows 264 to 319, columns 0 to 39, columns 280 to 319;"},
	} {
		picture := image.NewGray(image.Rect(0, 0, 320, 320))
		for point := range pointsOf(picture.Rect) {
			picture.SetGray(point.X, point.Y, color.Gray{Y: c.level})
			if isText := point.Y%64 >= 24 && point.Y%64 < 40 && point.X%7 < 2; isText && point.X >= c.content.Min.X && point.X < c.content.Max.X {
				picture.SetGray(point.X, point.Y, color.Gray{Y: 255 - c.level/255*255})
			}
		}
		draw.Draw(picture, c.content, photo(320, 320, 40, evenLight), c.content.Min, draw.Src)
		var lossy bytes.Buffer
		if err := jpeg.Encode(&lossy, picture, nil); err != nil {
			t.Fatal(err)
		}
		for format, data := range map[string][]byte{"PNG": pngOf(t, picture), "JPEG": lossy.Bytes()} {
			t.Run(fmt.Sprint(format, c.content, c.level), func(t *testing.T) {
				if got := expectStripes(t, data, Options{}, 40).Notes[0].Text + ";"; !strings.HasSuffix(got, c.note) {
					t.Errorf("the note is %q, not %q", got, c.note)
				}
			})
		}
	}
}

func TestFitCropsToResolveAFinePattern(t *testing.T) {
	data := pngOf(t, photo(500, 400, 9.6, evenLight))
	preview := expectStripes(t, data, Options{}, 9.6)
	if sites := 9.6 * 128 / float64(preview.Crop.Dx()); sites < 14 || sites > 18 || !strings.Contains(preview.Notes[0].Text, "too fine") {
		t.Errorf("a period has %.1f sites, and the notes are %q", sites, preview.Notes)
	}
	crop := image.Rect(400, 300, 500, 400)
	if got := expectStripes(t, data, Options{Crop: crop, Invert: true}, 9.6).Crop; got != crop {
		t.Errorf("asked for %v, got %v", crop, got)
	}
}

func TestFitRefusesOrDoubts(t *testing.T) {
	stripes := pngOf(t, photo(100, 80, 20, evenLight))
	for cause, options := range map[string]Options{
		"within the picture's 100×80 pixels": {Crop: image.Rect(30, 30, 90, 90)},
		"must be a square":                   {Crop: image.Rect(0, 0, 20, 30)},
		"from 1 to 255":                      {Threshold: 256},
		"size":                               {Size: 2},
	} {
		options.Fit = true
		_, err := Read(stripes, options)
		expectError(t, err, cause)
	}
	_, err := Read(pngOf(t, image.NewGray(image.Rect(0, 0, 50, 30))), Options{Fit: true})
	expectError(t, err, "one colour")

	random := rand.New(rand.NewPCG(3, 4))
	noise := photo(128, 128, 20, func(_, _ float64) float64 { return random.Float64() })
	file, _ := Read(pngOf(t, noise), Options{Fit: true, Size: 128})
	if got := measure.Analyse(file.Lattice, 1).Pattern; got != measure.Disordered || !strings.Contains(file.Note, "no pattern stands out") {
		t.Errorf("noise is %s, with the note %q", got, file.Note)
	}
}

// blurredPhoto shows stripes of some strength in noise, blurred over a box of pixels and under a slope of light.
func blurredPhoto(strength float64, box int) *image.Gray16 {
	const side = 256
	picture, random := image.NewGray16(image.Rect(0, 0, side, side)), rand.New(rand.NewPCG(1, 2))
	var scene [side][side]float64
	for point := range pointsOf(picture.Rect) {
		scene[point.Y][point.X] = strength*wave(float64(point.X), float64(point.Y), 24) + random.NormFloat64()
	}
	for point := range pointsOf(picture.Rect) {
		level := 30000 + 4*float64(point.X)
		for near := range pointsOf(image.Rect(0, 0, box, box).Add(point)) {
			level += 700 * scene[near.Y%side][near.X%side] / float64(box)
		}
		picture.SetGray16(point.X, point.Y, color.Gray16{Y: uint16(level)})
	}
	return picture
}

func TestFitTellsBlurredNoiseFromAFaintPattern(t *testing.T) {
	for _, c := range []struct {
		strength float64
		box      int
		want     measure.Pattern // empty for coarse noise, whose label goes by chance
	}{{0, 3, measure.Disordered}, {0, 7, ""}, {0, 15, ""}, {0.2, 7, measure.Stripes}} {
		file, err := Read(pngOf(t, blurredPhoto(c.strength, c.box)), Options{Fit: true, Size: 128})
		got := measure.Analyse(file.Lattice, 1).Pattern
		if err != nil || c.want != "" && got != c.want || strings.Contains(file.Note, "looks like blurred noise") != (c.strength == 0) {
			t.Errorf("%+v is fitted as %s, with the note %q and error %v", c, got, file.Note, err)
		}
	}
}

func TestFitTakesPicturesOfAnyShape(t *testing.T) {
	rapid.Check(t, func(r *rapid.T) {
		side := rapid.OneOf(rapid.IntRange(1, 40), rapid.Just(2100))
		width := side.Draw(r, "width")
		picture := photo(width, rapid.IntRange(1, 40).Draw(r, "height"), rapid.Float64Range(2, 30).Draw(r, "period"), evenLight)
		size := rapid.IntRange(4, 40).Draw(r, "size")
		preview, err := PreviewPicture(pngOf(t, picture), Options{Fit: true, Size: size})
		if err != nil && !strings.Contains(err.Error(), "one colour") {
			r.Fatal(err)
		}
		if err == nil && (preview.Levels.Rect.Dx() != size || preview.Crop.Empty() || !preview.Crop.In(picture.Rect)) {
			r.Fatalf("%v of %v became %v", preview.Crop, picture.Rect, preview.Levels.Rect)
		}
	})
}
