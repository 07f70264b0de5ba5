package cli

import (
	"fmt"
	"math"
	"strconv"

	"github.com/spf13/cobra"

	"github.com/nanopattern/nanopattern/sim"
)

// maxCount is the largest count that a typed number holds exactly.
const maxCount = 1<<53 - 1

type number interface{ int | int64 | float64 }

// numberFlag declares a flag that takes numbers as people type them (0.6, 0,6, 5e7), from least
// to most. What target holds is the default.
func numberFlag[T number](cmd *cobra.Command, target *T, name string, least, most T, usage string) {
	cmd.Flags().Var(&numberValue[T]{target, least, most}, name, usage)
}

type numberValue[T number] struct {
	target      *T
	least, most T
}

func (v *numberValue[T]) Set(text string) error {
	x, err := sim.ParseNumber(text)
	if err != nil {
		return err
	}
	if x < float64(v.least) || x > float64(v.most) || v.whole() && x != math.Trunc(x) {
		kind := "a number"
		if v.whole() {
			kind = "a whole number"
		}
		return fmt.Errorf("must be %s from %v to %v, not %s", kind, v.least, v.most, text)
	}
	*v.target = T(x)
	return nil
}

func (v *numberValue[T]) whole() bool {
	_, isFloat := any(v.least).(float64)
	return !isFloat
}

func (v *numberValue[T]) String() string {
	return strconv.FormatFloat(float64(*v.target), 'f', -1, 64)
}

func (v *numberValue[T]) Type() string {
	if v.whole() {
		return "N"
	}
	return "X"
}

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
