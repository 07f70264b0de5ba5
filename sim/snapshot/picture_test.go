package snapshot

import (
	"bytes"
	"errors"
	"fmt"
	"image"
	"image/color"
	"image/draw"
	"image/jpeg"
	"image/png"
	"reflect"
	"slices"
	"strings"
	"testing"

	"github.com/nanopattern/nanopattern/sim"
	"github.com/nanopattern/nanopattern/sim/internal/simtest"
)

// paint draws a lattice at scale pixels a site, between margins on the left and the right.
func paint(lattice sim.Lattice, scale, margin int, empty, full color.Color) *image.RGBA {
	picture := image.NewRGBA(image.Rect(0, 0, lattice.Size*scale+2*margin, rowCount(lattice)*scale))
	for point := range pointsOf(picture.Rect) {
		picture.Set(point.X, point.Y, empty)
		if x := point.X - margin; x >= 0 && x < lattice.Size*scale && lattice.Sites[point.Y/scale*lattice.Size+x/scale] == 1 {
			picture.Set(point.X, point.Y, full)
		}
	}
	return picture
}

func pngOf(t *testing.T, picture image.Image) []byte {
	t.Helper()
	var file bytes.Buffer
	if err := png.Encode(&file, picture); err != nil {
		t.Fatal(err)
	}
	return file.Bytes()
}

func TestScaleOfAPicture(t *testing.T) {
	draw := func(text string, scale int) []byte {
		return pngOf(t, paint(latticeOf(text), scale, 0, color.White, color.Black))
	}
	const ring, bars = "011010001011", "1010 1010 1010 1010"
	expectLattice(t, draw(glyph, 3), Options{}, latticeOf(glyph))
	expectLattice(t, draw(ring, 5), Options{}, latticeOf(ring))
	expectLattice(t, draw(bars, 2), Options{}, latticeOf(strings.Repeat("11001100 ", 8)))
	expectLattice(t, draw(bars, 2), Options{Size: 4}, latticeOf(bars))

	if file, _ := Read(draw(glyph, 3), Options{}); !strings.Contains(file.Note, "3×3 pixels") {
		t.Errorf("the note %q does not tell of the scale", file.Note)
	}
	if file, _ := Read(draw(glyph, 3), Options{Size: 24}); file.Lattice.Size != 24 || strings.Contains(file.Note, "pixels") {
		t.Errorf("asked for size 24, got %d with the note %q", file.Lattice.Size, file.Note)
	}
}

func TestOtherPicturesNeedFit(t *testing.T) {
	lattice := latticeOf(glyph)
	smudged := paint(lattice, 1, 0, color.White, color.Black)
	smudged.Set(5, 2, color.Gray{Y: 128})
	shades := func(most int, whiteCorner bool) image.Image {
		picture := image.NewGray16(image.Rect(0, 0, 8, 8))
		for point := range pointsOf(picture.Rect) {
			picture.SetGray16(point.X, point.Y, color.Gray16{Y: uint16((point.X + point.Y) * most / 14)})
		}
		if whiteCorner {
			picture.Set(0, 0, color.White)
		}
		return picture
	}
	for _, c := range []struct {
		cause   string
		picture image.Image
	}{
		{"x=5, y=2 is grey", smudged},
		{"8 rows of 10", paint(lattice, 1, 1, color.White, color.Black)},
		{"many shades", shades(0x0fff, false)}, // twelve bits
		{"many shades", shades(0x3a00, true)},  // underexposed, with a label
	} {
		_, err := Read(pngOf(t, c.picture), Options{})
		if expectError(t, err, c.cause); !errors.Is(err, ErrNeedsFit) {
			t.Errorf("%v does not ask for a fit", err)
		}
	}
}

func TestNoteSaysWhichColourIsOccupied(t *testing.T) {
	files, inverse := fixtures(t), latticeOf(strings.NewReplacer("0", "1", "1", "0").Replace(glyph))
	files["unknown colours"] = pngOf(t, paint(latticeOf(glyph), 1, 0, color.RGBA{G: 200, A: 255}, color.RGBA{R: 200, A: 255}))
	for name, colours := range map[string][2]string{
		"one_bit.bmp": {"black", "white"}, "inferno.png": {"the lighter colour (#fcfea4)", "black"},
		"white_on_clear.png": {"white", "transparent"}, "transparent.png": {"black", "transparent"},
		"unknown colours": {"the darker colour (#c80000)", "the lighter colour (#00c800)"},
	} {
		for i, want := range []sim.Lattice{latticeOf(glyph), inverse} {
			file, err := Read(files[name], Options{Invert: i == 1})
			note := Note{Text: colours[i] + " is read as occupied, and " + colours[1-i] + " as empty", Option: "invert"}
			if err != nil || !reflect.DeepEqual(file.Lattice, want) || !slices.Equal(file.Notes, []Note{note}) {
				t.Errorf("%s gave %v with %q, error %v; want %v with %q", name, file.Lattice, file.Notes, err, want, note)
			}
		}
	}
	if file, _ := Read(encode(t, PNG, stateOf(inverse)), Options{}); file.Note != "" {
		t.Errorf("a file of our own has the note %q", file.Note)
	}
	_, err := Read(files["bool.npy"], Options{Invert: true})
	expectError(t, err, "only a picture")
}

