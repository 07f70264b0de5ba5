package snapshot

import (
	"bytes"
	"image"
	"image/color"
	"image/jpeg"
	"image/png"
	"reflect"
	"strings"
	"testing"

	"github.com/nanopattern/nanopattern/sim"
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
	if file, _ := Read(draw(glyph, 3), Options{Size: 24}); file.Lattice.Size != 24 || file.Note != "" {
		t.Errorf("asked for size 24, got %d with the note %q", file.Lattice.Size, file.Note)
	}
}

func TestUnclearPicturesAreRefused(t *testing.T) {
	lattice := latticeOf(glyph)
	smudged := paint(lattice, 1, 0, color.White, color.Black)
	smudged.Set(5, 2, color.Gray{Y: 128})
	for cause, picture := range map[string]image.Image{
		"x=5, y=2 is grey":         smudged,
		"which of the two colours": paint(lattice, 1, 0, color.RGBA{R: 255, A: 255}, color.RGBA{B: 255, A: 255}),
		"8 rows of 10":             paint(lattice, 1, 1, color.White, color.Black),
	} {
		_, err := Read(pngOf(t, picture), Options{})
		expectError(t, err, cause)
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
	expectError(t, err, "not a PNG, JPEG or GIF")
}
