package job

import (
	"bytes"
	"cmp"
	"context"
	"encoding/json"
	"image"
	"image/jpeg"

	"github.com/nanopattern/nanopattern/server/internal/cpu"
	"github.com/nanopattern/nanopattern/server/internal/limit"
	"github.com/nanopattern/nanopattern/server/internal/wire"
	"github.com/nanopattern/nanopattern/sim"
	"github.com/nanopattern/nanopattern/sim/snapshot"
)

// square is a part of a picture, in pixels from its top left.
type square struct {
	X    int32 `json:"x"`
	Y    int32 `json:"y"`
	Side int32 `json:"side"`
}

type pictureOptions struct {
	Fit  bool   `json:"fit"`
	Size int    `json:"size"`
	Crop square `json:"crop"`
}

type picturePreview struct {
	Width  int    `json:"width"`
	Height int    `json:"height"`
	Crop   square `json:"crop"`
	// Overview is a JPEG file.
	Overview []byte `json:"overview"`
	// Levels has a byte for each of Size² sites.
	Size      int           `json:"size"`
	Levels    []byte        `json:"levels"`
	Threshold int           `json:"threshold"`
	Notes     []pictureNote `json:"notes"`
}

type pictureNote struct {
	Text   string `json:"text"`
	Option string `json:"option"`
}

// pictureJob previews the picture in its payload. The page applies the threshold, so that its slider answers at once.
func pictureJob(limits limit.Limits) Kind {
	return func(raw json.RawMessage) (Plan, error) {
		var asked pictureOptions
		if err := wire.Strict(raw, &asked); err != nil {
			return Plan{}, err
		}
		options := snapshot.Options{MaxBytes: limits.UnpackedShare(), Fit: asked.Fit}
		if asked.Fit {
			side := max(int(asked.Crop.Side), 0)
			options.Size = cmp.Or(asked.Size, sim.Default().Size)
			options.Crop = image.Rect(0, 0, side, side).Add(image.Pt(int(asked.Crop.X), int(asked.Crop.Y)))
		}
		if options.Size > limits.Size {
			return Plan{}, wire.Errorf(wire.Invalid, "size must be at most %d on this server (--max-size), not %d", limits.Size, options.Size)
		}
		return Plan{Bytes: limits.FitBytes(), RunOn: func(ctx context.Context, host Host, file []byte) (any, error) {
			return cpu.Compute(ctx, host.Slice, func() (picturePreview, error) { return previewPicture(file, options, limits) })
		}}, nil
	}
}

func previewPicture(file []byte, options snapshot.Options, limits limit.Limits) (picturePreview, error) {
	read, err := snapshot.PreviewPicture(file, options)
	if err != nil {
		return picturePreview{}, err
	}
	sites := read.Levels.Rect.Size()
	if sites.X != sites.Y || sites.X > limits.Size {
		return picturePreview{}, wire.Errorf(wire.Invalid, "this picture needs fit, since it has %d×%d sites", sites.X, sites.Y)
	}
	var overview bytes.Buffer
	err = jpeg.Encode(&overview, read.Overview, nil)
	preview := picturePreview{
		Width: read.Bounds.Dx(), Height: read.Bounds.Dy(), Overview: overview.Bytes(),
		Crop: square{int32(read.Crop.Min.X), int32(read.Crop.Min.Y), int32(min(read.Crop.Dx(), read.Crop.Dy()))},
		Size: sites.X, Levels: read.Levels.Pix, Threshold: read.Threshold, Notes: []pictureNote{},
	}
	for _, note := range read.Notes {
		preview.Notes = append(preview.Notes, pictureNote(note))
	}
	return preview, err
}
