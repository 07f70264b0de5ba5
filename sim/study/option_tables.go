package study

import (
	"github.com/nanopattern/nanopattern/sim"
	"github.com/nanopattern/nanopattern/sim/internal/wording"
)

// These tables declare the studies' options. Flags, links, validation, the pages'
// controls and the reference page are all made from them.

const (
	maxCount    = 1<<53 - 1 // the largest that JSON carries exactly
	maxReplicas = 1000
	maxSweeps   = 1e7
)

// CompareSpecs describes the options that [CompareOptions.With] reads. Their
// defaults depend on the model, so Auto describes each in words.
func CompareSpecs() []sim.Spec { return new(CompareOptions).table().specs() }

// HysteresisSpecs describes the options that [HysteresisOptions.With] reads, as [CompareSpecs] does.
func HysteresisSpecs() []sim.Spec { return new(HysteresisOptions).table().specs() }

func (l *Lineup) table(leastReplicas float64, usualReplicas string) optionTable {
	q, _ := sim.SpecNamed("q")
	return optionTable{{
		sim.Spec{
			Name: "methods", Label: "methods", Kind: sim.List, Auto: "cgmc,two-level",
			Help: "The methods to set against Metropolis: cgmc, two-level, multilevel or mh. " +
				"Name a strategy as in two-level:splitting, or by itself for two-level.",
		},
		list[Variant]{&l.Methods, parseVariant, "cgmc,two-level"},
	}, {
		sim.Spec{
			Name: "qs", Label: "cell sides", Kind: sim.List, Min: q.Min, Max: q.Max, Auto: "q, and on a page a few sides around it",
			Help: "Each method runs at each of these cell sides, such as 4,8,16.",
		},
		list[int]{&l.Qs, parseSide, "4,8"},
	}, {
		sim.Spec{
			Name: "replicas", Label: "replicas", Kind: sim.Integer, Min: leastReplicas, Max: maxReplicas, Auto: usualReplicas,
			Help: "Independent runs of each method. Their spread gives the error bars.",
		},
		number[int]{&l.Replicas},
	}}
}

func (o *CompareOptions) table() optionTable {
	const usualLength = "200 sweeps, and at least 1e6 steps"
	return append(o.Lineup.table(2, "8"), optionTable{{
		sim.Spec{
			Name: "schedule", Label: "schedule", Kind: sim.Choice, Auto: "both in the command, and anneal on the page",
			Help: "How the runs get to their β: anneal cools slowly and gives the model's own error, " +
				"quench starts from noise and gives what so many steps show, and both does each.",
			Choices: []sim.Option{
				{Value: string(Anneal), Label: "Slow cooling", Help: wording.AnnealedQuestion},
				{Value: string(Quench), Label: "Quench", Help: wording.QuenchQuestion},
				{Value: string(Both), Label: "Both", Help: "The quench, and then the slow cooling."},
			},
		},
		word[Schedule]{&o.Schedule},
	}, {
		sim.Spec{
			Name: "anneal-sweeps", Label: "cooling sweeps", Kind: sim.Integer, Min: 1, Max: maxSweeps, Auto: usualLength,
			Help: "The length of the slowest cooling. Two quicker ones check whether it is slow enough.",
			When: map[string][]string{"schedule": {string(Anneal), string(Both)}},
		},
		number[int]{&o.AnnealSweeps},
	}, {
		sim.Spec{
			Name: "steps", Label: "steps", Kind: sim.Integer, Min: 1, Max: maxCount, Auto: usualLength,
			Help: "The length of each run of the quench, such as 5e7. Its later half is measured.",
			When: map[string][]string{"schedule": {string(Quench), string(Both)}},
		},
		number[int64]{&o.Steps},
	}, {
		sim.Spec{
			Name: "tolerance", Label: "tolerance", Kind: sim.Real, Max: 1, Auto: "5%",
			Help:   "The difference that does not matter, as a share of Metropolis's value, such as 0.05 or 5%.",
			Slider: &sim.Slider{Min: 0.005, Max: 0.3, Step: 0.005},
		},
		number[float64]{&o.Tolerance},
	}}...)
}

func (o *HysteresisOptions) table() optionTable {
	field, _ := sim.SpecNamed("field")
	return append(o.Lineup.table(1, "8, or 3 beyond 1024 sites"), optionTable{{
		sim.Spec{
			Name: "sweeps", Label: "sweeps a field", Kind: sim.Integer, Min: 1, Max: maxSweeps, Auto: "200",
			Help: "The sweeps at each field. Coverage is averaged over their later half.",
		},
		number[int]{&o.Sweeps},
	}, {
		sim.Spec{
			Name: "field-min", Label: "lowest field", Kind: sim.Real, Min: field.Min, Max: field.Max, Auto: "0, unless the loop lies elsewhere",
			Help: "The field at which the loop starts and ends.",
		},
		number[float64]{&o.FieldMin},
	}, {
		sim.Spec{
			Name: "field-max", Label: "highest field", Kind: sim.Real, Min: field.Min, Max: field.Max, Auto: "6, unless the loop lies elsewhere",
			Help: "The field at which the loop turns.",
		},
		number[float64]{&o.FieldMax},
	}, {
		sim.Spec{
			Name: "field-step", Label: "field step", Kind: sim.Real, Max: field.Max - field.Min, Auto: "0.1, or 0.2 for kac, unless the loop lies elsewhere",
			Help: "The change from one field to the next.",
		},
		number[float64]{&o.FieldStep},
	}}...)
}
