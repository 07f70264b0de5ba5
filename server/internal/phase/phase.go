// Package phase defines the short runs of a phase map, which the server or a class then makes.
package phase

import (
	"fmt"
	"strconv"

	"github.com/nanopattern/nanopattern/server/internal/settings"
	"github.com/nanopattern/nanopattern/server/internal/wire"
	"github.com/nanopattern/nanopattern/sim"
	"github.com/nanopattern/nanopattern/sim/measure"
)

// Sweeps is the length of each run, from noise.
const Sweeps = 150

const (
	maxAxis = 12
	// A thumbnail's box holds a few wavelengths, within these sides.
	thumbnailWaves             = 4
	minThumbnail, maxThumbnail = 64, 256
)

// Grid is a model, and the coverages and betas at which to run it.
type Grid struct {
	Values    map[string]string `json:"values"`
	Coverages []float64         `json:"coverages"`
	Betas     []float64         `json:"betas"`
}

// Points gives the parameters of every run, row by row of beta.
func (g Grid) Points() ([]sim.Params, error) {
	base, err := settings.Parse(g.Values) // with no limits, since the box is made smaller
	switch {
	case err != nil:
		return nil, err
	case base.Dim != 2:
		return nil, &sim.ParamError{Name: "dim", Message: "dim must be 2 for a phase map: a ring has no pattern labels"}
	case base.Dynamics == sim.Flip:
		return nil, &sim.ParamError{Name: "dynamics", Message: "dynamics must be cell, hop or global for a phase map: flips do not keep the coverage"}
	}
	if err := checkAxis("coverages", g.Coverages); err != nil {
		return nil, err
	}
	if err := checkAxis("betas", g.Betas); err != nil {
		return nil, err
	}
	base.Energy = sim.Cached // the same lattices, sooner
	base = shrink(base)
	text := func(x float64) string { return strconv.FormatFloat(x, 'g', -1, 64) }
	var points []sim.Params
	for _, beta := range g.Betas {
		for _, coverage := range g.Coverages {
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

func checkAxis(name string, values []float64) error {
	if len(values) >= 1 && len(values) <= maxAxis {
		return nil
	}
	return &sim.ParamError{Name: name, Message: fmt.Sprintf("%s must list 1 to %d numbers, not %d", name, maxAxis, len(values))}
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

// Thumbnail labels and packs the lattice of a finished run.
func Thumbnail(state sim.State) wire.Thumbnail {
	return wire.Thumbnail{
		Coverage: state.Params.Coverage, Beta: state.Params.Beta,
		Pattern: string(measure.AnalyseState(state).Pattern), Picture: wire.NewPicture(state.Lattice),
	}
}
