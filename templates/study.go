package templates

import "github.com/nanopattern/nanopattern/sim"

// studyOptions describes the studies' own settings as parameters, so that they get the same controls.
var studyOptions = map[string]sim.Spec{
	"qs":         {Label: "cell sides", Kind: sim.List, Help: "Each method runs at each of these sides, such as 4,8,16."},
	"replicas":   {Label: "replicas", Help: "Independent runs of each method. Their spread gives the error bars."},
	"steps":      {Label: "steps", Help: "The length of each run, such as 5e7. Its later half is measured."},
	"sweeps":     {Label: "sweeps a field", Help: "The stay at each field. Coverage is averaged over its later half."},
	"field-min":  {Label: "lowest field", Min: -1, Help: "Where the loop starts and ends."},
	"field-max":  {Label: "highest field", Min: -1, Help: "Where the loop turns."},
	"field-step": {Label: "field step", Help: "The change of the field between stays."},
	"tolerance": {
		Label: "tolerance", Help: "The difference that does not matter, as a share of Metropolis's value.",
		Slider: &sim.Slider{Min: 0.005, Max: 0.3, Step: 0.005},
	},
}

func studyOption(name string) sim.Spec {
	spec := studyOptions[name]
	spec.Name = name
	return spec
}

func strategies() []sim.Option { return specsNamed([]string{"strategy"})[0].Choices }

func strategyHelp(strategy sim.Option) string {
	if p := (sim.Params{Method: sim.TwoLevel, Strategy: sim.Strategy(strategy.Value)}); p.Exact() {
		return "Exact. " + strategy.Help
	}
	return "Approximate. " + strategy.Help
}

func studyPage(name, title string, styles ...string) page {
	styles = append([]string{"controls", "explore", "menus", "studies"}, styles...)
	return page{Name: name, Title: title, Styles: styles, Actions: studyActions()}
}
