package sweep

import (
	"context"
	"fmt"
	"slices"
	"sync"

	"github.com/nanopattern/nanopattern/sim"
	"github.com/nanopattern/nanopattern/sim/study"
)

// Progress is how far [Folder.Run] has got.
type Progress struct {
	// Reused runs were done before. Of the ToDo others, Ended have succeeded or failed.
	Reused, ToDo, Ended int
	// Fraction is the share of their steps that has been made.
	Fraction float64
	// Failure, unless empty, tells of a run that has just failed.
	Failure string
}

// Run makes the shard's runs that are not done yet. A run that fails is recorded, and the rest
// go on. It calls report before the first run and then as they proceed, one call at a time.
func (f *Folder) Run(ctx context.Context, shard Shard, workers int, report func(Progress)) error {
	var pending, refused []plannedRun
	meter := meter{report: report}
	for i, run := range f.runs {
		switch {
		case !shard.owns(i):
		case run.Err != nil:
			refused = append(refused, run)
		case f.load(run).Summary != nil:
			meter.progress.Reused++
		default:
			pending = append(pending, run)
			meter.total += float64(run.Options.Steps)
		}
	}
	meter.progress.ToDo = len(pending) + len(refused)
	report(meter.progress)
	for _, run := range refused {
		meter.end(f.describeFailure(run, run.Err.Error()))
	}

	if f.backwards {
		slices.Reverse(pending)
	}
	return study.Pool{Workers: workers}.Each(ctx, len(pending), func(ctx context.Context, i int) error {
		run := pending[i]
		if f.load(run).Summary != nil { // another process has made it meanwhile
			meter.advance(run.Options.Steps)
			meter.end("")
			return nil
		}
		var counted int64
		run.Options.Progress = func(done int64) {
			meter.advance(done - counted)
			counted = done
		}
		r, err := sample(ctx, run)
		if err != nil && ctx.Err() != nil {
			return ctx.Err()
		}
		failure := ""
		if err != nil {
			r.Error = err.Error()
			failure = f.describeFailure(run, r.Error)
		}
		meter.advance(run.Options.Steps - counted)
		// A folder that takes no more files would fail every later run too, so this does stop the sweep.
		if err := f.store(run, r); err != nil {
			return err
		}
		meter.end(failure)
		return nil
	})
}

func sample(ctx context.Context, planned plannedRun) (r result, err error) {
	defer func() {
		if fault := recover(); fault != nil {
			r, err = result{}, fmt.Errorf("the run crashed: %v", fault)
		}
	}()
	run, err := sim.New(planned.Params)
	if err != nil {
		return result{}, err
	}
	summary, err := study.Sample(ctx, run, planned.Options)
	if err != nil {
		return result{}, err
	}
	picture, err := thumbnail(run.Lattice())
	if err != nil {
		return result{}, err
	}
	return result{Summary: &summary, Thumbnail: picture}, nil
}

func (f *Folder) describeFailure(run plannedRun, cause string) string {
	return fmt.Sprintf("%s replica %d: %s", f.plan.label(run.At), run.Replica, cause)
}

// meter sums the progress of the workers.
type meter struct {
	mutex        sync.Mutex
	report       func(Progress)
	progress     Progress
	steps, total float64
}

func (m *meter) advance(steps int64) {
	m.mutex.Lock()
	defer m.mutex.Unlock()
	m.steps += float64(steps)
	m.progress.Fraction = m.steps / max(m.total, 1)
	m.report(m.progress)
}

func (m *meter) end(failure string) {
	m.mutex.Lock()
	defer m.mutex.Unlock()
	m.progress.Ended++
	progress := m.progress
	progress.Failure = failure
	m.report(progress)
}
