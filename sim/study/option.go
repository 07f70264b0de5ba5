package study

import (
	"fmt"
	"maps"
	"slices"
	"strconv"
	"strings"

	"github.com/nanopattern/nanopattern/sim"
)

// An option is one setting of a study, bound to the field that holds it.
type option struct {
	sim.Spec
	value optionValue
}

// optionValue is a field of a study's options, as text.
type optionValue interface {
	fmt.Stringer
	// set stores text if the spec allows it. The error is a [*sim.ParamError].
	set(spec sim.Spec, text string) error
}

type optionTable []option

func (t optionTable) specs() []sim.Spec {
	specs := make([]sim.Spec, len(t))
	for i, o := range t {
		specs[i] = o.Spec
	}
	return specs
}

func (t optionTable) values() map[string]string {
	values := make(map[string]string, len(t))
	for _, o := range t {
		values[o.Name] = o.value.String()
	}
	return values
}

func (t optionTable) read(values map[string]string) error {
	for _, name := range slices.Sorted(maps.Keys(values)) {
		i := slices.IndexFunc(t, func(o option) bool { return o.Name == name })
		if i < 0 {
			names := strings.Join(slices.Sorted(maps.Keys(t.values())), ", ")
			return &sim.ParamError{Name: name, Message: fmt.Sprintf("%.40q is not an option; the options are %s", name, names)}
		}
		if err := t[i].value.set(t[i].Spec, strings.ToLower(strings.TrimSpace(values[name]))); err != nil {
			return err
		}
	}
	return nil
}

// check tests each stored value against its spec, since a program may have set it directly.
func (t optionTable) check() error { return t.read(t.values()) }

func refuseOption(name, format string, args ...any) error {
	return &sim.ParamError{Name: name, Message: name + " " + fmt.Sprintf(format, args...)}
}

type number[T int | int64 | float64] struct{ x *T }

func (v number[T]) String() string { return strconv.FormatFloat(float64(*v.x), 'f', -1, 64) }

func (v number[T]) set(spec sim.Spec, text string) error {
	spec.Auto = "" // the caller leaves out an automatic option
	x, err := spec.Number(text)
	if err == nil {
		*v.x = T(x)
	}
	return err
}

type word[T ~string] struct{ w *T }

func (v word[T]) String() string { return string(*v.w) }

func (v word[T]) set(spec sim.Spec, text string) error {
	if !slices.ContainsFunc(spec.Choices, func(choice sim.Option) bool { return choice.Value == text }) {
		spec.Auto = ""
		return refuseOption(spec.Name, "must be %s, not %.40q", spec.Allowed(), text)
	}
	*v.w = T(text)
	return nil
}

// maxEntries is the length of the longest list of methods or cell sides.
const maxEntries = 24

type list[T any] struct {
	entries *[]T
	parse   func(spec sim.Spec, text string) (T, error)
	example string
}

func (v list[T]) String() string {
	texts := make([]string, len(*v.entries))
	for i, entry := range *v.entries {
		texts[i] = fmt.Sprint(entry)
	}
	return strings.Join(texts, ",")
}

func (v list[T]) set(spec sim.Spec, text string) error {
	texts := strings.Fields(strings.ReplaceAll(text, ",", " "))
	if len(texts) == 0 || len(texts) > maxEntries {
		return refuseOption(spec.Name, "must list from 1 to %d %s, such as %s", maxEntries, spec.Label, v.example)
	}
	entries := make([]T, len(texts))
	for i, text := range texts {
		var err error
		if entries[i], err = v.parse(spec, text); err != nil {
			return err
		}
	}
	*v.entries = entries
	return nil
}

func parseSide(spec sim.Spec, text string) (side int, err error) {
	err = number[int]{&side}.set(spec, text)
	return side, err
}
