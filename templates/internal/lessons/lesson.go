// Package lessons holds the text and the experiments of the page /learn.
package lessons

import (
	"fmt"

	"github.com/nanopattern/nanopattern/sim/measure"
)

// A Lesson is a sequence of steps on one topic.
type Lesson struct {
	// Name is the lesson's part of a link, as in learn#wavelength/2.
	Name  string
	Title string
	Steps []step
}

// A step is an experiment: a run to compare with, a prediction, and the run that tests it.
// It needs no earlier step, so that a link can start anywhere.
type step struct {
	Title, Setup, Question string
	Experiment
	// Why explains the usual outcome. It holds no figure of this step's own runs.
	Why string
}

// Experiment is what the script needs of a step; web/src/learn/experiment.ts mirrors it.
type Experiment struct {
	Left     trial    `json:"left"`
	Right    trial    `json:"right"`
	Quantity Quantity `json:"quantity"`
	// Theory shows the wavelength of linear theory beside the measured one.
	Theory  bool     `json:"theory,omitempty"`
	Choices []choice `json:"choices"`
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

// Anchor names a step in links, counting from 1.
func (l Lesson) Anchor(step int) string { return fmt.Sprintf("%s/%d", l.Name, step+1) }

// Following is the link that leads on from a step.
func Following(lesson, step int) (href, label string) {
	switch {
	case step+1 < len(All[lesson].Steps):
		return "#" + All[lesson].Anchor(step+1), "Next step"
	case lesson+1 < len(All):
		return "#" + All[lesson+1].Anchor(0), "Next lesson"
	}
	return "compare", "Go on to Compare"
}
