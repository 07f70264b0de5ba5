// Package settings turns what people type into the parameters of a run and the
// options of a study. The explorer, the study pages and every command read their
// settings here, so the same text means the same in all of them.
//
// It applies what is valid and names the rest. A page goes on with the valid
// part; a command stops at the first refusal.
package settings

import (
	"cmp"
	"maps"
	"math"
	"slices"
	"strings"

	"github.com/nanopattern/nanopattern/sim"
)

// Values maps the names of parameters and options to text.
type Values = map[string]string

// Report is what people should be told about their values.
type Report struct {
	// Refusals has an error for each value that was left out, most often a [*sim.ParamError].
	Refusals []error
	// Notes point out values that were applied, but may not mean what was intended.
	Notes []string
	// Picture says how an uploaded picture was read, as the reply to an upload does.
	Picture string
}

// Err is the first refusal, or nil.
func (r Report) Err() error { return cmp.Or(r.Refusals...) }

// With adds a refusal, unless err is nil.
func (r Report) With(err error) Report {
	if err != nil {
		r.Refusals = append(slices.Clip(r.Refusals), err)
	}
	return r
}

func (r *Report) add(more Report) {
	r.Refusals, r.Notes = append(r.Refusals, more.Refusals...), append(r.Notes, more.Notes...)
}

// Limits is what a server allows beyond what the sampler does.
type Limits interface {
	// MaxSize is the largest size in so many dimensions.
	MaxSize(dim int) int
	// Check refuses parameters that cost too much. Sizes beyond MaxSize need not be valid.
	Check(p sim.Params) error
}

// A Resolver reads settings. The zero Resolver, which the commands use, has no limits.
type Resolver struct {
	Limits Limits
	// Reserve, unless nil, is called with the result, to set its memory aside. If it
	// fails, the value that is most likely at fault is left out.
	Reserve func(p sim.Params) error
}

// Defaults is where a new run's settings start: the default parameters and a random seed.
func Defaults() sim.Params {
	p := sim.Default()
	p.Seed = sim.RandomSeed()
	return p
}

// Parse reads the values of a new run with no limits, and fails at the first refusal.
func Parse(values Values) (sim.Params, error) {
	p, report := Resolver{}.Params(Defaults(), values)
	return p, report.Err()
}

// costly lists the parameters that can take a run past a limit, the likeliest first.
var costly = []string{
	"size", "dim", "cutoff", "table", "potential", "rr", "ra", "correction-cutoff", "split",
	"levels", "q", "method", "strategy", "energy", "preset",
}

// Params changes base by those of the values that are valid and within the limits.
func (r Resolver) Params(base sim.Params, values Values) (sim.Params, Report) {
	values = lowerKeys(values)
	var excesses []error
	for {
		p, refusals := r.applyValid(base, values)
		excess := r.check(p)
		if excess == nil && r.Reserve != nil {
			excess = r.Reserve(p)
		}
		if excess == nil {
			report := Report{Refusals: append(excesses, refusals...)}
			report.note(sim.Specs(), values)
			if note := TableNote(p); note != "" && note != TableNote(base) {
				report.Notes = append(report.Notes, note)
			}
			return p, report
		}
		name := r.tooCostly(base, values)
		if name == "" {
			return base, Report{Refusals: append(excesses, excess)}
		}
		excesses = append(excesses, &namedError{name, excess})
		delete(values, name)
	}
}

func (r Resolver) check(p sim.Params) error {
	if r.Limits == nil {
		return nil
	}
	return r.Limits.Check(p)
}

// tooCostly names the first value without which the rest are within the limits,
// or else the likeliest. It is empty if no value bears on the cost.
func (r Resolver) tooCostly(base sim.Params, values Values) (likeliest string) {
	for _, name := range costly {
		if _, given := values[name]; !given {
			continue
		}
		rest := maps.Clone(values)
		delete(rest, name)
		if p, _ := r.applyValid(base, rest); r.check(p) == nil {
			return name
		}
		likeliest = cmp.Or(likeliest, name)
	}
	return likeliest
}

// applyValid applies the values that the sampler takes. Cell sides of base go back
// to automatic if they do not fit a new size.
func (r Resolver) applyValid(base sim.Params, values Values) (sim.Params, []error) {
	p, faults := base.WithValid(values)
	if slices.ContainsFunc(faults, func(fault *sim.ParamError) bool { return fault.Name == "size" }) {
		if freed, rest := WithAutomaticSides(base).WithValid(values); freed.Size != p.Size {
			p, faults = freed, rest
		}
	}
	refusals := make([]error, len(faults))
	for i, fault := range faults {
		refusals[i] = fault
		if fault.Name == "size" {
			refusals[i] = cmp.Or(r.refuseSize(p, values["size"]), refusals[i])
		}
	}
	return p, refusals
}

// refuseSize words a size that is out of range by the limit that holds here, not
// by the sampler's higher one. It is nil for a size in range.
func (r Resolver) refuseSize(p sim.Params, text string) error {
	if r.Limits == nil {
		return nil
	}
	spec, _ := sim.SpecNamed("size")
	anyLarger := spec
	anyLarger.Max = math.MaxInt32
	if size, err := anyLarger.Number(text); err == nil && int(size) > r.Limits.MaxSize(p.Dim) {
		p.Size = int(size)
		return r.Limits.Check(p)
	}
	spec.Max = float64(r.Limits.MaxSize(p.Dim))
	_, err := spec.Number(text)
	return err
}

// WithAutomaticSides lets the cell sides follow the size.
func WithAutomaticSides(p sim.Params) sim.Params {
	p.Q, p.Levels, p.MoveCell = 0, nil, 0
	return p
}

func lowerKeys(values Values) Values {
	lower := make(Values, len(values))
	for name, text := range values {
		lower[strings.ToLower(name)] = text
	}
	return lower
}

// namedError is an error put down to one value. It unwraps to a [*sim.ParamError] with
// that name first, and then to the cause.
type namedError struct {
	name  string
	cause error
}

func (b *namedError) Error() string { return b.cause.Error() }

func (b *namedError) Unwrap() []error {
	return []error{&sim.ParamError{Name: b.name, Message: b.cause.Error()}, b.cause}
}
