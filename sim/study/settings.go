package study

import (
	"errors"
	"fmt"
	"maps"
	"math"
	"slices"
	"strings"

	"github.com/nanopattern/nanopattern/sim"
)

// settings maps the name of each option to a function that reads it from text.
type settings map[string]func(text string) error

func (s settings) read(values map[string]string) error {
	for _, name := range slices.Sorted(maps.Keys(values)) {
		set, known := s[name]
		if !known {
			names := strings.Join(slices.Sorted(maps.Keys(s)), ", ")
			return &sim.ParamError{Name: name, Message: fmt.Sprintf("%.40q is not an option; the options are %s", name, names)}
		}
		if err := set(strings.TrimSpace(values[name])); err != nil {
			return refuseOption(name, "cannot be read: %v", err)
		}
	}
	return nil
}

func setting[T any](target *T, parse func(string) (T, error)) func(string) error {
	return func(text string) (err error) {
		*target, err = parse(text)
		return err
	}
}

func listSetting[T any](target *[]T, parse func(string) (T, error)) func(string) error {
	return setting(target, func(text string) ([]T, error) {
		var list []T
		for entry := range strings.FieldsSeq(strings.ReplaceAll(text, ",", " ")) {
			value, err := parse(entry)
			if err != nil {
				return nil, err
			}
			list = append(list, value)
		}
		return list, nil
	})
}

func parseWhole[T int | int64](text string) (T, error) {
	x, err := sim.ParseNumber(text)
	switch {
	case err != nil:
		return 0, err
	case x != math.Trunc(x):
		return 0, fmt.Errorf("%g is not a whole number", x)
	case math.Abs(x) > maxCount:
		return 0, errors.New("a whole number must be below 9e15")
	}
	return T(x), nil
}

// parseShare reads 0.05 or 5%.
func parseShare(text string) (float64, error) {
	number, percent := strings.CutSuffix(text, "%")
	x, err := sim.ParseNumber(number)
	if percent {
		x /= 100
	}
	return x, err
}

func refuseOption(name, format string, args ...any) error {
	return &sim.ParamError{Name: name, Message: name + " " + fmt.Sprintf(format, args...)}
}
