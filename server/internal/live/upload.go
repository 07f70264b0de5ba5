package live

import (
	"context"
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
	file, err := r.parseUpload(ctx, upload)
	return func() (report settings.Report) {
		if err == nil {
			err = r.useUpload(file)
		}
		if err != nil {
			return report.With(fmt.Errorf("%s: %s", upload.Name, err.Error()))
		}
		for _, note := range file.Notes {
			report.Notes = append(report.Notes, upload.Name+": "+note.Text)
		}
		return report
	}
}

func (r *liveRun) parseUpload(ctx context.Context, upload wire.Request) (snapshot.File, error) {
	limits, scratch := r.hub.limits, r.hub.memory.NewShare()
	defer scratch.Release()
	options := snapshot.Options{MaxBytes: min(limits.Unpacked, limits.Memory/4), Kind: uploadKinds[upload.Kind]}
	if err := scratch.Resize(options.MaxBytes); err != nil {
		return snapshot.File{}, err
	}
	file, err := snapshot.Read(upload.Payload, options)
	if (err != nil || len(file.Lattice.Sites) > limits.Sites()) && options.Kind != snapshot.PotentialKind && snapshot.IsPicture(upload.Payload) {
		// It is not the picture of a lattice, so it is scaled to the one on screen.
		var size int
		if err := r.call(ctx, func() { size = min(r.sim.params.Size, limits.Size) }); err != nil {
			return snapshot.File{}, err
		}
		lattice, err := snapshot.FitPicture(upload.Payload, size, options.MaxBytes)
		return snapshot.File{Lattice: lattice}, err
	}
	return file, err
}

func (r *liveRun) useUpload(file snapshot.File) error {
	if file.Potential != nil {
		return r.sim.setTable(file.Potential)
	}
	r.pace.setAnneal(nil)
	return r.sim.upload(file)
}
