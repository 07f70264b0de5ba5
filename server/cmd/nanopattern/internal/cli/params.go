package cli

import (
	"errors"
	"fmt"
	"io"
	"slices"
	"strings"

	"github.com/spf13/cobra"
	"github.com/spf13/pflag"

	"github.com/nanopattern/nanopattern/server/internal/settings"
	"github.com/nanopattern/nanopattern/sim"
	"github.com/nanopattern/nanopattern/sim/snapshot"
)

// paramAnnotation marks the flags that help lists as model parameters.
const paramAnnotation = "parameter"

// paramFlags are the flags of the model's parameters. They hold text, for sim to parse.
type paramFlags struct {
	cmd           *cobra.Command
	names         []string
	potentialFile string
}

// addParamFlags gives cmd --preset, --potential-file and a flag for each parameter not in except.
func addParamFlags(cmd *cobra.Command, except ...string) *paramFlags {
	f := &paramFlags{cmd: cmd}
	var presets []string
	for _, preset := range sim.Presets() {
		presets = append(presets, preset.Name)
	}
	if !slices.Contains(except, "preset") {
		f.add("preset", "NAME", "Settings that the other flags override. Takes one of "+strings.Join(presets, ", ")+".", presets)
	}
	for _, spec := range sim.Specs() {
		if slices.Contains(except, spec.Name) {
			continue
		}
		var choices []string
		for _, choice := range spec.Choices {
			choices = append(choices, choice.Value)
		}
		f.add(spec.Name, placeholder(spec), paramUsage(spec), choices)
	}
	cmd.Flags().StringVar(&f.potentialFile, "potential-file", "", "Your own potential: a CSV `FILE` with columns r and J.")
	markAsParam(cmd.Flags().Lookup("potential-file"))
	return f
}

func (f *paramFlags) add(name, placeholder, usage string, choices []string) {
	markAsParam(f.cmd.Flags().VarPF(&textValue{placeholder: placeholder}, name, "", usage))
	// This fails only for a flag that is missing or registered twice.
	_ = f.cmd.RegisterFlagCompletionFunc(name, cobra.FixedCompletions(choices, cobra.ShellCompDirectiveNoFileComp))
	f.names = append(f.names, name)
}

func markAsParam(flag *pflag.Flag) {
	flag.Annotations = map[string][]string{paramAnnotation: nil}
}

// values returns the parameters that were typed, and no defaults.
func (f *paramFlags) values() (map[string]string, error) {
	values := typedValues(f.cmd, f.names)
	if !f.cmd.Flags().Changed("potential-file") {
		return values, nil
	}
	if _, ok := values["table"]; ok {
		return nil, errors.New("--potential-file and --table both give the potential: keep one")
	}
	if name, ok := values["potential"]; ok && !strings.EqualFold(name, string(sim.Custom)) {
		return nil, fmt.Errorf("--potential-file and --potential %s both give the potential: keep one", name)
	}
	file, err := loadFile(f.cmd.ErrOrStderr(), f.potentialFile, snapshot.Options{Kind: snapshot.PotentialKind})
	if err != nil {
		return nil, fmt.Errorf("--potential-file: %w", err)
	}
	values["potential"], values["table"] = string(sim.Custom), sim.Params{Table: file.Potential}.Values()["table"]
	return values, nil
}

// accept returns the report's first refusal, or else prints its notes.
func accept(log io.Writer, report settings.Report) error {
	if err := report.Err(); err != nil {
		return err
	}
	printNotes(log, report.Notes...)
	return nil
}

func printNotes(log io.Writer, notes ...string) {
	for _, note := range notes {
		fmt.Fprintln(log, "note:", note)
	}
}

// checkOutput fails if path cannot be written, or if that would destroy the user's potential.
func (f *paramFlags) checkOutput(path string) error {
	if sameFile(path, f.potentialFile) {
		return fmt.Errorf("that would overwrite %s, the --potential-file: choose another file", path)
	}
	return checkWritable(path)
}

func placeholder(spec sim.Spec) string {
	switch spec.Kind {
	case sim.Real:
		return "X"
	case sim.Integer:
		return "N"
	case sim.Choice:
		return "NAME"
	default:
		return "LIST"
	}
}

func paramUsage(spec sim.Spec) string {
	fallback := spec.Default
	if spec.Auto != "" {
		fallback = spec.Auto
	}
	allowed := spec.Allowed()
	if spec.Name == "method" || spec.Name == "strategy" {
		var marked []string
		for _, choice := range spec.Choices {
			params, _ := sim.Default().With(map[string]string{spec.Name: choice.Value})
			marked = append(marked, choice.Value+exactness(params))
		}
		allowed = "one of " + strings.Join(marked, ", ")
	}
	usage := spec.Help + " Takes " + allowed
	if fallback != "" {
		usage += ". Default: " + fallback
	}
	return usage + "."
}

func exactness(params sim.Params) string {
	if params.Exact() {
		return " (exact)"
	}
	return " (approximate)"
}
