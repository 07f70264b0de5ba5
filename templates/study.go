package templates

import (
	"slices"

	"github.com/nanopattern/nanopattern/sim"
	"github.com/nanopattern/nanopattern/sim/study"
)

// studyOption describes an option of either study, which gets the same control as a parameter.
// An unknown name is a mistake in a template, so it panics.
func studyOption(specs []sim.Spec, name string) sim.Spec {
	return specs[slices.IndexFunc(specs, func(s sim.Spec) bool { return s.Name == name })]
}

// scheduleChoices leaves out "both": the page shows one schedule at a time.
func scheduleChoices() []sim.Option { return studyOption(study.CompareSpecs(), "schedule").Choices[:2] }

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
