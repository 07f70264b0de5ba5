package job

import (
	"context"
	"encoding/json"
	"slices"

	"github.com/nanopattern/nanopattern/server/internal/limit"
	"github.com/nanopattern/nanopattern/server/internal/settings"
	"github.com/nanopattern/nanopattern/server/internal/wire"
	"github.com/nanopattern/nanopattern/sim"
	"github.com/nanopattern/nanopattern/sim/study"
)

// values maps the names of parameters and options to text.
type values = settings.Values

// A form answers a study's page about its settings, whose options are O.
type form[O settings.Options[O]] struct {
	settings.Study[O]
	limits limit.Limits
}

// A request is the settings in a page's address, and a change to them.
type request struct {
	Link   values `json:"link"`
	Change values `json:"change"`
}

// shownSettings is what a page's controls show.
type shownSettings struct {
	// Values is as set, and Resolved has the automatic ones filled in.
	Values   values `json:"values"`
	Resolved values `json:"resolved"`
	// Model is the explorer's link to these parameters, and Link adds the options.
	Model    values         `json:"model"`
	Link     values         `json:"link"`
	MaxSize  int            `json:"maxSize"`
	Refusals []wire.Refusal `json:"refusals"`
	Notes    []string       `json:"notes,omitempty"`
}

func (f form[O]) resolve(r request) settings.Resolved[O] {
	return f.Resolve(settings.Resolver{Limits: f.limits}, r.Link, r.Change)
}

// settingsJob answers at once, so that a refused value does not stop the study that is running.
func (f form[O]) settingsJob(options json.RawMessage) (Plan, error) {
	var r request
	if err := wire.Strict(options, &r); err != nil {
		return Plan{}, err
	}
	return Plan{Run: func(ctx context.Context, host Host) (any, error) {
		var s shownSettings
		err := host.Slice(ctx, func() { s = f.show(f.resolve(r)) })
		return s, err
	}}, nil
}

// strict reads the request of a study itself, in which nothing may be left out.
func (f form[O]) strict(options json.RawMessage) (o O, err error) {
	var r request
	if err := wire.Strict(options, &r); err != nil {
		return o, err
	}
	resolved := f.resolve(r)
	return resolved.Options, resolved.Err()
}

func (f form[O]) show(resolved settings.Resolved[O]) shownSettings {
	o := resolved.Options
	lineup := f.Lineup(&o)
	p := lineup.Params
	s := shownSettings{
		Values: p.Values(), Resolved: p.Resolved().Values(), Model: p.Changed(), Link: p.Changed(),
		MaxSize: f.limits.MaxSize(p.Dim), Refusals: wire.Refusals(resolved.Refusals...), Notes: resolved.Notes,
	}
	for _, spec := range sim.Specs() {
		// Several methods run at once, so a setting of any of them applies.
		if _, ofAMethod := spec.When["method"]; ofAMethod && s.Values[spec.Name] != spec.Default {
			s.Link[spec.Name] = s.Values[spec.Name]
		}
	}
	delete(s.Values, "method")
	delete(s.Values, "strategy")
	if f.Preset != "" {
		s.Link["potential"] = s.Values["potential"]
	}
	lineup.Methods = withStrategies(*lineup)
	for name, text := range o.Values() {
		s.Values[name], s.Resolved[name] = settings.Auto, text
		if _, given := resolved.Typed[name]; given {
			s.Values[name], s.Link[name] = text, text
		}
	}
	return s
}

// withStrategies names every method's strategy, as the page's buttons do.
func withStrategies(l study.Lineup) []study.Variant {
	methods := slices.Clone(l.Methods)
	for i, v := range methods {
		if v.Strategy == "" && (v.Method == sim.TwoLevel || v.Method == sim.Multilevel) {
			methods[i].Strategy = l.Params.Strategy
		}
	}
	return methods
}

func planOf(work study.Work, run func(ctx context.Context, host Host) (any, error)) Plan {
	return Plan{Params: work.Params, Steps: work.Steps, Bytes: work.Bytes, Run: run}
}