// plotted draws a lattice across so many pixels, which need not be a multiple of its size, inside a margin.
func plotted(t *testing.T, lattice sim.Lattice, pixels int, margin image.Point, paper, empty, full color.Color) []byte {
	t.Helper()
	picture := image.NewRGBA(image.Rectangle{Max: margin.Mul(2).Add(image.Pt(pixels, pixels))})
	draw.Draw(picture, picture.Rect, image.NewUniform(paper), image.Point{}, draw.Src)
	for point := range pointsOf(image.Rect(0, 0, pixels, pixels)) {
		site := point.Mul(2).Add(image.Pt(1, 1)).Mul(lattice.Size).Div(2 * pixels)
		picture.Set(point.X+margin.X, point.Y+margin.Y, []color.Color{empty, full}[lattice.Sites[site.Y*lattice.Size+site.X]])
	}
	return pngOf(t, picture)
}

func TestFiguresWithAMargin(t *testing.T) {
	purple, yellow := color.RGBA{R: 0x44, G: 0x01, B: 0x54, A: 255}, color.RGBA{R: 0xfd, G: 0xe7, B: 0x24, A: 255}
	for _, size := range []int{16, 32, 100} {
		lattice := simtest.Run(t, fmt.Sprint("size=", size)).Lattice()
		for _, pixels := range []int{369, 370, 4 * size} {
			for _, margin := range []image.Point{{}, {10, 10}, {135, 55}} {
				t.Run(fmt.Sprint(size, pixels, margin), func(t *testing.T) {
					expectLattice(t, plotted(t, lattice, pixels, margin, color.White, purple, yellow), Options{}, lattice)
					file, err := Read(plotted(t, lattice, pixels, margin, color.White, color.White, color.Black), Options{})
					if err != nil || !reflect.DeepEqual(file.Lattice, lattice) || strings.Contains(file.Note, "margin") != (margin.X > 0) {
						t.Errorf("read size %d with the note %q, error %v", file.Lattice.Size, file.Note, err)
					}
				})
			}
		}
	}
}

func TestMarginThatCannotBeToldFromEmptySites(t *testing.T) {
	lattice := simtest.Run(t, "size=32").Lattice()
	file, _ := Read(plotted(t, lattice, 32, image.Pt(4, 4), color.White, color.White, color.Black), Options{})
	if file.Lattice.Size != 40 || !strings.Contains(file.Note, "margin around the 32×32 pixels from x=4, y=4 is read as sites") {
		t.Errorf("read size %d with the note %q", file.Lattice.Size, file.Note)
	}
	clear(lattice.Sites[:64])
	_, err := Read(plotted(t, lattice, 370, image.Pt(10, 10), color.White, color.White, color.Black), Options{})
	expectError(t, err, "blank margin")
}

func TestAPixelASiteIsNeverTakenForAFigure(t *testing.T) {
	for size := 4; size < 150; size++ {
		for _, coverage := range []string{"0.01", "0.5"} {
			lattice := simtest.Run(t, fmt.Sprint("size=", size, " coverage=", coverage)).Lattice()
			expectLattice(t, pngOf(t, paint(lattice, 1, 0, color.White, color.Black)), Options{}, lattice)
		}
	}
}

func TestFitPicture(t *testing.T) {
	want := latticeOf(glyph)
	var dimWidePhoto bytes.Buffer
	if err := jpeg.Encode(&dimWidePhoto, paint(want, 13, 20, color.Gray{Y: 90}, color.Gray{Y: 30}), nil); err != nil {
		t.Fatal(err)
	}
	if got, err := FitPicture(dimWidePhoto.Bytes(), 8, 0); err != nil || !reflect.DeepEqual(got, want) {
		t.Errorf("shrunk to %v, error %v", got, err)
	}

	small := pngOf(t, paint(latticeOf("10 00"), 1, 0, color.Transparent, color.Black))
	if got, err := FitPicture(small, 4, 0); err != nil || !reflect.DeepEqual(got, latticeOf("1100 1100 0000 0000")) {
		t.Errorf("enlarged to %v, error %v", got, err)
	}

	_, err := FitPicture(dimWidePhoto.Bytes(), 8, 1000)
	expectError(t, err, "144×104 pixels")
	_, err = FitPicture([]byte("0,1"), 8, 0)
	expectError(t, err, "not a PNG, JPEG, GIF, BMP or TIFF")
}
