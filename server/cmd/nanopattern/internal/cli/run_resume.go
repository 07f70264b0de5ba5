package cli

import (
	"encoding/json"
	"errors"
	"fmt"
	"io/fs"
	"strconv"
	"strings"

	"github.com/spf13/cobra"

	"github.com/nanopattern/nanopattern/sim"
	"github.com/nanopattern/nanopattern/sim/snapshot"
	"github.com/nanopattern/nanopattern/sim/study"
)

const progressVersion = 1

// jobProgress is what an unfinished state holds, so that --resume can finish it.
type jobProgress struct {
	Version int `json:"version"`
	// Target is the run's step count at the end.
	Target     int64           `json:"target"`
	FrameSteps int64           `json:"frame_steps"`
	FrameBytes int64           `json:"frame_bytes"`
	Sampler    json.RawMessage `json:"sampler"`
}

// savedJob is what an earlier command left in the --out state.
type savedJob struct {
	state    sim.State
	progress *jobProgress // nil in a plain state
}

func (s *savedJob) unfinished() bool { return s.progress != nil && s.state.Steps < s.progress.Target }

// loadJob returns nil if there is no file.
func loadJob(path string) (*savedJob, error) {
	file, err := snapshot.Load(path, snapshot.Options{})
	switch {
	case errors.Is(err, fs.ErrNotExist):
		return nil, nil
	case err != nil:
		return nil, err
	case file.State == nil:
		return nil, fmt.Errorf("%s holds a lattice, not the state of a run", path)
	}
	saved := &savedJob{state: *file.State}
	if file.Progress == "" {
		return saved, nil
	}
	if saved.progress = new(jobProgress); json.Unmarshal([]byte(file.Progress), saved.progress) != nil || saved.progress.Version != progressVersion {
		return nil, fmt.Errorf("the progress in %s is damaged, or not of format version %d: go on from its lattice with --from", path, progressVersion)
	}
	return saved, nil
}

// earlierJob returns the job that --resume asks for, if there is one. Without that flag, it only warns of one.
func (c *runCommand) earlierJob(cmd *cobra.Command) (*savedJob, error) {
	path, log := c.outputs.state, cmd.ErrOrStderr()
	if path == "" {
		if c.resume {
			return nil, errors.New("--resume needs the state that the run saves to: add --out state.npz")
		}
		return nil, nil
	}
	saved, err := loadJob(path)
	switch {
	case !c.resume:
		if saved != nil && saved.unfinished() {
			printNotes(log, fmt.Sprintf("%s holds a run stopped at step %d of %d, which this one will replace; --resume would finish it instead",
				path, saved.state.Steps, saved.progress.Target))
		}
		return nil, nil
	case err != nil:
		return nil, fmt.Errorf("--resume: %w", err)
	case saved == nil:
		printNotes(log, "there is no "+path+" to resume yet, so the run starts")
		return nil, nil
	}
	// The command may leave the seed to chance, which has since been settled.
	if seed := cmd.Flags().Lookup("seed"); !seed.Changed || strings.EqualFold(strings.TrimSpace(seed.Value.String()), "random") {
		err = cmd.Flags().Set("seed", strconv.FormatUint(saved.state.Params.Seed, 10))
	}
	return saved, err
}

// newJob makes the job that the command asks for, and with --resume takes it up where it got to.
func (c *runCommand) newJob(cmd *cobra.Command, length study.Length) (*runJob, error) {
	saved, err := c.earlierJob(cmd)
	if err != nil {
		return nil, err
	}
	inPlace := sameFile(c.from, c.outputs.state)
	j := &runJob{outputs: c.outputs, log: cmd.ErrOrStderr(), marksEnd: inPlace && c.resume}
	if j.run, err = c.start(cmd); err != nil {
		return nil, err
	}
	if potential := j.run.Params().Potential; potential != sim.Custom && cmd.Flags().Changed("table") {
		printNotes(j.log, fmt.Sprintf("--table is ignored, since the potential is %s; add --potential custom to use it", potential))
	}
	options, err := length.For(j.run.Params())
	if err != nil {
		return nil, err
	}
	if j.progress.FrameSteps, err = c.outputs.frameSteps(j.run, options.Steps); err != nil {
		return nil, err
	}
	if saved != nil {
		switch err := j.resume(saved, options, inPlace); {
		case err == nil:
			return j, nil
		case !inPlace || saved.unfinished():
			return nil, fmt.Errorf("--resume: %s %w; repeat the command that saved it, or go on from it with --from, "+
				"or leave out --resume to replace it", c.outputs.state, err)
		}
		// A finished state that is also the --from one is simply where this command starts.
		printNotes(j.log, fmt.Sprintf("%s holds no part of this run, which starts from its step %d", c.outputs.state, saved.state.Steps))
	}
	j.sampler, err = study.NewSampler(j.run, options)
	return j, err
}

// resume puts the saved run in the place of the job's, which is at its start. An error says how
// the saved one differs, and changes nothing.
func (j *runJob) resume(saved *savedJob, options study.SampleOptions, inPlace bool) error {
	asked, held := j.run.Params().Resolved().Values(), saved.state.Params.Resolved().Values()
	for _, spec := range sim.Specs() {
		if name := spec.Name; asked[name] != held[name] {
			return fmt.Errorf("has %s %.40s, not %.40s", name, held[name], asked[name])
		}
	}
	run, err := sim.Restore(saved.state)
	if err != nil {
		return fmt.Errorf("cannot be restored: %w", err)
	}
	var sampler *study.Sampler
	if saved.progress != nil {
		sampler, err = j.resumeSampler(run, *saved.progress, options)
	} else if done := run.Steps() - j.run.Steps(); inPlace || done < 0 || done > options.Steps {
		err = fmt.Errorf("is at step %d, but this run goes from %d to %d", run.Steps(), j.run.Steps(), j.run.Steps()+options.Steps)
	} else {
		// A plain state has no measurements, so the means cover the steps that are left.
		sampler, err = study.NewSampler(run, study.SampleOptions{Steps: options.Steps - done, BurnIn: max(0, options.BurnIn-done)})
	}
	if err != nil {
		return err
	}
	j.run, j.sampler, j.resumed = run, sampler, true
	if saved.progress != nil && j.outputs.frames != "" {
		j.progress.FrameBytes = saved.progress.FrameBytes
	}
	if j.left() == 0 {
		printNotes(j.log, fmt.Sprintf("%s has reached its target of %d steps already", j.outputs.state, run.Steps()))
	} else {
		printNotes(j.log, fmt.Sprintf("resuming %s at step %d of %d", j.outputs.state, run.Steps(), run.Steps()+j.left()))
	}
	return nil
}

func (j *runJob) resumeSampler(run *sim.Run, saved jobProgress, options study.SampleOptions) (*study.Sampler, error) {
	sampler, err := study.ResumeSampler(run, saved.Sampler)
	if err != nil {
		return nil, fmt.Errorf("cannot be resumed: %w", err)
	}
	switch held := sampler.Options(); {
	case held.Steps != options.Steps || held.BurnIn != options.BurnIn:
		return nil, fmt.Errorf("is from a run of %d steps with a burn-in of %d, not %d and %d", held.Steps, held.BurnIn, options.Steps, options.BurnIn)
	case j.outputs.frames != "" && saved.FrameSteps != j.progress.FrameSteps:
		return nil, errors.New("was saved without these --frames, or with another --every")
	}
	return sampler, nil
}
