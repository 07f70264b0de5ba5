// Package picture decodes PNG, JPEG, GIF, BMP and TIFF files, and turns them upright.
package picture

import (
	"bytes"
	"errors"
	"fmt"
	"image"
	"image/color"
	"image/gif"
	"image/jpeg"
	"image/png"
	"io"
	"strings"

	"golang.org/x/image/bmp"
	"golang.org/x/image/tiff"
)

// Formats lists the formats that are read, for messages.
const Formats = "PNG, JPEG, GIF, BMP or TIFF"

// maxPixels holds the largest lattice, and the pictures of nearly all cameras.
const maxPixels = 100_000_000

// Picture is a decoded picture, the right way up.
type Picture struct {
	Width, Height int
	// MoreFrames says that the file has further pages or frames, which were left out.
	MoreFrames bool

	stored      image.RGBA64Image
	orientation orientation
}

// At returns a pixel, with its colour multiplied by its opacity.
func (p *Picture) At(x, y int) color.RGBA64 {
	x, y = p.orientation.stored(x, y, p.Width, p.Height)
	return p.stored.RGBA64At(x, y)
}

// Bounds is the rectangle of all pixels.
func (p *Picture) Bounds() image.Rectangle { return image.Rect(0, 0, p.Width, p.Height) }

// format reads one kind of file.
type format struct {
	name   string
	config func(io.Reader) (image.Config, error)
	decode func(io.Reader) (image.Image, error)
}

func formatOf(data []byte) (f format, ok bool) {
	switch head := string(data[:min(len(data), 10)]); {
	case strings.HasPrefix(head, "\x89PNG\r\n\x1a\n"):
		return format{"PNG", png.DecodeConfig, png.Decode}, true
	case strings.HasPrefix(head, "\xff\xd8"):
		return format{"JPEG", jpeg.DecodeConfig, jpeg.Decode}, true
	case strings.HasPrefix(head, "GIF87a"), strings.HasPrefix(head, "GIF89a"):
		return format{"GIF", gif.DecodeConfig, gif.Decode}, true
	case len(head) == 10 && head[:2] == "BM" && head[6:] == "\x00\x00\x00\x00":
		return format{"BMP", bmp.DecodeConfig, bmp.Decode}, true
	case byteOrder(data) != nil:
		return format{"TIFF", tiff.DecodeConfig, tiff.Decode}, true
	}
	return format{}, false
}

// Is reports whether data starts like a file of one of the [Formats].
func Is(data []byte) bool {
	_, ok := formatOf(data)
	return ok
}

// TooLargeError tells of a picture that was refused from its header.
type TooLargeError struct {
	Width, Height int
	limit         string
}

func (e *TooLargeError) Error() string {
	return fmt.Sprintf("at %d×%d pixels, the picture is too large: %s; crop it, or scale it down", e.Width, e.Height, e.limit)
}

// Decode reads the first picture in a file, unless that would take more than maxBytes.
func Decode(data []byte, maxBytes int64) (*Picture, error) {
	f, ok := formatOf(data)
	if !ok {
		return nil, errors.New("the file is not a " + Formats + " picture")
	}
	var (
		p   Picture
		err error
	)
	if f.name == "TIFF" {
		p, err = decodeTIFF(data, maxBytes)
	} else {
		p.stored, err = f.read(data, maxBytes)
		p.orientation = exifOrientation(data, f.name)
		p.MoreFrames = f.name == "GIF" && bytes.Contains(data, []byte("\x21\xff\x0bNETSCAPE2.0")) // asks to loop
	}
	if err != nil {
		return nil, f.explain(err)
	}
	size := p.stored.Bounds().Size()
	if p.Width, p.Height = size.X, size.Y; p.orientation.transposes() {
		p.Width, p.Height = size.Y, size.X
	}
	return &p, nil
}

func (f format) read(data []byte, maxBytes int64) (image.RGBA64Image, error) {
	config, err := f.config(bytes.NewReader(data))
	if err != nil {
		return nil, err
	}
	if err := checkSize(config.Width, config.Height, bytesPerPixel(config.ColorModel), maxBytes); err != nil {
		return nil, err
	}
	decoded, err := f.decode(bytes.NewReader(data))
	if err != nil {
		return nil, err
	}
	if frame, ok := decoded.(*image.Paletted); ok {
		frame.Rect = frame.Rect.Sub(frame.Rect.Min) // that of a GIF may lie anywhere
	}
	pixels, ok := decoded.(image.RGBA64Image)
	if !ok || pixels.Bounds().Empty() {
		return nil, errors.New("it has no pixels")
	}
	return pixels, nil
}

func checkSize(width, height, pixelBytes int, maxBytes int64) error {
	switch pixels := float64(width) * float64(height); {
	case pixels > maxPixels:
		return &TooLargeError{width, height, fmt.Sprintf("the limit is %d million pixels", maxPixels/1_000_000)}
	case pixels*float64(pixelBytes) > float64(maxBytes):
		return &TooLargeError{width, height, fmt.Sprintf("once unpacked it is over the limit of %d bytes", maxBytes)}
	}
	return nil
}

func bytesPerPixel(model color.Model) int {
	if _, paletted := model.(color.Palette); paletted {
		return 1
	}
	switch model {
	case color.RGBA64Model, color.NRGBA64Model:
		return 8
	default:
		return 4
	}
}

// explain tells a valid file with a feature that is not read from a damaged one.
func (f format) explain(err error) error {
	if _, tooLarge := errors.AsType[*TooLargeError](err); tooLarge {
		return err
	}
	var feature string
	switch cause := err.(type) { //nolint:errorlint // the decoders return these unwrapped
	case tiff.UnsupportedError:
		feature = string(cause)
	case jpeg.UnsupportedError:
		feature = string(cause)
	case png.UnsupportedError:
		feature = string(cause)
	default:
		if !errors.Is(err, bmp.ErrUnsupported) {
			return fmt.Errorf("the %s picture is damaged or cut short: %w", f.name, err)
		}
		feature = "compressed, of 16 bits, or with a rare header"
	}
	return fmt.Errorf("this is a %s picture of a form that nanopattern does not read (%s): save it as PNG", f.name, feature)
}
