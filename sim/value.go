package sim

import (
	"errors"
	"fmt"
	"math"
	"slices"
	"strconv"
	"strings"

	"github.com/nanopattern/nanopattern/sim/potential"
)

// auto is the text of an automatic value.
const auto = "auto"

// errNotAllowed is a fault that needs no more explanation than Spec.Allowed.
var errNotAllowed = errors.New("not allowed")

// value is a field of Params, as text.
type value interface {
	fmt.Stringer
	// set stores trimmed, lower-case text, in or out of range.
	set(s Spec, text string) error
	// check tests the stored value against the spec.
	check(s Spec) error
}

func (s Spec) checkBounds(x float64) error {
	if x >= s.Min && x <= s.Max {
		return nil
	}
	return errNotAllowed
}

func (s Spec) checkChoice(v value) error {
	if slices.Contains(s.choiceValues(), v.String()) {
		return nil
	}
	return errNotAllowed
}

type number struct{ x *float64 }

func (v number) String() string     { return formatNumber(*v.x) }
func (v number) check(s Spec) error { return s.checkBounds(*v.x) }

func (v number) set(s Spec, text string) (err error) {
	*v.x, err = s.parseNumber(text)
	return err
}

type integer[T int | uint64] struct{ n *T }

func (v integer[T]) String() string { return fmt.Sprint(*v.n) }

func (v integer[T]) set(s Spec, text string) error {
	x, err := s.parseNumber(s.choiceFor(text))
	if err != nil {
		return err
	}
	if x < 0 || x > maxSeed {
		return errNotAllowed
	}
	*v.n = T(x)
	return nil
}

func (v integer[T]) check(s Spec) error {
	if s.Kind == Choice {
		return s.checkChoice(v)
	}
	return s.checkBounds(float64(*v.n))
}

// cellSide is q. Setting it drops levels that would override it.
type cellSide struct {
	integer[int]
	levels *[]int
}

func (v cellSide) set(s Spec, text string) error {
	err := v.integer.set(s, text)
	if len(*v.levels) > 0 && (*v.levels)[0] != *v.n {
		*v.levels = nil
	}
	return err
}

type word[T ~string] struct{ w *T }

func (v word[T]) String() string     { return string(*v.w) }
func (v word[T]) check(s Spec) error { return s.checkChoice(v) }

func (v word[T]) set(s Spec, text string) error {
	*v.w = T(s.choiceFor(text))
	return nil
}

// sides is a chain of cell sides. The empty chain reads "0", like other automatic values.
type sides struct{ list *[]int }

func (v sides) String() string {
	if len(*v.list) == 0 {
		return "0"
	}
	return joinList(*v.list, strconv.Itoa)
}

func (v sides) set(s Spec, text string) error {
	*v.list = nil
	if text == "0" {
		return nil
	}
	for _, item := range splitList(text) {
		var side int
		if err := (integer[int]{&side}).set(s, item); err != nil {
			return err
		}
		*v.list = append(*v.list, side)
	}
	return nil
}

func (v sides) check(s Spec) error {
	if len(*v.list) == 0 {
		return errNotAllowed
	}
	for i, side := range *v.list {
		if err := s.checkBounds(float64(side)); err != nil {
			return err
		}
		if before := (*v.list)[max(i-1, 0)]; i > 0 && (side >= before || before%side != 0) {
			return fmt.Errorf("%d cannot follow %d, since each side must be a smaller divisor of the one before", side, before)
		}
	}
	return nil
}

type points struct{ list *[]potential.Point }

func (v points) String() string {
	return joinList(*v.list, func(p potential.Point) string { return formatNumber(p.R) + ":" + formatNumber(p.J) })
}

func (v points) set(_ Spec, text string) error {
	*v.list = nil
	for _, item := range splitList(text) {
		r, j, _ := strings.Cut(item, ":")
		distance, errR := ParseNumber(r)
		coupling, errJ := ParseNumber(j)
		if errR != nil || errJ != nil {
			return fmt.Errorf("%s is not a pair r:J", quote(item))
		}
		*v.list = append(*v.list, potential.Point{R: distance, J: coupling})
	}
	return nil
}

func (v points) check(s Spec) error {
	if len(*v.list) > maxTablePoints {
		return fmt.Errorf("%d points are too many", len(*v.list))
	}
	for i, p := range *v.list {
		switch {
		case s.checkBounds(p.R) != nil:
			return fmt.Errorf("r = %v is not from 0 to %d", p.R, maxSize)
		case !(math.Abs(p.J) <= maxCoupling):
			return fmt.Errorf("the coupling %v is not within ±%s", p.J, formatNumber(maxCoupling))
		case i > 0 && p.R <= (*v.list)[i-1].R:
			return fmt.Errorf("r = %v follows r = %v", p.R, (*v.list)[i-1].R)
		}
	}
	return nil
}

func splitList(text string) []string {
	return strings.FieldsFunc(text, func(r rune) bool { return r == ',' || r == ';' || r == ' ' })
}

func joinList[T any](list []T, format func(T) string) string {
	items := make([]string, len(list))
	for i, item := range list {
		items[i] = format(item)
	}
	return strings.Join(items, ",")
}
