package cli

import (
	"strconv"

	"github.com/spf13/cobra"

	"github.com/nanopattern/nanopattern/server/internal/settings"
	"github.com/nanopattern/nanopattern/sim"
)

// maxCount is the largest count that a typed number holds exactly.
const maxCount = 1<<53 - 1

type number interface{ int | int64 | float64 }

// numberFlag declares a flag that takes a number from least to most, in any of the
// forms that a parameter does. What target holds is the default.
func numberFlag[T number](cmd *cobra.Command, target *T, name string, least, most T, usage string) {
	spec := sim.Spec{Name: name, Kind: sim.Integer, Min: float64(least), Max: float64(most)}
	if _, isFloat := any(least).(float64); isFloat {
		spec.Kind = sim.Real
	}
	cmd.Flags().Var(&numberValue[T]{cmd, spec, target}, name, usage)
}

type numberValue[T number] struct {
	cmd    *cobra.Command
	spec   sim.Spec
	target *T
}

func (v *numberValue[T]) Set(text string) error {
	x, err := v.spec.Number(text)
	isCount := v.spec.Kind == sim.Integer || v.spec.Name == "sweeps" // sweeps may have a fraction
	if whole := v.spec; err != nil && isCount {
		whole.Kind = sim.Integer
		if count, notWhole := whole.Number(text); notWhole == nil {
			x, err = count, nil
		}
	}
	if err != nil {
		return err
	}
	if note := settings.CountNote(v.spec.Name, text); note != "" && isCount {
		printNotes(v.cmd.ErrOrStderr(), note)
	}
	*v.target = T(x)
	return nil
}

func (v *numberValue[T]) String() string {
	return strconv.FormatFloat(float64(*v.target), 'f', -1, 64)
}

func (v *numberValue[T]) Type() string { return placeholder(v.spec) }

func workersFlag(cmd *cobra.Command, target *int) {
	numberFlag(cmd, target, "workers", 0, 4096, "runs at a time (default: one for each core)")
}

func jsonFlag(cmd *cobra.Command, target *bool) {
	cmd.Flags().BoolVar(target, "json", false, "print one JSON document instead of a table")
}

type textValue struct{ text, placeholder string }

func (v *textValue) Set(text string) error { v.text = text; return nil }

func (v *textValue) String() string { return v.text }

func (v *textValue) Type() string { return v.placeholder }

// typedValues returns the text of those named flags that were given.
func typedValues(cmd *cobra.Command, names []string) map[string]string {
	values := map[string]string{}
	for _, name := range names {
		if flag := cmd.Flags().Lookup(name); flag.Changed {
			values[name] = flag.Value.String()
		}
	}
	return values
}
