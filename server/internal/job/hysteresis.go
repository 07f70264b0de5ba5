package job

import (
	"context"
	"encoding/json"
	"time"

	"golang.org/x/time/rate"

	"github.com/nanopattern/nanopattern/server/internal/limit"
	"github.com/nanopattern/nanopattern/server/internal/results"
	"github.com/nanopattern/nanopattern/server/internal/settings"
	"github.com/nanopattern/nanopattern/sim"
	"github.com/nanopattern/nanopattern/sim/study"
)

// loopsGap spaces partial results, each of which repeats all the points so far.
const loopsGap = 150 * time.Millisecond

func hysteresisForm(limits limit.Limits) form[study.HysteresisOptions] {
	f := form[study.HysteresisOptions]{settings.Hysteresis(), limits}
	f.Defaults = func(p sim.Params) study.HysteresisOptions {
		o := study.NewHysteresisOptions(p)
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
	// Files, by name, comes with the final result.
	Files values `json:"files,omitempty"`
}

func hysteresisJob(f form[study.HysteresisOptions]) Kind {
	return func(options json.RawMessage) (Plan, error) {
		o, err := f.strict(options)
		if err != nil {
			return Plan{}, err
		}
		return planOf(o.Work(), func(ctx context.Context, host Host) (any, error) {
			spaced := rate.Sometimes{Interval: loopsGap}
			o.Pool.Slice = host.Slice
			o.Progress = func(partial study.Loops) { spaced.Do(func() { host.Report(loopsView{Loops: partial}) }) }
			loops, err := study.Hysteresis(ctx, o)
			if err != nil {
				return nil, err
			}
			return loopsView{loops, values{"hysteresis.csv": results.LoopsCSV(loops)}}, nil
		}), nil
	}
}
