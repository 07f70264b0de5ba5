package job

import (
	"context"
	"encoding/json"
	"fmt"
	"runtime"
	"slices"
	"strconv"
	"sync"

	"github.com/nanopattern/nanopattern/server/internal/settings"
	"github.com/nanopattern/nanopattern/server/internal/wire"
	"github.com/nanopattern/nanopattern/sim"
	"github.com/nanopattern/nanopattern/sim/measure"
	"github.com/nanopattern/nanopattern/sim/study"
)

const (
	maxPhaseAxis    = 12
	thumbnailSweeps = 150
	// A thumbnail's box holds a few wavelengths, within these sides.
	thumbnailWaves             = 4
	minThumbnail, maxThumbnail = 64, 256
	// analysisBytes is the memory a site that labelling a pattern takes.
	analysisBytes = 28
)

type phaseOptions struct {
	Values    map[string]string `json:"values"`
	Coverages []float64         `json:"coverages"`
	Betas     []float64         `json:"betas"`
}

type phaseMap struct {
	Sweeps int `json:"sweeps"`
	// Thumbnails are in the order in which they were finished.
	Thumbnails []thumbnail `json:"thumbnails"`
}

type thumbnail struct {
	Coverage float64         `json:"coverage"`
	Beta     float64         `json:"beta"`
	Pattern  measure.Pattern `json:"pattern"`
	Picture  wire.Picture    `json:"picture"`
}

// phaseJob makes a short run from noise at each point of a grid of coverage and beta.
func phaseJob(raw json.RawMessage) (Plan, error) {
	var options phaseOptions
	if err := wire.Strict(raw, &options); err != nil {
		return Plan{}, err
	}
	points, err := options.points()
	if err != nil {
		return Plan{}, err
	}
	p, workers := points[0], min(len(points), runtime.GOMAXPROCS(0))
	return Plan{
		Params: points[:1], // neither coverage nor beta bears on the limits
		Steps:  float64(len(points)) * thumbnailSweeps * float64(p.Sites()),
		Bytes:  int64(workers)*(p.Cost().Bytes+analysisBytes*int64(p.Sites())) + int64(len(points)*p.Sites()),
		Run: func(ctx context.Context, host Host) (any, error) {
			return fillPhaseMap(ctx, host, points)
		},
	}, nil
}

// points gives the parameters of every run.
func (o phaseOptions) points() ([]sim.Params, error) {
	base, err := settings.Parse(o.Values) // with no limits, since the box is made smaller
	switch {
	case err != nil:
		return nil, err
	case base.Dim != 2:
		return nil, &sim.ParamError{Name: "dim", Message: "dim must be 2 for a phase map: a ring has no pattern labels"}
	case base.Dynamics == sim.Flip:
		return nil, &sim.ParamError{Name: "dynamics", Message: "dynamics must be cell, hop or global for a phase map: flips do not keep the coverage"}
	}
	if err := checkPhaseAxis("coverages", o.Coverages); err != nil {
		return nil, err
	}
	if err := checkPhaseAxis("betas", o.Betas); err != nil {
		return nil, err
	}
	base.Energy = sim.Cached // the same lattices, sooner
	base = shrink(base)
	text := func(x float64) string { return strconv.FormatFloat(x, 'g', -1, 64) }
	var points []sim.Params
	for _, beta := range o.Betas {
		for _, coverage := range o.Coverages {
			p, err := base.With(map[string]string{"coverage": text(coverage), "beta": text(beta)})
			if err != nil {
				return nil, err
			}
			p.Seed = sim.ReplicaSeed(base.Seed, len(points))
			points = append(points, p)
		}
	}
	return points, nil
}

func checkPhaseAxis(name string, values []float64) error {
	if len(values) >= 1 && len(values) <= maxPhaseAxis {
		return nil
	}
	return &sim.ParamError{Name: name, Message: fmt.Sprintf("%s must list 1 to %d numbers, not %d", name, maxPhaseAxis, len(values))}
}

// shrink puts the same model, with the same cells, in a thumbnail's box. It never enlarges one.
func shrink(p sim.Params) sim.Params {
	p = p.Resolved()
	probe := p
	probe.Size = min(p.Size, maxThumbnail) // keeps planning cheap
	wavelength, _ := probe.Coupling().Peak()
	small := p
	for small.Size = int(min(max(thumbnailWaves*wavelength, minThumbnail), maxThumbnail)); small.Size < p.Size; small.Size++ {
		// With fewer than two cells a side, there would be no coarse level to speak of.
		if small.Size >= 2*max(p.Q, p.MoveCell) && small.Size%p.Q == 0 && small.Validate() == nil {
			return small
		}
	}
	return p
}

func fillPhaseMap(ctx context.Context, host Host, points []sim.Params) (phaseMap, error) {
	var mu sync.Mutex
	filled := phaseMap{Sweeps: thumbnailSweeps}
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

func makeThumbnail(ctx context.Context, pool study.Pool, p sim.Params) (thumbnail, error) {
	made := thumbnail{Coverage: p.Coverage, Beta: p.Beta}
	var run *sim.Run
	var refusal error
	if err := pool.Slice(ctx, func() { run, refusal = sim.New(p) }); err != nil {
		return made, err
	}
	if refusal != nil {
		return made, refusal
	}
	if err := pool.Advance(ctx, run, thumbnailSweeps*int64(p.Sites())); err != nil {
		return made, err
	}
	err := pool.Slice(ctx, func() {
		made.Pattern, made.Picture = measure.AnalyseRun(run).Pattern, wire.NewPicture(run.Lattice())
	})
	return made, err
}
