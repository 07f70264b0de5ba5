package job

import (
	"context"
	"encoding/json"
	"fmt"
	"time"

	"golang.org/x/time/rate"

	"github.com/nanopattern/nanopattern/server/internal/limit"
	"github.com/nanopattern/nanopattern/server/internal/results"
	"github.com/nanopattern/nanopattern/sim"
	"github.com/nanopattern/nanopattern/sim/study"
)

// loopsGap spaces partial results, each of which repeats all the points so far.
const loopsGap = 150 * time.Millisecond

func hysteresisForm(limits limit.Limits) form[study.HysteresisOptions] {
	return form[study.HysteresisOptions]{
		limits:  limits,
		options: []string{"methods", "qs", "replicas", "sweeps", "field-min", "field-max", "field-step"},
		preset:  string(sim.IsingCW),
		build: func(p sim.Params, typed values) (study.HysteresisOptions, error) {
			o := study.NewHysteresisOptions(p)
			// The paper sets q = 64 beside q = 8 for this potential, and only there do the methods part.
			if coarser := 8 * o.Qs[0]; p.Potential == sim.Kac && p.Size%coarser == 0 {
				o.Qs = append(o.Qs, coarser)
			}
			return o.With(typed)
		},
		describe: func(o study.HysteresisOptions) (sim.Params, values) {
			options := describeLineup(o.Lineup)
			options["sweeps"], options["field-step"] = fmt.Sprint(o.Sweeps), fmt.Sprint(o.FieldStep)
			options["field-min"], options["field-max"] = fmt.Sprint(o.FieldMin), fmt.Sprint(o.FieldMax)
			return o.Params, options
		},
	}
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
