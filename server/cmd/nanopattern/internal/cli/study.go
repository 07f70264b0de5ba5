package cli

import (
	"errors"
	"fmt"
	"io"
	"maps"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"github.com/spf13/cobra"

	"github.com/nanopattern/nanopattern/server/internal/figure"
	"github.com/nanopattern/nanopattern/server/internal/settings"
	"github.com/nanopattern/nanopattern/sim"
	"github.com/nanopattern/nanopattern/sim/study"
)

// studyCommand is what compare and hysteresis share. Their options stay text, for
// package settings to read as it reads the page's.
type studyCommand struct {
	cmd     *cobra.Command
	params  *paramFlags
	options []string
	outs    []string
	pool    study.Pool
	asJSON  bool
}

// newStudyCommand declares the options first, so that help lists them first.
func newStudyCommand(cmd *cobra.Command, options []sim.Spec) *studyCommand {
	c := &studyCommand{cmd: cmd}
	for _, spec := range options {
		cmd.Flags().Var(&textValue{placeholder: placeholder(spec)}, spec.Name, spec.Help+" Default: "+spec.Auto+".")
		c.options = append(c.options, spec.Name)
	}
	cmd.Flags().StringArrayVarP(&c.outs, "out", "o", nil,
		"write a .csv, .json, .svg, .pdf or .png file at `PATH`, or all of them if it is a folder; may be repeated")
	workersFlag(cmd, &c.pool.Workers)
	jsonFlag(cmd, &c.asJSON)
	c.params = addParamFlags(cmd)
	return c
}

// readOptions resolves the flags that were typed, and checks that the results can be saved.
func readOptions[O settings.Options[O]](c *studyCommand, s settings.Study[O]) (options O, err error) {
	values, err := c.params.values()
	if err != nil {
		return options, err
	}
	maps.Copy(values, typedValues(c.cmd, c.options))
	resolved := s.Resolve(settings.Resolver{}, values, nil)
	if err := accept(c.cmd.ErrOrStderr(), resolved.Report); err != nil {
		return options, err
	}
	return resolved.Options, c.checkOutputs()
}

// A studyReport is a result in each of the forms that a command gives.
type studyReport struct {
	document any
	print    func(w io.Writer) error
	figure   figure.Figure
	csv      string
	// extras, by file name, go only to a folder.
	extras map[string]string
}

func studyExtensions() []string { return []string{".csv", ".json", ".svg", ".pdf", ".png"} }

func namesFolder(path string) bool {
	info, err := os.Stat(path)
	return err == nil && info.IsDir() || filepath.Ext(path) == "" || os.IsPathSeparator(path[len(path)-1])
}

// checkOutputs fails before the work, not after it.
func (c *studyCommand) checkOutputs() error {
	for _, out := range c.outs {
		if err := c.checkOutput(out); err != nil {
			return fmt.Errorf("--out: %w", err)
		}
	}
	return nil
}

func (c *studyCommand) checkOutput(out string) error {
	switch {
	case out == "":
		return errors.New("name a file or a folder")
	case namesFolder(out):
		if err := prepareDir(out); err != nil {
			return err
		}
	case !slices.Contains(studyExtensions(), strings.ToLower(filepath.Ext(out))):
		return fmt.Errorf("%s must end in one of %s, or in a slash for a folder", out, strings.Join(studyExtensions(), ", "))
	}
	for _, path := range c.paths(out) {
		if err := c.params.checkOutput(path); err != nil {
			return err
		}
	}
	return nil
}

// paths lists the files that one --out stands for, extras aside.
func (c *studyCommand) paths(out string) []string {
	if !namesFolder(out) {
		return []string{out}
	}
	var paths []string
	for _, extension := range studyExtensions() {
		paths = append(paths, filepath.Join(out, c.cmd.Name()+extension))
	}
	return paths
}

// deliver writes the files first, since a closed pipe must not cost the study.
func (c *studyCommand) deliver(report studyReport) error {
	files := saver{log: c.cmd.ErrOrStderr()}
	for _, out := range c.outs {
		if namesFolder(out) {
			for _, name := range slices.Sorted(maps.Keys(report.extras)) {
				files.write(filepath.Join(out, name), func(w io.Writer) error { return writeText(w, report.extras[name]) })
			}
		}
		for _, path := range c.paths(out) {
			files.write(path, func(w io.Writer) error { return report.write(w, path) })
		}
	}
	if c.asJSON {
		return errors.Join(files.err, printJSON(c.cmd, report.document))
	}
	return errors.Join(files.err, report.print(c.cmd.OutOrStdout()))
}

// write gives the form that the extension of path asks for.
func (r studyReport) write(w io.Writer, path string) error {
	if format, ok := figure.FormatOf(path); ok {
		return figure.Write(w, r.figure, format)
	}
	if strings.EqualFold(filepath.Ext(path), ".csv") {
		return writeText(w, r.csv)
	}
	return encodeJSON(w, r.document)
}

func describeCost(t study.Timing) string {
	cost := fmt.Sprintf("%.1f ns a step (%.2f×)", t.Nanoseconds, t.Relative)
	if t.Operations != nil {
		cost += fmt.Sprintf(", %.1f operations", *t.Operations)
	}
	return cost
}

func describePartial(progress float64) string {
	if progress == 1 {
		return ""
	}
	return fmt.Sprintf("Interrupted after %.0f%% of the work: these figures are partial.\n", 100*progress)
}
