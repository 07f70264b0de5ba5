package sweep

import (
	"fmt"
	"maps"
	"strings"

	"github.com/nanopattern/nanopattern/sim"
)

func (f *Folder) panelTitle(at []int, x, y scale) string {
	var parts []string
	for i, axis := range f.plan.Axes {
		if i != x.index && i != y.index {
			parts = append(parts, axis.Name+" "+f.marked(axis.Name, axis.Values[at[i]]))
		}
	}
	return strings.Join(parts, ", ")
}

// marked adds "(exact)" or "(approximate)" to a method or strategy, if its runs agree on that.
func (f *Folder) marked(name, value string) string {
	if name != "method" && name != "strategy" {
		return value
	}
	var exact, approximate bool
	for _, run := range f.runs {
		if p := run.Params; run.Err == nil && (string(p.Method) == value || string(p.Strategy) == value) {
			exact, approximate = exact || p.Exact(), approximate || !p.Exact()
		}
	}
	switch {
	case exact == approximate:
		return value
	case exact:
		return value + " (exact)"
	default:
		return value + " (approximate)"
	}
}

// caption gives the main settings that all runs share.
func (f *Folder) caption() string {
	var shared map[string]string
	legend := "Dark is occupied."
	for i := 0; i < len(f.runs); i += f.plan.Replicas {
		run := f.runs[i]
		if run.Err != nil {
			continue
		}
		values := run.Params.Values()
		values["steps"] = fmt.Sprint(run.Options.Steps)
		if run.Params.Dynamics == sim.Flip {
			delete(values, "coverage") // only the start
		}
		if run.Params.Method == sim.CGMC {
			legend = "Dark is occupied; for cgmc, in a reconstruction."
		}
		if shared == nil {
			shared = values
		}
		maps.DeleteFunc(shared, func(name, value string) bool { return values[name] != value })
	}
	var parts []string
	for _, name := range []string{"size", "potential", "beta", "coverage", "method", "q", "dynamics", "steps"} {
		if value, ok := shared[name]; ok && f.plan.axisIndex(name) < 0 {
			parts = append(parts, name+" "+f.marked(name, value))
		}
	}
	if f.plan.Replicas > 1 {
		legend += fmt.Sprintf(" Each label is the commonest of %d replicas, with its count unless all agree.", f.plan.Replicas)
	}
	return strings.Join(parts, ", ") + ". " + legend
}
