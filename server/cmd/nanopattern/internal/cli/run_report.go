package cli

import (
	"fmt"
	"io"
	"math"
	"strings"

	"github.com/nanopattern/nanopattern/server/internal/results"
	"github.com/nanopattern/nanopattern/sim"
	"github.com/nanopattern/nanopattern/sim/measure"
	"github.com/nanopattern/nanopattern/sim/study"
)

func printSummary(w io.Writer, s study.Summary) error {
	p := s.Params
	var rows [][]string
	add := func(name, format string, args ...any) {
		rows = append(rows, []string{name, fmt.Sprintf(format, args...)})
	}

	add("method", "%s", p.MethodNames().Description)
	lattice := fmt.Sprintf("%d×%d", p.Size, p.Size)
	if p.Dim == 1 {
		lattice = fmt.Sprintf("ring of %d", p.Size)
	}
	add("model", "%s, %s, beta %v, %s moves", lattice, p.Potential, p.Beta, p.Dynamics)
	add("seed", "%d", p.Seed)
	add("steps", "%d (%.6g sweeps), in %.2f s", s.Steps, math.Round(10*float64(s.Steps)/float64(p.Sites()))/10, s.Seconds)
	if s.Operations != nil {
		add("operations", "%d", *s.Operations)
	}
	if s.Acceptance.Overall != nil {
		add("acceptance", "%s of steps move%s", percent(*s.Acceptance.Overall), describeLevels(s))
	}
	energy := "energy per site"
	if p.Method == sim.CGMC {
		energy = "coarse " + energy
	}
	add(energy, "%.6g at the end%s", s.Final.Energy, describeMean(s.Mean.Energy))
	if p.Dynamics == sim.Flip {
		add("coverage", "%.6g at the end%s", s.Final.Coverage, describeMean(s.Mean.Coverage))
	} else {
		add("coverage", "%.6g", s.Final.Coverage)
	}
	if s.Final.Pattern != "" {
		add("pattern", "%s", s.Final.Pattern)
	}
	for _, m := range measure.Measurements() {
		switch value := s.Final.Measurements[m.Name]; {
		case value == nil, m.Name == measure.Coverage: // coverage stands above, with its mean
		case m.Name == measure.Wavelength:
			add(m.Label, "%.1f sites", *value)
		case m.Name == measure.DiscDiameter:
			add("discs", "%d, of diameter %.1f sites (standard deviation %.1f)", s.Final.Discs.Count, *value, s.Final.Discs.Std)
		default:
			add(m.Label, "%.6g", *value)
		}
	}
	for _, warning := range s.Warnings {
		add("warning", "%s", warning)
	}
	return printTable(w, rows)
}

func describeLevels(s study.Summary) string {
	var levels []string
	for i, level := range results.LevelNames(s.Params.Method, s.Acceptance) {
		if passed := s.Acceptance.Levels[i]; passed != nil {
			levels = append(levels, level+" passes "+percent(*passed))
		}
	}
	if len(levels) == 0 {
		return ""
	}
	return "; " + strings.Join(levels, ", ")
}

func percent(share float64) string { return fmt.Sprintf("%.3g%%", 100*share) }

// describeMean rounds a mean to the two digits of its error that mean something.
func describeMean(mean *measure.Mean) string {
	if mean == nil {
		return ""
	}
	if mean.Stderr == nil || *mean.Stderr == 0 {
		return fmt.Sprintf("; mean %.6g", mean.Value)
	}
	decimals := min(max(1-int(math.Floor(math.Log10(*mean.Stderr))), 0), 12)
	text := fmt.Sprintf("; mean %.*f ± %.*f", decimals, mean.Value, decimals, *mean.Stderr)
	if mean.Tau != nil {
		text += fmt.Sprintf(", autocorrelation time %.3g sweeps", *mean.Tau)
	}
	return text
}
