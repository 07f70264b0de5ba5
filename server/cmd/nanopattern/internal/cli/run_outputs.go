package cli

import (
	"cmp"
	"errors"
	"fmt"
	"math"
	"os"
	"slices"
	"time"

	"github.com/spf13/cobra"

	"github.com/nanopattern/nanopattern/server/cmd/nanopattern/internal/frames"
	"github.com/nanopattern/nanopattern/sim"
	"github.com/nanopattern/nanopattern/sim/snapshot"
)

// runOutputs are the flags that say what a run saves, and when.
type runOutputs struct {
	cmd            *cobra.Command
	outs           []string
	series, frames string
	every          float64
	checkpoint     time.Duration
	// state is the file that checkpoints go to, or empty. check sets it.
	state string
}

func addRunOutputs(cmd *cobra.Command) *runOutputs {
	o, flags := &runOutputs{cmd: cmd}, cmd.Flags()
	flags.StringArrayVarP(&o.outs, "out", "o", nil, "save the state to an .npz `FILE`, or the lattice to an .npy, .csv or .png one; may be repeated")
	flags.StringVar(&o.series, "series", "", "write energy and coverage against steps to a CSV `FILE`; a run that goes on adds to it")
	flags.StringVar(&o.frames, "frames", "", "save the lattice again and again, as a NumPy stack in an .npy `FILE` or as an animated .gif")
	numberFlag(cmd, &o.every, "every", 0, 1e12, "the sweeps between frames (default: a whole number that gives up to 100)")
	flags.DurationVar(&o.checkpoint, "checkpoint", 5*time.Minute, "the `TIME` between saves of an --out state on the way, as in 30s; 0 for none")
	return o
}

// check fails before the run if a file could not be written, or would destroy another.
func (o *runOutputs) check(params *paramFlags, from string) error {
	for _, path := range o.outs {
		format, err := snapshot.FormatOf(path)
		if err != nil {
			return fmt.Errorf("--out %w", err)
		}
		if err := params.checkOutput(path); err != nil {
			return fmt.Errorf("--out: %w", err)
		}
		if format == snapshot.NPZ && !isStream(path) {
			o.state = cmp.Or(o.state, path)
		}
	}
	taken := append(slices.Clone(o.outs), from)
	for _, flag := range []struct{ name, path string }{{"series", o.series}, {"frames", o.frames}} {
		if flag.path == "" {
			continue
		}
		if slices.ContainsFunc(taken, func(path string) bool { return sameFile(path, flag.path) }) {
			return fmt.Errorf("--%s would overwrite %s, which another flag names: choose another file", flag.name, flag.path)
		}
		if err := params.checkOutput(flag.path); err != nil {
			return fmt.Errorf("--%s: %w", flag.name, err)
		}
		taken = append(taken, flag.path)
	}
	switch typed := o.cmd.Flags().Changed; {
	case o.checkpoint < 0:
		return fmt.Errorf("--checkpoint must be a time such as 30s or 10m, or 0 for none, not %v", o.checkpoint)
	case typed("checkpoint") && o.checkpoint > 0 && o.state == "":
		return errors.New("--checkpoint needs a state to save to: add --out state.npz")
	case typed("every") && o.frames == "":
		return errors.New("--every goes with --frames: name an .npy or .gif file for them")
	case typed("every") && o.every == 0:
		return errors.New("--every must be more than 0 sweeps")
	}
	return nil
}

// frameSteps returns the steps between the frames of a run of so many steps, or 0 for none.
func (o *runOutputs) frameSteps(run *sim.Run, steps int64) (int64, error) {
	if o.frames == "" {
		return 0, nil
	}
	if err := frames.Check(o.frames, run.Params().Dim); err != nil {
		return 0, fmt.Errorf("--frames: %w", err)
	}
	const defaultFrames = 100
	sites := float64(run.Params().Sites())
	sweeps := cmp.Or(o.every, max(1, math.Ceil(float64(steps)/sites/defaultFrames)))
	return int64(min(max(1, math.Round(sweeps*sites)), maxCount)), nil
}

// isStream reports whether path is a pipe or a device, which can be written only once and never read back.
func isStream(path string) bool {
	info, err := os.Stat(path)
	return err == nil && !info.Mode().IsRegular()
}
