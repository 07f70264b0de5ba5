// Package lessons holds the text and the experiments of the page /learn.
package lessons

import (
	"cmp"
	"fmt"
	"slices"

	"github.com/nanopattern/nanopattern/sim"
	"github.com/nanopattern/nanopattern/sim/measure"
)

// A Lesson is a sequence of steps on one topic.
type Lesson struct {
	// Name is the lesson's part of a link, as in learn#wavelength/2.
	Name      string
	Title     string
	Steps     []step
	Challenge challenge
}

// A step is an experiment: a run to compare with, a prediction, and the run that tests it.
// It needs no earlier step, so that a link can start anywhere.
type step struct {
	Title, Setup, Question string
	Experiment
	// Why explains the usual outcome. It holds no figure of this step's own runs.
	Why string
	// Try says what to look for with the slider.
	Try string
}

// Experiment is what the script needs of a step; web/src/learn/experiment.ts mirrors it.
type Experiment struct {
	Left     trial    `json:"left"`
	Right    trial    `json:"right"`
	Quantity Quantity `json:"quantity"`
	// Also is shown beside Quantity, and decides nothing.
	Also Quantity `json:"also,omitempty"`
	// Theory shows the wavelength of linear theory beside the measured one.
	Theory bool `json:"theory,omitempty"`
	// Potential shows J(r) of both runs.
	Potential bool   `json:"potential,omitempty"`
	Slider    slider `json:"slider"`
	// A step has Choices, and a challenge has Hints.
	Choices []choice `json:"choices,omitempty"`
	Hints   []hint   `json:"hints,omitempty"`
}

// A slider hands over one parameter of the run on the right.
type slider struct {
	Name string `json:"name"`
	// After each change, the lattice on screen goes on for this many sweeps. With none, the run is done again.
	Sweeps int `json:"sweeps,omitempty"`
}

// Sliders lists the parameters that steps hand over. The ranges are narrower than the explorer's,
// so that a finger can find a value, and no run is slow.
func Sliders() []sim.Spec {
	narrowed := map[string]*sim.Slider{
		"beta": {Min: 0, Max: 0.4, Step: 0.005},
		"j0":   {Min: 0, Max: 1.5, Step: 0.05},
		"ra":   {Min: 3, Max: 6, Step: 0.05},
		"rr":   {Min: 3, Max: 8, Step: 0.1},
	}
	var specs []sim.Spec
	for _, spec := range sim.Specs() {
		if slices.ContainsFunc(All, func(l Lesson) bool { return l.handsOver(spec.Name) }) {
			spec.Slider = cmp.Or(narrowed[spec.Name], spec.Slider)
			specs = append(specs, spec)
		}
	}
	return specs
}

func (l Lesson) handsOver(name string) bool {
	return l.Challenge.Slider.Name == name || slices.ContainsFunc(l.Steps, func(s step) bool { return s.Slider.Name == name })
}

// A trial is one run.
type trial struct {
	Title string `json:"title"`
	// Values, written as in a link, replace the defaults.
	Values string `json:"values"`
	// Continues applies Values to the run on the left, where others start from noise.
	Continues bool `json:"continues,omitempty"`
	Sweeps    int  `json:"sweeps"`
}

// A Quantity is what a step measures to settle its question.
type Quantity string

// The quantities.
const (
	ByPattern    Quantity = "pattern"
	ByWavelength Quantity = "wavelength"
	ByFineChecks Quantity = "checks" // the share of proposals that reach the fine level
	ByMoves      Quantity = "moves"  // the share of steps that move a particle
)

// A choice is one possible prediction. It comes true if the run on the right has one of
// Patterns, or for other quantities if right over left is at least From and below To.
type choice struct {
	Text     string            `json:"text"`
	Patterns []measure.Pattern `json:"patterns,omitempty"`
	From     float64           `json:"from,omitempty"`
	To       float64           `json:"to,omitempty"` // zero: no limit
	// Usual marks the outcome that the step explains. It plays no part in judging a run.
	Usual bool `json:"usual,omitempty"`
}

func shows(text string, patterns ...measure.Pattern) choice {
	return choice{Text: text, Patterns: patterns}
}

func ratio(text string, from, to float64) choice { return choice{Text: text, From: from, To: to} }

func (c choice) usual() choice {
	c.Usual = true
	return c
}

// Anchor names a step in links, counting from 1. The challenge follows the last step.
func (l Lesson) Anchor(step int) string {
	if step == len(l.Steps) {
		return l.Name + "/challenge"
	}
	return fmt.Sprintf("%s/%d", l.Name, step+1)
}

// Following is the link that leads on from a step or a challenge.
func Following(lesson, step int) (href, label string) {
	switch l := All[lesson]; {
	case step+1 < len(l.Steps):
		return "#" + l.Anchor(step+1), "Next step"
	case step+1 == len(l.Steps):
		return "#" + l.Anchor(step+1), "Challenge"
	case lesson+1 < len(All):
		return "#" + All[lesson+1].Anchor(0), "Next lesson"
	}
	return "compare", "Go on to Compare"
}
