package sweep

import (
	"errors"
	"fmt"
	"math"
	"slices"
	"strconv"
	"strings"

	"github.com/nanopattern/nanopattern/server/internal/settings"
	"github.com/nanopattern/nanopattern/sim"
)

// An Axis is a parameter and the values that a [Plan] gives it.
type Axis struct {
	Name   string   `json:"name"`
	Values []string `json:"values"`
}

// ParseAxis reads NAME=VALUES. Commas separate the values, and a number may be a range with
// both its ends: FROM:TO:COUNT, or FROM:TO:COUNT:log for equal ratios. Values that are lists
// themselves are separated by slashes, as in levels=8,4/8,2.
func ParseAxis(text string) (Axis, error) {
	name, list, ok := strings.Cut(strings.ToLower(text), "=")
	if !ok {
		return Axis{}, errors.New("write NAME=VALUES, as in beta=0.1,0.2,0.4 or coverage=0.1:0.9:9")
	}
	axis := Axis{Name: strings.TrimSpace(name)}
	spec := axis.spec()
	for item := range strings.SplitSeq(list, axis.separator()) {
		item = strings.TrimSpace(item)
		values, err := []string{item}, error(nil)
		switch {
		case item == "":
			err = errors.New("a value is missing")
		case item == "random":
			err = errors.New("a sweep cannot resume with random values: use replicas")
		case strings.Contains(item, ":") && (spec.Kind == sim.Real || spec.Kind == sim.Integer):
			values, err = expandRange(spec, item)
		}
		if err != nil {
			return Axis{}, err
		}
		for i, value := range values {
			if values[i], err = readAlone(spec, value); err != nil {
				return Axis{}, err
			}
		}
		axis.Values = append(axis.Values, values...)
	}
	return axis, nil
}

// String returns the axis as [ParseAxis] reads it.
func (a Axis) String() string { return a.Name + "=" + strings.Join(a.Values, a.separator()) }

// spec describes the axis's parameter. The preset, which has no spec of its own, is a choice.
func (a Axis) spec() sim.Spec {
	if spec, ok := sim.SpecNamed(a.Name); ok {
		return spec
	}
	return sim.Spec{Name: a.Name, Label: a.Name, Kind: sim.Choice}
}

func (a Axis) separator() string {
	if a.spec().Kind == sim.List {
		return "/"
	}
	return ","
}

// readAlone refuses a value that no other settings could make valid. It gives a
// choice its own name, and leaves other values as they were typed.
func readAlone(spec sim.Spec, value string) (string, error) {
	if spec.Kind == sim.Integer || spec.Kind == sim.Real {
		if _, err := spec.Number(value); err == nil {
			return value, nil
		}
	}
	if slices.ContainsFunc(spec.Choices, func(choice sim.Option) bool { return choice.Value == value }) {
		return value, nil
	}
	p, err := settings.Parse(settings.Values{spec.Name: value})
	if len(spec.Choices) > 0 {
		value = p.Values()[spec.Name]
	}
	return value, err
}

func expandRange(spec sim.Spec, text string) ([]string, error) {
	const mostValues = 10_000
	bounds, logarithmic := strings.CutSuffix(text, ":log")
	fields := strings.Split(bounds, ":")
	if len(fields) != 3 {
		return nil, errors.New("a range is FROM:TO:COUNT, as in 0.1:0.9:9, with decimal points since a comma separates values")
	}
	var numbers [3]float64
	for i, field := range fields {
		var err error
		if numbers[i], err = sim.ParseNumber(field); err != nil && i < 2 {
			numbers[i], err = spec.Number(field) // such as 10% or 1k
		}
		if err != nil {
			return nil, err
		}
	}
	from, to, count := numbers[0], numbers[1], numbers[2]
	switch {
	case count != math.Trunc(count) || count < 1 || count > mostValues || count == 1 && from != to:
		return nil, fmt.Errorf("a range ends with its number of values, from 2 to %d, and not with a step: %s is no such number", mostValues, fields[2])
	case logarithmic && !(from*to > 0):
		return nil, errors.New("a log range cannot reach or cross zero")
	}
	values := make([]string, int(count))
	for i := range values {
		t := float64(i) / max(count-1, 1)
		x := from + float64(t*(to-from)) // the conversion forbids a fused operation, which only some CPUs have
		if logarithmic {
			x = from * math.Pow(to/from, t)
		} else if math.Abs(x) < 1e-12*math.Abs(to-from) {
			x = 0
		}
		if x != math.Trunc(x) {
			x, _ = strconv.ParseFloat(strconv.FormatFloat(x, 'g', 12, 64), 64) // 0.3, not 0.30000000000000004
		}
		values[i] = strconv.FormatFloat(x, 'f', -1, 64)
	}
	return values, nil
}
