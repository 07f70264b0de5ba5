package cli

import (
	"errors"

	"github.com/spf13/cobra"

	"github.com/nanopattern/nanopattern/sim/study"
)

// lengthFlags say how long a run is.
type lengthFlags struct {
	cmd           *cobra.Command
	steps, burnIn int64
	sweeps        float64
}

func addLengthFlags(cmd *cobra.Command) *lengthFlags {
	f := &lengthFlags{cmd: cmd, sweeps: 200}
	numberFlag(cmd, &f.steps, "steps", 0, maxCount, "proposals to make, accepted or not (default: see --sweeps)")
	numberFlag(cmd, &f.sweeps, "sweeps", 0, 1e12, "the length in sweeps instead, each one step for every site")
	numberFlag(cmd, &f.burnIn, "burn-in", 0, maxCount, "how many of the steps to leave out of the averages (default: half)")
	return f
}

func (f *lengthFlags) length() (study.Length, error) {
	flags := f.cmd.Flags()
	length := study.Length{Sweeps: f.sweeps}
	if flags.Changed("steps") {
		if flags.Changed("sweeps") {
			return length, errors.New("--steps and --sweeps both give the length: keep one")
		}
		length = study.Length{Steps: f.steps}
	}
	if flags.Changed("burn-in") {
		length.BurnIn = &f.burnIn
	}
	return length, nil
}
