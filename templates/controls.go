package templates

import (
	"fmt"
	"slices"
	"strconv"

	"github.com/a-h/templ"

	"github.com/nanopattern/nanopattern/sim"
)

// specsNamed returns the named parameters in the order given. An unknown name is a mistake in a
// template, so it panics.
func specsNamed(names []string) []sim.Spec {
	specs := make([]sim.Spec, len(names))
	for i, name := range names {
		spec, ok := sim.SpecNamed(name)
		if !ok {
			panic(fmt.Sprintf("templates: %q is not a parameter", name))
		}
		specs[i] = spec
	}
	return specs
}

// parametersExcept names every parameter that is in none of the groups.
func parametersExcept(groups ...[]string) []string {
	taken := slices.Concat(groups...)
	var names []string
	for _, spec := range sim.Specs() {
		if !slices.Contains(taken, spec.Name) {
			names = append(names, spec.Name)
		}
	}
	return names
}

// presetsNamed returns the named presets, or all of them if no name is given.
func presetsNamed(names []string) []sim.Preset {
	return slices.DeleteFunc(sim.Presets(), func(p sim.Preset) bool {
		return len(names) > 0 && !slices.Contains(names, p.Name)
	})
}

// presetChanges is what a preset changes from the defaults, by which a page recognises it.
func presetChanges(preset sim.Preset) (string, error) {
	params, err := sim.Default().With(preset.Values)
	if err != nil {
		return "", fmt.Errorf("preset %s: %w", preset.Name, err)
	}
	changes := params.Changed()
	delete(changes, "seed")
	return templ.JSONString(changes)
}

// initialValue is what a control shows until the page's script takes over.
func initialValue(spec sim.Spec) string {
	if spec.Slider == nil && (spec.Auto != "" || spec.Name == "seed") {
		return ""
	}
	return sim.Default().Resolved().Values()[spec.Name]
}

func helpText(spec sim.Spec) string {
	if spec.Auto == "" || spec.Slider != nil {
		return spec.Help
	}
	return spec.Help + " Left empty, it is " + spec.Auto + "."
}

// inputMode chooses a phone's keyboard. The number pads have no minus sign.
func inputMode(spec sim.Spec) string {
	if spec.Kind == sim.List || spec.Min < 0 {
		return "text"
	}
	return "decimal"
}

func decimal(x float64) string { return strconv.FormatFloat(x, 'f', -1, 64) }
