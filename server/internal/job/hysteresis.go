package job

import (
	"context"
	"encoding/json"
	"time"

	"golang.org/x/time/rate"

	"github.com/nanopattern/nanopattern/server/internal/figure"
	"github.com/nanopattern/nanopattern/server/internal/limit"
	"github.com/nanopattern/nanopattern/server/internal/results"
	"github.com/nanopattern/nanopattern/server/internal/settings"
	"github.com/nanopattern/nanopattern/server/internal/wire"
	"github.com/nanopattern/nanopattern/sim"
	"github.com/nanopattern/nanopattern/sim/study"
)

// loopsGap spaces partial results, each of which repeats all the points so far.
const loopsGap = 150 * time.Millisecond

// mostPictureFields bounds the size of the final result.
const mostPictureFields = 64

// visitBytes is the size of one loop's figures at one field.
const visitBytes = 128

func hysteresisForm(limits limit.Limits) form[study.HysteresisOptions] {
	f := form[study.HysteresisOptions]{settings.Hysteresis(), limits}
	f.Defaults = func(p sim.Params) study.HysteresisOptions {
		o := study.NewHysteresisOptions(p)
		o.PictureSites = 64 * 64
		if p.Dim == 1 {
			o.PictureSites = 512
		}
		// The paper sets q = 64 beside q = 8 for this potential, and only there do the methods differ.
		if coarser := 8 * o.Qs[0]; p.Potential == sim.Kac && p.Size%coarser == 0 {
			o.Qs = append(o.Qs, coarser)
		}
		return o
	}
	return f
}

// loopsView is what the page draws.
type loopsView struct {
	study.Loops
	// Pictures is by rising field. A partial result has only the latest field.
	Pictures []fieldPictures `json:"pictures"`
	// Files, by name, comes with the final result.
	Files values `json:"files,omitempty"`
	// Figure, which comes with it too, is the id for the figure job.
	Figure string `json:"figure,omitempty"`
}

// fieldPictures has a corner of the lattice at one field, going up and coming down: that of
// Metropolis, then those of the methods with the coarsest cells. Down is empty until it is reached.
type fieldPictures struct {
	Field float64        `json:"field"`
	Up    []wire.Picture `json:"up"`
	Down  []wire.Picture `json:"down"`
}

// picturesAt takes an index of l.Fields that the loops have reached.
func picturesAt(l study.Loops, index int) fieldPictures {
	pictures := fieldPictures{Field: l.Fields[index], Down: []wire.Picture{}}
	for i, loop := range results.AllLoops(l) {
		if i > 0 && loop.Q != l.Rows[len(l.Rows)-1].Q {
			continue
		}
		pictures.Up = append(pictures.Up, wire.NewPicture(loop.Up.Lattices[index]))
		if down := len(l.Fields) - 1 - index; down < len(loop.Down.Lattices) {
			pictures.Down = append(pictures.Down, wire.NewPicture(loop.Down.Lattices[down]))
		}
	}
	return pictures
}

func partialLoopsView(l study.Loops) loopsView {
	latest := len(l.Reference.Up.Field) - 1
	if down := len(l.Reference.Down.Field); down > 0 {
		latest = len(l.Fields) - down
	}
	return loopsView{Loops: l, Pictures: []fieldPictures{picturesAt(l, latest)}}
}

func finalLoopsView(l study.Loops) loopsView {
	view := loopsView{Loops: l, Files: values{"hysteresis.csv": results.LoopsCSV(l)}}
	for index := 0; index < len(l.Fields); index += 1 + len(l.Fields)/mostPictureFields {
		view.Pictures = append(view.Pictures, picturesAt(l, index))
	}
	return view
}

func hysteresisJob(f form[study.HysteresisOptions], figures *figures) Kind {
	return func(options json.RawMessage) (Plan, error) {
		o, err := f.strict(options)
		if err != nil {
			return Plan{}, err
		}
		return planOf(o.Work(), func(ctx context.Context, host Host) (any, error) {
			spaced := rate.Sometimes{Interval: loopsGap}
			o.Pool.Slice = host.Slice
			o.Progress = func(partial study.Loops) { spaced.Do(func() { host.Report(partialLoopsView(partial)) }) }
			loops, err := study.Hysteresis(ctx, o)
			if err != nil {
				return nil, err
			}
			view := finalLoopsView(loops)
			bytes := 2 * len(loops.Fields) * (len(loops.Rows) + 1) * (o.PictureSites + visitBytes)
			view.Figure = figures.keep([]any{o.Params, o.Values()}, bytes, func() figure.Figure { return results.LoopsFigure(loops) })
			return view, nil
		}), nil
	}
}
