package sweep

import (
	"cmp"
	"math"
	"slices"
	"strconv"

	"github.com/nanopattern/nanopattern/server/internal/figure"
	"github.com/nanopattern/nanopattern/sim"
)

// A scale is one side of the diagram. Its values stand at 0, 1, 2 and so on however they are
// spaced, so that thumbnails never overlap.
type scale struct {
	index   int // of the sweep's axis, or -1 for a side along which nothing varies
	spec    sim.Spec
	values  []string  // in the order shown
	places  []int     // of the axis's values, in their own order
	numbers []float64 // values as numbers, if there is anything between them
	log     bool      // whether their ratios are more even than their differences
}

func newScale(plan Plan, index int) scale {
	if index < 0 {
		return scale{index: index, values: []string{""}}
	}
	axis := plan.Axes[index]
	s := scale{index: index, spec: axis.spec(), values: slices.Clone(axis.Values)}
	number := func(text string) float64 {
		x, _ := axis.spec().Number(text) // words stay in their order
		return x
	}
	slices.SortStableFunc(s.values, func(a, b string) int { return cmp.Compare(number(a), number(b)) })
	for i, value := range axis.Values {
		s.places = append(s.places, slices.Index(s.values, value))
		if s.spec.Kind == sim.Real && len(s.values) > 1 {
			s.numbers = append(s.numbers, number(s.values[i]))
		}
	}
	if n := len(s.numbers); n > 2 && s.numbers[0] > 0 {
		first, middle, last, share := s.numbers[0], s.numbers[n/2], s.numbers[n-1], float64(n/2)/float64(n-1)
		s.log = math.Abs(math.Log(middle/first)/math.Log(last/first)-share) < math.Abs((middle-first)/(last-first)-share)
	}
	return s
}

func (s scale) len() int { return len(s.values) }

func (s scale) place(at []int) float64 {
	if s.index < 0 {
		return 0
	}
	return float64(s.places[at[s.index]])
}

func (s scale) axis(marked func(name, value string) string) figure.Axis {
	axis := figure.Axis{Label: s.spec.Label, Min: -0.5, Max: float64(s.len()) - 0.5}
	if s.spec.Label != s.spec.Name {
		axis.Label += " (" + s.spec.Name + ")"
	}
	for i, label := range s.values {
		if s.numbers != nil && len(label) > 6 {
			label = strconv.FormatFloat(s.numbers[i], 'g', 4, 64)
		}
		axis.Ticks = append(axis.Ticks, figure.Tick{At: float64(i), Label: cmp.Or(marked(s.spec.Name, label), " ")})
	}
	return axis
}

// set puts the value at a place into values. It goes smoothly between and beyond real numbers,
// and in steps otherwise.
func (s scale) set(values map[string]string, place float64) {
	switch {
	case s.index < 0:
	case s.numbers == nil:
		values[s.spec.Name] = s.values[min(max(int(math.Round(place)), 0), s.len()-1)]
	default:
		i := min(max(int(place), 0), s.len()-2)
		x := s.numbers[i] + (place-float64(i))*(s.numbers[i+1]-s.numbers[i])
		if s.log {
			x = s.numbers[i] * math.Pow(s.numbers[i+1]/s.numbers[i], place-float64(i))
		}
		values[s.spec.Name] = strconv.FormatFloat(x, 'g', -1, 64)
	}
}

// placeOf is the inverse of set, for a scale of real numbers.
func (s scale) placeOf(x float64) float64 {
	above, _ := slices.BinarySearch(s.numbers, x)
	i := min(max(above-1, 0), s.len()-2)
	if s.log {
		return float64(i) + math.Log(x/s.numbers[i])/math.Log(s.numbers[i+1]/s.numbers[i])
	}
	return float64(i) + (x-s.numbers[i])/(s.numbers[i+1]-s.numbers[i])
}

func (s scale) shows(place float64) bool { return place >= -0.5 && place <= float64(s.len())-0.5 }
