package job

import (
	"context"
	"encoding/json"

	"github.com/nanopattern/nanopattern/server/internal/cpu"
	"github.com/nanopattern/nanopattern/server/internal/match"
	"github.com/nanopattern/nanopattern/server/internal/wire"
	"github.com/nanopattern/nanopattern/sim"
	"github.com/nanopattern/nanopattern/sim/measure"
	"github.com/nanopattern/nanopattern/sim/study"
)

type matchOptions struct {
	Size int    `json:"size"`
	Seed uint64 `json:"seed"`
}

// matched sets a picture beside the closest model so far.
type matched struct {
	Picture matchedSide       `json:"picture"`
	Model   matchedSide       `json:"model"`
	Values  map[string]string `json:"values"`
	Trials  int               `json:"trials"`
	Sweeps  int               `json:"sweeps"`
	Fits    bool              `json:"fits"`
	Verdict string            `json:"verdict"`
}

type matchedSide struct {
	Lattice    wire.Picture    `json:"lattice"`
	Pattern    measure.Pattern `json:"pattern"`
	Wavelength *float64        `json:"wavelength"`
	// Structure is S at each whole |k| from 0.
	Structure []float64 `json:"structure"`
}

func sideOf(lattice sim.Lattice, a measure.Analysis) matchedSide {
	return matchedSide{wire.NewPicture(lattice), a.Pattern, a.Wavelength, a.Structure.Radial}
}

// matchJob seeks a model of the lattice whose packed sites are its payload.
func matchJob(raw json.RawMessage) (Plan, error) {
	var options matchOptions
	if err := wire.Strict(raw, &options); err != nil {
		return Plan{}, err
	}
	p, err := match.Costliest(options.Size, options.Seed)
	if err != nil {
		return Plan{}, err
	}
	return Plan{
		Params: []sim.Params{p},
		Steps:  match.Trials * match.Sweeps * float64(p.Sites()),
		Bytes:  p.Cost().Bytes + analysisBytes*int64(p.Sites()),
		RunOn: func(ctx context.Context, host Host, bits []byte) (any, error) {
			lattice, err := wire.Unpack(bits, p)
			if err != nil {
				return nil, err
			}
			return findMatch(ctx, host, lattice, options.Seed)
		},
	}, nil
}

func findMatch(ctx context.Context, host Host, lattice sim.Lattice, seed uint64) (result matched, err error) {
	search, err := cpu.Compute(ctx, host.Slice, func() (*match.Search, error) { return match.NewSearch(lattice, seed) })
	if err != nil {
		return result, err
	}
	picture := sideOf(lattice, search.Target)
	_, err = search.Run(ctx, study.Pool{Slice: host.Slice}, func(best match.Trial, count int) {
		result = matched{
			Picture: picture, Model: sideOf(best.Lattice, best.Analysis), Values: best.Values,
			Trials: count, Sweeps: match.Sweeps, Fits: search.Fits(best), Verdict: search.Verdict(best),
		}
		host.Report(result)
	})
	return result, err
}
