package settings

import (
	"maps"
	"slices"
	"strconv"
	"strings"

	"github.com/nanopattern/nanopattern/sim"
	"github.com/nanopattern/nanopattern/sim/study"
)

// Auto is the text of an option that is left to its default.
const Auto = "auto"

// Options is the options of either study.
type Options[O any] interface {
	With(values Values) (O, error)
	Values() Values
}

// A Study says how to read the settings of one study, whose options are O.
type Study[O Options[O]] struct {
	Specs []sim.Spec
	// Preset, unless empty, is the model when the values name neither a preset nor a potential.
	Preset string
	// Defaults gives the options for valid parameters, before any is typed.
	Defaults func(p sim.Params) O
	// Lineup points to the runs within o.
	Lineup func(o *O) *study.Lineup
}

// Compare reads the settings of a comparison.
func Compare() Study[study.CompareOptions] {
	return Study[study.CompareOptions]{
		Specs: study.CompareSpecs(),
		Defaults: func(p sim.Params) study.CompareOptions {
			o := study.NewCompareOptions(p)
			o.Schedule = study.Both
			return o
		},
		Lineup: func(o *study.CompareOptions) *study.Lineup { return &o.Lineup },
	}
}

// Hysteresis reads the settings of a set of loops.
func Hysteresis() Study[study.HysteresisOptions] {
	return Study[study.HysteresisOptions]{
		Specs: study.HysteresisSpecs(), Preset: string(sim.IsingCW), Defaults: study.NewHysteresisOptions,
		Lineup: func(o *study.HysteresisOptions) *study.Lineup { return &o.Lineup },
	}
}

// Resolved is the settings of a study.
type Resolved[O any] struct {
	Options O
	// Typed holds the options that were given and applied. The others have their defaults.
	Typed Values
	Report
}

// Resolve applies values, and then a change to them, which a command does not have.
// If the two conflict, it is the change that is refused.
func (s Study[O]) Resolve(r Resolver, values, change Values) Resolved[O] {
	params, options := s.split(values)
	changedParams, changedOptions := s.split(change)
	if changedParams["preset"] != "" {
		clear(options)
	}
	if s.Preset != "" && params["preset"] == "" && params["potential"] == "" {
		params["preset"] = s.Preset
	}

	var report Report
	p, methods := Defaults(), merged(options, changedOptions)["methods"]
	for _, values := range []Values{params, changedParams} {
		if values["levels"] != "" && listsMultilevel(methods) {
			values["method"] = string(sim.Multilevel) // which makes the levels apply, and set q
		}
		var more Report
		p, more = r.Params(p, values)
		report.add(more)
		if _, typed := values["dynamics"]; typed && !more.refuses("dynamics") {
			report.Refusals = append(report.Refusals, s.refuseMoves(p)...)
		}
	}
	if changedParams["q"] != "" && !slices.Contains(strings.Split(options["qs"], ","), strconv.Itoa(p.Q)) {
		delete(options, "qs") // or the slider would seem to do nothing
	}

	resolved := s.applyOptions(s.Defaults(p), options, changedOptions)
	report.add(resolved.Report)
	report.note(s.Specs, resolved.Typed)
	resolved.Report = report
	return resolved
}

// refuseMoves names moves that were asked for, and that the study's defaults would replace.
func (s Study[O]) refuseMoves(p sim.Params) []error {
	o := s.Defaults(p)
	s.Lineup(&o).Params.Dynamics = p.Dynamics
	if _, err := o.With(nil); nameOf(err) == "dynamics" {
		return []error{err}
	}
	return nil
}

// applyOptions leaves out one option at fault in each round. With none, the defaults are valid.
func (s Study[O]) applyOptions(defaults O, options, changed Values) Resolved[O] {
	var refusals []error
	for {
		typed := merged(options, changed)
		o, err := defaults.With(typed)
		if err == nil || len(typed) == 0 {
			return Resolved[O]{o, typed, Report{Refusals: refusals}}
		}
		// The options were valid before the change, unless they fail by themselves.
		name, suspects := nameOf(err), changed
		if _, alone := defaults.With(merged(options, nil)); alone != nil && changed[name] == "" {
			suspects = options
		}
		if _, given := suspects[name]; !given {
			name = slices.Min(slices.Collect(maps.Keys(suspects)))
		}
		delete(suspects, name)
		refusals = append(refusals, &namedError{name, err})
	}
}

// merged lays changed over options, and leaves out the automatic ones.
func merged(options, changed Values) Values {
	all := maps.Clone(options)
	maps.Copy(all, changed)
	maps.DeleteFunc(all, func(_, text string) bool { return text == "" || text == Auto })
	return all
}

// split parts the model's parameters from the study's options.
func (s Study[O]) split(all Values) (params, options Values) {
	params, options = lowerKeys(all), Values{}
	for _, spec := range s.Specs {
		if text, given := params[spec.Name]; given {
			options[spec.Name] = strings.ToLower(strings.TrimSpace(text))
			delete(params, spec.Name)
		}
	}
	return params, options
}

func listsMultilevel(methods string) bool {
	o, err := study.NewCompareOptions(sim.Default()).With(Values{"methods": methods})
	return err == nil && slices.ContainsFunc(o.Methods, func(v study.Variant) bool { return v.Method == sim.Multilevel })
}
