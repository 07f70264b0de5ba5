package cli

import (
	"cmp"
	"context"
	"crypto/rand"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"os"
	"path/filepath"
	"time"

	"github.com/nanopattern/nanopattern/server/cmd/nanopattern/internal/frames"
	"github.com/nanopattern/nanopattern/sim"
	"github.com/nanopattern/nanopattern/sim/snapshot"
	"github.com/nanopattern/nanopattern/sim/study"
)

// A runJob takes a run to its target, and saves its files on the way and at the end.
type runJob struct {
	run     *sim.Run
	sampler *study.Sampler
	outputs *runOutputs
	log     io.Writer
	// progress is what the state will say of the job. It has frame bytes at first only if the job is resumed.
	progress jobProgress
	// resumed is true if the run comes from the --out state.
	resumed bool
	// marksEnd keeps progress in the finished state, which would otherwise pass for the start of the same command.
	marksEnd bool

	earlier   earlierRows
	frames    *frames.File // nil without --frames, and after framesErr
	framesErr error
	unrenamed string // the last checkpoint, if it is left under a temporary name
}

func (j *runJob) left() int64 { return j.sampler.Options().Steps - j.sampler.Done() }

// openFiles finds where the series and the frames go on.
func (j *runJob) openFiles() (err error) {
	o, first := j.outputs, j.run.Steps()-j.sampler.Done()
	if o.series != "" {
		if j.earlier, err = readEarlierRows(o.series, first); err != nil {
			return fmt.Errorf("--series: %w", err)
		}
		if j.earlier.later > 0 && !j.resumed {
			printNotes(j.log, fmt.Sprintf("%s has %d rows after step %d, where this run starts; they will be replaced", o.series, j.earlier.later, first))
		}
	}
	switch {
	case o.frames == "", j.resumed && j.left() == 0:
	case j.progress.FrameBytes > 0:
		j.frames, err = frames.Resume(o.frames, j.run.Lattice(), j.progress.FrameBytes)
	case first > 0:
		j.frames, err = frames.Continue(o.frames, j.run.Lattice())
	default:
		j.frames, err = frames.Create(o.frames, j.run.Lattice())
	}
	if err != nil {
		return fmt.Errorf("--frames: %w", err)
	}
	return nil
}

// advance makes the steps that are left, unless ctx ends first.
func (j *runJob) advance(ctx context.Context, bar progress) error {
	defer bar.finish()
	const glance = 50 * time.Millisecond // between looks at ctx and the clock
	o, saved := j.outputs, time.Now()
	for j.left() > 0 {
		if err := ctx.Err(); err != nil {
			return err
		}
		steps, before := j.left(), j.sampler.Done()
		if j.frames != nil {
			steps = j.progress.FrameSteps - before%j.progress.FrameSteps
		}
		j.sampler.AdvanceUntil(steps, time.Now().Add(glance))
		if j.frames != nil && j.sampler.Done() == before+steps {
			j.addFrame(bar)
		}
		if o.state != "" && o.checkpoint > 0 && time.Since(saved) >= o.checkpoint && j.left() > 0 {
			if err := j.checkpoint(); err != nil {
				bar.clear()
				fmt.Fprintf(j.log, "a checkpoint failed, and the run goes on: %v\n", err)
			}
			saved = time.Now()
		}
		bar.set(float64(j.sampler.Done()) / float64(j.sampler.Options().Steps))
	}
	return nil
}

// addFrame gives up the frames, and not the run, if one cannot be saved.
func (j *runJob) addFrame(bar progress) {
	if err := j.frames.Add(j.run.Lattice()); err != nil {
		j.framesErr = fmt.Errorf("the frames in %s end before step %d: %w", j.outputs.frames, j.run.Steps(), errors.Join(err, j.frames.Close()))
		j.frames, j.progress.FrameSteps, j.progress.FrameBytes = nil, 0, 0
		bar.clear()
		fmt.Fprintf(j.log, "%v; the run goes on\n", j.framesErr)
	}
}

// checkpoint saves the state, and the series so far.
func (j *runJob) checkpoint() error {
	if err := j.saveState(j.run.State()); err != nil || j.outputs.series == "" || isStream(j.outputs.series) {
		return err
	}
	return snapshot.WriteAtomically(j.outputs.series, j.writeSeries)
}

// saveState writes the file that checkpoints go to. Of those that could not be renamed, it keeps the newest only.
func (j *runJob) saveState(state sim.State) (err error) {
	if j.left() > 0 || j.marksEnd {
		err = j.saveWithProgress(state)
	} else {
		err = snapshot.Save(j.outputs.state, state)
	}
	if link, isKept := errors.AsType[*os.LinkError](err); isKept || err == nil {
		_ = os.Remove(j.unrenamed) // most often there is none
		if j.unrenamed = ""; isKept {
			j.unrenamed = link.Old
		}
	}
	return err
}

func (j *runJob) saveWithProgress(state sim.State) (err error) {
	if j.frames != nil {
		// Should the frames be lost, a later --resume finds too few. The state matters more.
		j.progress.FrameBytes, _ = j.frames.Sync()
	}
	j.progress.Version, j.progress.Target = progressVersion, j.run.Steps()+j.left()
	if j.progress.Sampler, err = json.Marshal(j.sampler); err != nil {
		return err
	}
	text, err := json.Marshal(j.progress)
	if err != nil {
		return err
	}
	return snapshot.SaveCheckpoint(j.outputs.state, state, string(text))
}

func (j *runJob) writeSeries(w io.Writer) error {
	return j.earlier.writeWith(w, j.sampler.Series(), j.run.Params().Sites())
}

// save writes all the files as the run now stands.
func (j *runJob) save() error {
	o, files := j.outputs, saver{log: j.log, err: j.framesErr}
	// The series comes first: once the state is finished, a --resume could not make it again.
	if o.series != "" {
		files.write(o.series, j.writeSeries)
	}
	if len(o.outs) > 0 {
		j.saveOuts(&files)
	}
	if j.frames != nil {
		files.note(o.frames, j.frames.Close())
	}
	if j.run.Params().Method == sim.CGMC && (len(o.outs) > 0 || o.frames != "") {
		fmt.Fprintln(j.log, "cgmc has no sites: those saved are a reconstruction, placed at random within each cell")
	}
	if o.state != "" && j.left() > 0 && files.err == nil {
		fmt.Fprintln(j.log, "The same command with --resume goes on from here.")
	}
	return files.err
}

// saveOuts writes the --out files. If one cannot be written at all, as when its folder has gone or its
// disk is full, the state goes to the system's folder for temporary files.
func (j *runJob) saveOuts(files *saver) {
	state, lost := j.run.State(), false
	for _, path := range j.outputs.outs {
		var err error
		if path == j.outputs.state {
			err = j.saveState(state)
		} else {
			err = snapshot.Save(path, state)
		}
		files.note(path, err)
		_, isKept := errors.AsType[*os.LinkError](err)
		lost = lost || err != nil && !isKept && !isStream(path)
	}
	if lost {
		spare := filepath.Join(os.TempDir(), "nanopattern-"+rand.Text()+".npz")
		err := cmp.Or(snapshot.Save(spare, state), fmt.Errorf("the state is kept in %s", spare))
		files.err = errors.Join(files.err, err)
	}
}
