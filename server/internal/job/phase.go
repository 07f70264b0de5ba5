package job

import (
	"context"
	"encoding/json"
	"runtime"
	"slices"
	"sync"

	"github.com/nanopattern/nanopattern/server/internal/cpu"
	"github.com/nanopattern/nanopattern/server/internal/phase"
	"github.com/nanopattern/nanopattern/server/internal/wire"
	"github.com/nanopattern/nanopattern/sim"
	"github.com/nanopattern/nanopattern/sim/study"
)

// analysisBytes is the memory a site that labelling a pattern takes.
const analysisBytes = 28

type phaseMap struct {
	Sweeps int `json:"sweeps"`
	// Thumbnails are in the order in which they were finished.
	Thumbnails []wire.Thumbnail `json:"thumbnails"`
}

// phaseJob makes a short run from noise at each point of a grid of coverage and beta.
func phaseJob(raw json.RawMessage) (Plan, error) {
	var options phase.Grid
	if err := wire.Strict(raw, &options); err != nil {
		return Plan{}, err
	}
	points, err := options.Points()
	if err != nil {
		return Plan{}, err
	}
	p, workers := points[0], min(len(points), runtime.GOMAXPROCS(0))
	return Plan{
		Params: points[:1], // neither coverage nor beta bears on the limits
		Steps:  float64(len(points)) * phase.Sweeps * float64(p.Sites()),
		Bytes:  int64(workers)*(p.Cost().Bytes+analysisBytes*int64(p.Sites())) + int64(len(points)*p.Sites()),
		Run: func(ctx context.Context, host Host) (any, error) {
			return fillPhaseMap(ctx, host, points)
		},
	}, nil
}

func fillPhaseMap(ctx context.Context, host Host, points []sim.Params) (phaseMap, error) {
	var mu sync.Mutex
	filled := phaseMap{Sweeps: phase.Sweeps}
	pool := study.Pool{Slice: host.Slice}
	err := pool.Each(ctx, len(points), func(ctx context.Context, i int) error {
		made, err := makeThumbnail(ctx, pool, points[i])
		if err != nil {
			return err
		}
		mu.Lock()
		defer mu.Unlock()
		// Clipping makes append copy, so what has been reported never changes.
		filled.Thumbnails = append(slices.Clip(filled.Thumbnails), made)
		host.Report(filled)
		return nil
	})
	return filled, err
}

func makeThumbnail(ctx context.Context, pool study.Pool, p sim.Params) (made wire.Thumbnail, err error) {
	run, err := cpu.Compute(ctx, pool.Slice, func() (*sim.Run, error) { return sim.New(p) })
	if err != nil {
		return made, err
	}
	if err := pool.Advance(ctx, run, phase.Sweeps*int64(p.Sites())); err != nil {
		return made, err
	}
	err = pool.Slice(ctx, func() { made = phase.Thumbnail(run.State()) })
	return made, err
}
