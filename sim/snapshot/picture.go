package snapshot

import (
	"cmp"
	"image"
	"math"

	"github.com/nanopattern/nanopattern/sim"
	"github.com/nanopattern/nanopattern/sim/internal/micrograph"
	"github.com/nanopattern/nanopattern/sim/internal/picture"
)

// IsPicture reports whether data starts like a PNG, JPEG, GIF, BMP or TIFF file.
func IsPicture(data []byte) bool { return picture.Is(data) }

// Preview shows how a picture is read.
type Preview struct {
	// Bounds holds all pixels of the upright picture, and Crop those that became the lattice.
	Bounds, Crop image.Rectangle
	// Overview is a small grey copy of the whole picture.
	Overview *image.Gray
	// Levels has a pixel for each site. Those below Threshold are occupied, before any inverting.
	Levels    *image.Gray
	Threshold int
	Notes     []Note
}

// PreviewPicture reads a picture as [Read] does, but stops short of the threshold.
func PreviewPicture(data []byte, options Options) (Preview, error) {
	options.MaxBytes = cmp.Or(options.MaxBytes, defaultMaxBytes)
	decoded, preview, err := readLevels(data, options)
	if err == nil {
		preview.Overview = micrograph.Overview(decoded, preview.Crop)
	}
	return preview, err
}

func readPicture(data []byte, options Options) (File, error) {
	_, preview, err := readLevels(data, options)
	if err != nil {
		return File{}, err
	}
	return File{Lattice: preview.lattice(options.Invert), Notes: preview.Notes}, nil
}

// lattice applies the threshold to levels that are a square, a row or a column.
func (p Preview) lattice(inverted bool) sim.Lattice {
	lattice := sim.Lattice{Dim: 2, Size: p.Levels.Rect.Dx(), Sites: make([]uint8, len(p.Levels.Pix))}
	if p.Levels.Rect.Dx() != p.Levels.Rect.Dy() {
		lattice.Dim, lattice.Size = 1, len(lattice.Sites)
	}
	for i, level := range p.Levels.Pix {
		lattice.Sites[i] = bit(int(level) < p.Threshold != inverted)
	}
	return lattice
}

// readLevels gives all of a preview but its overview.
func readLevels(data []byte, options Options) (*picture.Picture, Preview, error) {
	decoded, err := picture.Decode(data, options.MaxBytes)
	if err != nil {
		return nil, Preview{}, err
	}
	var preview Preview
	if options.Fit {
		preview, err = fit(decoded, options)
	} else {
		preview, err = readDrawnLattice(decoded, recordedSize(data), options)
	}
	preview.Bounds = decoded.Bounds()
	if decoded.MoreFrames {
		preview.Notes = append(preview.Notes, Note{Text: "the first of its pages or frames is read; to use another, save that one alone"})
	}
	return decoded, preview, err
}

// readDrawnLattice reads a picture in which each site is a pixel, or a block of pixels, of one of two colours.
// recorded is the size that a file of our own gives, or 0.
func readDrawnLattice(p *picture.Picture, recorded int, options Options) (Preview, error) {
	area := withoutColouredMargin(p)
	pixels, colours, err := twoTone(p, area)
	if err != nil {
		return Preview{}, err
	}
	grid, err := pixels.grid(options.Size, recorded)
	if err != nil {
		return Preview{}, err
	}
	sites := pixels.sampled(grid)
	preview := Preview{Crop: grid.area.Add(area.Min), Threshold: math.MaxUint8/2 + 1, Levels: image.NewGray(sites.bounds())}
	for i, occupied := range sites.bits {
		preview.Levels.Pix[i] = (1 - occupied) * math.MaxUint8
	}
	if preview.Crop != p.Bounds() {
		preview.Notes = append(preview.Notes, Note{Text: "the blank margin is left out, which leaves the " + describeArea(preview.Crop), Option: "crop"})
	}
	preview.Notes = append(preview.Notes, grid.notes...)
	if ours := recorded > 0 && colours == blackOnWhite; !ours {
		preview.Notes = append(preview.Notes, colours.note(options.Invert))
	}
	return preview, nil
}
