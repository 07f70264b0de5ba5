package job

import (
	"context"
	"crypto/sha256"
	"encoding/hex"
	"encoding/json"
	"fmt"
	"slices"
	"sync"

	"github.com/nanopattern/nanopattern/server/internal/cpu"
	"github.com/nanopattern/nanopattern/server/internal/figure"
	"github.com/nanopattern/nanopattern/server/internal/limit"
	"github.com/nanopattern/nanopattern/server/internal/wire"
)

const (
	// keptFigureBytes bounds the results that are kept for their figures. The newest stays whatever its size.
	keptFigureBytes = 32 * limit.MB
	// drawingBytes is the memory for drawing the largest figure as a PNG.
	drawingBytes = 128 * limit.MB
)

// figures keeps what is needed to draw the latest studies, so that a page can save
// the command's figure without running its study again.
type figures struct {
	mu   sync.Mutex
	kept []keptFigure // newest first
}

type keptFigure struct {
	id    string
	bytes int
	build func() figure.Figure
}

// keep returns the id of a figure. Equal settings give equal ids, so a class that opens one link takes one place.
func (f *figures) keep(settings any, bytes int, build func() figure.Figure) string {
	digest := sha256.Sum256(fmt.Append(nil, settings))
	id := hex.EncodeToString(digest[:16])
	f.mu.Lock()
	defer f.mu.Unlock()
	f.kept = slices.DeleteFunc(f.kept, func(k keptFigure) bool { return k.id == id })
	f.kept = slices.Insert(f.kept, 0, keptFigure{id, bytes, build})
	for i, total := 1, bytes; i < len(f.kept); i++ {
		if total += f.kept[i].bytes; total > keptFigureBytes {
			f.kept = slices.Delete(f.kept, i, len(f.kept))
		}
	}
	return id
}

func (f *figures) find(id string) (keptFigure, bool) {
	f.mu.Lock()
	defer f.mu.Unlock()
	if i := slices.IndexFunc(f.kept, func(k keptFigure) bool { return k.id == id }); i >= 0 {
		return f.kept[i], true
	}
	return keptFigure{}, false
}

// figureFile is the result of the figure job. JSON carries Data in base64.
type figureFile struct {
	Data []byte `json:"data"`
}

// job draws a figure that has been kept.
func (f *figures) job(raw json.RawMessage) (Plan, error) {
	var options struct {
		ID     string `json:"id"`
		Format string `json:"format"`
	}
	if err := wire.Strict(raw, &options); err != nil {
		return Plan{}, err
	}
	format, known := figure.FormatOf("." + options.Format)
	if !known {
		return Plan{}, wire.Errorf(wire.Invalid, "format must be svg, pdf or png, not %.40q", options.Format)
	}
	kept, found := f.find(options.ID)
	if !found {
		return Plan{}, wire.Errorf(wire.Expired, "The server no longer holds this result. Reload the page to run the study again.")
	}
	plan := Plan{Bytes: int64(4 * kept.bytes), Run: func(ctx context.Context, host Host) (any, error) {
		var file figureFile
		var err error
		file.Data, err = cpu.Compute(ctx, host.Slice, func() ([]byte, error) { return figure.Render(kept.build(), format) })
		return file, err
	}}
	if format == figure.PNG {
		plan.Bytes += drawingBytes
	}
	return plan, nil
}
