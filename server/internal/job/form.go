package job

import (
	"cmp"
	"context"
	"encoding/json"
	"fmt"
	"maps"
	"slices"
	"strings"

	"github.com/nanopattern/nanopattern/server/internal/limit"
	"github.com/nanopattern/nanopattern/server/internal/wire"
	"github.com/nanopattern/nanopattern/sim"
	"github.com/nanopattern/nanopattern/sim/study"
)

// values maps the names of parameters and options to text.
type values = map[string]string

const auto = "auto"

// A form reads the settings of a study's page: the model's parameters, and options O.
type form[O any] struct {
	limits limit.Limits
	// options names the study's own settings.
	options []string
	// preset, if any, stands in for a link that names no model.
	preset string
	// build applies typed options to the page's defaults for p.
	build func(p sim.Params, typed values) (O, error)
	// describe gives the parameters that o runs, and the text of each option.
	describe func(o O) (sim.Params, values)
}

// A request is the settings in a page's address, and a change to them.
type request struct {
	Link   values `json:"link"`
	Change values `json:"change"`
}

// settings is what a page's controls show.
type settings struct {
	// Values is as set, and Resolved has the automatic ones filled in.
	Values   values `json:"values"`
	Resolved values `json:"resolved"`
	// Model is the explorer's link to these parameters, and Link adds the options.
	Model    values         `json:"model"`
	Link     values         `json:"link"`
	Refusals []wire.Refusal `json:"refusals"`
}

// settingsJob answers at once, so that a refused value does not cost the study that is running.
func (f form[O]) settingsJob(options json.RawMessage) (Plan, error) {
	var r request
	if err := wire.Strict(options, &r); err != nil {
		return Plan{}, err
	}
	return Plan{Run: func(ctx context.Context, host Host) (any, error) {
		var s settings
		err := host.Slice(ctx, func() {
			o, typed, faults := f.read(r)
			s = f.settingsOf(o, typed)
			s.Refusals = wire.Refusals(faults...)
		})
		return s, err
	}}, nil
}

// strict reads the request of a study itself, in which nothing may be left out.
func (f form[O]) strict(options json.RawMessage) (o O, err error) {
	var r request
	if err := wire.Strict(options, &r); err != nil {
		return o, err
	}
	o, _, faults := f.read(r)
	return o, cmp.Or(faults...)
}

// read applies what it can of the link and then of the change, and names the rest.
func (f form[O]) read(r request) (o O, typed values, faults []error) {
	linkParams, linkOptions := f.split(r.Link)
	changedParams, changedOptions := f.split(r.Change)
	p := sim.Default()
	p.Seed = sim.RandomSeed()
	if f.preset != "" && linkParams["preset"] == "" && linkParams["potential"] == "" {
		linkParams["preset"] = f.preset
	}
	p, faults = f.apply(p, linkParams)
	p, changeFaults := f.apply(p, changedParams)
	faults = append(faults, changeFaults...)
	if changedParams["preset"] != "" {
		clear(linkOptions)
	}
	if changedParams["q"] != "" && !slices.Contains(strings.Split(linkOptions["qs"], ","), fmt.Sprint(p.Q)) {
		delete(linkOptions, "qs") // or the slider would seem to do nothing
	}

	// Each round drops one option at fault; with none, the defaults are valid.
	for {
		typed = maps.Clone(linkOptions)
		maps.Copy(typed, changedOptions)
		maps.DeleteFunc(typed, func(_, text string) bool { return text == "" || text == auto })
		o, err := f.build(p, typed)
		if err == nil || len(typed) == 0 {
			return o, typed, faults
		}
		fault, culprits := wire.AsError(err), linkOptions
		if len(changedOptions) > 0 {
			culprits = changedOptions
		}
		name := fault.Name
		if _, given := culprits[name]; !given {
			name = slices.Min(slices.Collect(maps.Keys(culprits)))
		}
		delete(culprits, name)
		faults = append(faults, &sim.ParamError{Name: name, Message: fault.Message})
	}
}

func (f form[O]) split(all values) (params, options values) {
	params, options = values{}, values{}
	for name, text := range all {
		if name = strings.ToLower(name); slices.Contains(f.options, name) {
			options[name] = strings.ToLower(strings.TrimSpace(text))
		} else {
			params[name] = text
		}
	}
	return params, options
}

// apply changes p by those of the values that are valid and within the server's limits.
func (f form[O]) apply(p sim.Params, changes values) (sim.Params, []error) {
	if _, resized := changes["size"]; resized {
		// Cell sides chosen earlier must not stand in the way.
		if _, err := p.With(changes); err != nil {
			freed := p
			freed.Q, freed.Levels, freed.MoveCell = 0, nil, 0
			if _, err := freed.With(changes); err == nil {
				p = freed
			}
		}
	}
	changed, refused := p.WithValid(changes)
	if excess := f.limits.Check(changed); excess != nil && len(changes) > 0 {
		rest := maps.Clone(changes)
		if delete(rest, wire.AsError(excess).Name); len(rest) == len(changes) {
			clear(rest)
		}
		p, faults := f.apply(p, rest)
		return p, append(faults, excess)
	}
	faults := make([]error, len(refused))
	for i, fault := range refused {
		faults[i] = fault
	}
	return changed, faults
}

func (f form[O]) settingsOf(o O, typed values) settings {
	p, options := f.describe(o)
	s := settings{Values: p.Values(), Resolved: p.Resolved().Values(), Model: p.Changed(), Link: p.Changed()}
	for _, spec := range sim.Specs() {
		// Several methods run at once, so a setting of any of them applies.
		if _, ofAMethod := spec.When["method"]; ofAMethod && s.Values[spec.Name] != spec.Default {
			s.Link[spec.Name] = s.Values[spec.Name]
		}
	}
	delete(s.Values, "method")
	delete(s.Values, "strategy")
	if f.preset != "" {
		s.Link["potential"] = s.Values["potential"]
	}
	for name, text := range options {
		s.Values[name], s.Resolved[name] = auto, text
		if _, given := typed[name]; given {
			s.Values[name], s.Link[name] = text, text
		}
	}
	return s
}

// describeLineup names every strategy, as the page's checkboxes do.
func describeLineup(l study.Lineup) values {
	var methods, qs []string
	for _, v := range l.Methods {
		if v.Strategy == "" && (v.Method == sim.TwoLevel || v.Method == sim.Multilevel) {
			v.Strategy = l.Params.Strategy
		}
		methods = append(methods, v.String())
	}
	for _, q := range l.Qs {
		qs = append(qs, fmt.Sprint(q))
	}
	return values{"methods": strings.Join(methods, ","), "qs": strings.Join(qs, ","), "replicas": fmt.Sprint(l.Replicas)}
}

func planOf(work study.Work, run func(ctx context.Context, host Host) (any, error)) Plan {
	return Plan{Params: work.Params, Steps: work.Steps, Bytes: work.Bytes, Run: run}
}
