package live

import (
	"cmp"
	"context"
	"errors"
	"fmt"

	"github.com/nanopattern/nanopattern/server/internal/settings"
	"github.com/nanopattern/nanopattern/server/internal/wire"
	"github.com/nanopattern/nanopattern/sim/snapshot"
)

var uploadKinds = map[string]snapshot.Kind{
	"lattice": snapshot.LatticeKind, "potential": snapshot.PotentialKind, "any": snapshot.AnyKind,
}

// readUpload parses a file on the caller's goroutine, so that the run goes on
// meanwhile. It returns the task that applies the contents to the run.
func (r *liveRun) readUpload(ctx context.Context, upload wire.Request) func() settings.Report {
	file, picture, err := r.parseUpload(ctx, upload)
	return func() (report settings.Report) {
		if err == nil {
			err = r.useUpload(file)
		}
		if err != nil {
			return report.With(fmt.Errorf("%s: %s", upload.Name, err.Error()))
		}
		if report.Picture = picture; picture != "" && file.Note != "" {
			file.Notes = []snapshot.Note{{Text: file.Note}} // they are several, and short
		}
		if note := settings.TableNote(r.sim.params); note != "" && (file.Potential != nil || file.State != nil) {
			file.Notes = append(file.Notes, snapshot.Note{Text: note})
		}
		for _, note := range file.Notes {
			report.Notes = append(report.Notes, upload.Name+": "+note.Text)
		}
		return report
	}
}

// parseUpload also says how a picture was read, as [wire.Reply.Picture] does.
func (r *liveRun) parseUpload(ctx context.Context, upload wire.Request) (file snapshot.File, picture string, err error) {
	limits, scratch := r.hub.limits, r.hub.memory.NewShare()
	defer scratch.Release()
	options := snapshot.Options{MaxBytes: limits.UnpackedShare(), Kind: uploadKinds[upload.Kind]}
	if err := scratch.Resize(options.MaxBytes); err != nil {
		return file, "", err
	}
	file, err = snapshot.Read(upload.Payload, options)
	isPicture := snapshot.IsPicture(upload.Payload)
	if errors.Is(err, snapshot.ErrNeedsFit) || isPicture && len(file.Lattice.Sites) > limits.Sites() {
		var size int
		if err := cmp.Or(scratch.Resize(limits.FitBytes()), r.call(ctx, func() { size = r.sim.params.Size })); err != nil {
			return file, "", err
		}
		options.Fit, options.Size = true, min(size, limits.Size)
		file, err = snapshot.Read(upload.Payload, options)
		return file, "fitted", err
	}
	if isPicture && file.Lattice.Dim == 2 {
		picture = "exact"
	}
	return file, picture, err
}

func (r *liveRun) useUpload(file snapshot.File) error {
	if file.Potential != nil {
		return r.sim.setTable(file.Potential)
	}
	r.pace.setAnneal(nil)
	return r.sim.upload(file)
}
