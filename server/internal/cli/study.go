package cli

import (
	"bytes"
	"errors"
	"fmt"
	"io"
	"maps"
	"os"
	"path/filepath"
	"slices"
	"strconv"
	"strings"

	"github.com/spf13/cobra"

	"github.com/nanopattern/nanopattern/server/internal/figure"
	"github.com/nanopattern/nanopattern/sim/snapshot"
	"github.com/nanopattern/nanopattern/sim/study"
)

// studyCommand is what compare and hysteresis share. Their options stay text, for
// package study to read as it reads the page's.
type studyCommand struct {
	cmd     *cobra.Command
	params  *paramFlags
	options []string
	outs    []string
	pool    study.Pool
	asJSON  bool
}

func newStudyCommand(cmd *cobra.Command) *studyCommand {
	c := &studyCommand{cmd: cmd}
	c.option("methods", "LIST", "methods to set against Metropolis: cgmc, two-level, multilevel or mh. Name a strategy as in "+
		"two-level:splitting, or by itself (default: cgmc,two-level)")
	c.option("qs", "LIST", "cell sides at which to run each method (default: q)")
	return c
}

func (c *studyCommand) option(name, placeholder, usage string) {
	c.cmd.Flags().Var(&textValue{placeholder: placeholder}, name, usage)
	c.options = append(c.options, name)
}

// addCommonFlags comes last, so that help lists a command's own options first.
func (c *studyCommand) addCommonFlags() {
	c.cmd.Flags().StringArrayVarP(&c.outs, "out", "o", nil,
		"write a .csv, .json, .svg, .pdf or .png file at `PATH`, or all of them if it is a folder; may be repeated")
	numberFlag(c.cmd, &c.pool.Workers, "workers", 0, 4096, "runs at a time (default: one for each core)")
	jsonFlag(c.cmd, &c.asJSON)
	c.params = addParamFlags(c.cmd)
}

func (c *studyCommand) typedOptions() map[string]string {
	values := map[string]string{}
	for _, name := range c.options {
		if flag := c.cmd.Flags().Lookup(name); flag.Changed {
			values[name] = flag.Value.String()
		}
	}
	return values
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
	for _, path := range c.outs {
		var err error
		switch {
		case path == "":
			err = errors.New("name a file or a folder")
		case namesFolder(path):
			err = prepareDir(path)
		case samePath(path, c.params.potentialFile):
			err = fmt.Errorf("%s is the --potential-file: choose another file", path)
		case slices.Contains(studyExtensions(), strings.ToLower(filepath.Ext(path))):
			err = checkWritable(path)
		default:
			err = fmt.Errorf("%s must end in one of %s, or in a slash for a folder", path, strings.Join(studyExtensions(), ", "))
		}
		if err != nil {
			return fmt.Errorf("--out: %w", err)
		}
	}
	return nil
}

// deliver writes the files first, since a closed pipe must not cost the study.
func (c *studyCommand) deliver(report studyReport) error {
	var failures []error
	save := func(path string, contents []byte, err error) {
		if err == nil {
			err = snapshot.WriteAtomically(path, func(w io.Writer) error { _, err := w.Write(contents); return err })
		}
		if failures = append(failures, err); err == nil {
			fmt.Fprintln(c.cmd.ErrOrStderr(), "wrote", path)
		}
	}
	for _, out := range c.outs {
		paths := []string{out}
		if namesFolder(out) {
			paths = nil
			for _, extension := range studyExtensions() {
				paths = append(paths, filepath.Join(out, c.cmd.Name()+extension))
			}
			for _, name := range slices.Sorted(maps.Keys(report.extras)) {
				save(filepath.Join(out, name), []byte(report.extras[name]), nil)
			}
		}
		for _, path := range paths {
			contents, err := report.contents(path)
			save(path, contents, err)
		}
	}
	if c.asJSON {
		return errors.Join(append(failures, printJSON(c.cmd, report.document))...)
	}
	return errors.Join(append(failures, report.print(c.cmd.OutOrStdout()))...)
}

func (r studyReport) contents(path string) ([]byte, error) {
	if format, ok := figure.FormatOf(path); ok {
		return figure.Render(r.figure, format)
	}
	if strings.EqualFold(filepath.Ext(path), ".csv") {
		return []byte(r.csv), nil
	}
	var file bytes.Buffer
	err := encodeJSON(&file, r.document)
	return file.Bytes(), err
}

// significant formats a figure for a table, with a dash for none.
func significant(x *float64, digits int) string {
	if x == nil {
		return "-"
	}
	return strconv.FormatFloat(*x, 'g', digits, 64)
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

// setWithNote shows a partial result in place of the bar's label.
func (p progress) setWithNote(fraction float64, note string) {
	if p.visible() {
		p.bar.Describe(note)
	}
	p.set(fraction)
}
