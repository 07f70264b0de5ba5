package sweep

import (
	"encoding/csv"
	"io"
	"slices"
	"strconv"
	"strings"

	"github.com/nanopattern/nanopattern/sim"
	"github.com/nanopattern/nanopattern/sim/measure"
	"github.com/nanopattern/nanopattern/sim/study"
)

// measuredColumns follow the parameters. Timings are left out, so that the table is the same
// byte for byte however the work was shared.
const measuredColumns = "steps burn_in status exact pattern wavelength disc_count disc_mean_diameter disc_std_diameter " +
	"final_energy_per_site final_coverage mean_energy_per_site mean_energy_per_site_stderr mean_coverage mean_coverage_stderr " +
	"acceptance operations warnings error definition"

// columnOf names the column of a measurement. The prefix keeps it apart from the parameters'.
func columnOf(measurement string) string {
	switch measurement {
	case measure.Wavelength:
		return "wavelength"
	case measure.DiscDiameter:
		return "disc_mean_diameter"
	}
	return "final_" + measurement
}

func (f *Folder) writeTable(w io.Writer, results []result) error {
	var header []string
	for _, axis := range f.plan.Axes {
		header = append(header, axis.Name)
	}
	header = append(header, "replica")
	for _, spec := range sim.Specs() {
		if !slices.Contains(header, spec.Name) {
			header = append(header, spec.Name)
		}
	}
	header = append(header, strings.Fields(measuredColumns)...)
	for _, m := range measure.Measurements() {
		if column := columnOf(m.Name); !slices.Contains(header, column) {
			header = append(header, column)
		}
	}

	table := csv.NewWriter(w)
	if err := table.Write(header); err != nil {
		return err
	}
	record := make([]string, len(header))
	for i, run := range f.runs {
		cells := f.row(run, results[i])
		for column, name := range header {
			record[column] = inert(cells[name])
		}
		if err := table.Write(record); err != nil {
			return err
		}
	}
	table.Flush()
	return table.Error()
}

func (f *Folder) row(run plannedRun, r result) map[string]string {
	cells := f.plan.valuesAt(run.At)
	if run.Err == nil {
		preset := cells["preset"]
		cells = run.Params.Values()
		cells["preset"] = preset
		cells["steps"], cells["burn_in"] = strconv.FormatInt(run.Options.Steps, 10), strconv.FormatInt(run.Options.BurnIn, 10)
	}
	cells["replica"], cells["error"] = strconv.Itoa(run.Replica), r.Error
	switch {
	case r.Summary != nil:
		cells["status"], cells["definition"] = "done", strconv.Itoa(r.Definition)
		addMeasurements(cells, r.Summary)
	case r.Error != "":
		cells["status"] = "failed"
	default:
		cells["status"] = "missing"
	}
	return cells
}

func addMeasurements(cells map[string]string, s *study.Summary) {
	number := func(name string, x *float64) {
		if x != nil {
			cells[name] = strconv.FormatFloat(*x, 'g', 10, 64)
		}
	}
	mean := func(name string, m *measure.Mean) {
		if m != nil {
			number(name, &m.Value)
			number(name+"_stderr", m.Stderr)
		}
	}
	cells["exact"], cells["pattern"] = strconv.FormatBool(s.Exact), string(s.Final.Pattern)
	cells["warnings"] = strings.Join(s.Warnings, " | ")
	for name, value := range s.Final.Measurements {
		number(columnOf(name), value)
	}
	// Older results have no Measurements, but do have these fields.
	number("wavelength", s.Final.Wavelength)
	number("final_energy_per_site", &s.Final.Energy)
	number("final_coverage", &s.Final.Coverage)
	number("acceptance", s.Acceptance.Overall)
	mean("mean_energy_per_site", s.Mean.Energy)
	mean("mean_coverage", s.Mean.Coverage)
	if discs := s.Final.Discs; discs != nil {
		cells["disc_count"] = strconv.Itoa(discs.Count)
		number("disc_mean_diameter", &discs.Mean)
		number("disc_std_diameter", &discs.Std)
	}
	if s.Operations != nil {
		cells["operations"] = strconv.FormatInt(*s.Operations, 10)
	}
}

// inert keeps a spreadsheet from taking text for a formula.
func inert(cell string) string {
	if _, err := strconv.ParseFloat(cell, 64); err != nil && strings.IndexAny(cell, "=+-@\t\r") == 0 {
		return "'" + cell
	}
	return cell
}
