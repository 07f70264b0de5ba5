package sim

import (
	"errors"
	"fmt"
	"slices"
	"strconv"

	"github.com/agnivade/levenshtein"
)

// ParamError is a refused value.
type ParamError struct {
	// Name is the parameter at fault.
	Name string
	// Message names the parameter, the cause and what is allowed.
	Message string

	involves []string // the parameters that could be changed to mend it, likeliest first
}

func (e *ParamError) Error() string { return e.Message }

func refuse(involves []string, format string, args ...any) *ParamError {
	return &ParamError{Name: involves[0], Message: fmt.Sprintf(format, args...), involves: involves}
}

func (s Spec) refuse(text string, cause error) *ParamError {
	if errors.Is(cause, errNotAllowed) {
		return refuse([]string{s.Name}, "%s must be %s, not %s%s", s.Name, s.Allowed(), quote(text), suggest(text, s.choiceValues()))
	}
	return refuse([]string{s.Name}, "%s must be %s, but %v", s.Name, s.Allowed(), cause)
}

// suggest offers the word that text is most likely a slip for, if any.
func suggest(text string, words []string) string {
	suggestion, nearest := "", min(len(text)/3, 3)+1
	for _, word := range words {
		if distance := levenshtein.ComputeDistance(text, word); distance < nearest {
			suggestion, nearest = " (did you mean "+word+"?)", distance
		}
	}
	return suggestion
}

// Validate returns a [*ParamError] if the parameters do not define a run.
func (p Params) Validate() error {
	if fault := p.fault(); fault != nil {
		return fault
	}
	return nil
}

func (p Params) fault() *ParamError {
	for _, s := range specs {
		if text := s.text(p); s.Auto == "" || text != auto {
			if err := s.bind(&p).check(s); err != nil {
				return s.refuse(text, err)
			}
		}
	}
	resolved := p.Resolved()
	switch {
	case slices.Contains(p.Levels, 0): // as text, a lone 0 passes for auto
		return refuse([]string{"levels"}, "levels must be cell sides of 1 or more, or empty for auto, not 0")
	case p.Dim == 2 && p.Size > maxSize2D:
		return refuse([]string{"size", "dim"}, "size must be at most %d in two dimensions, not %d", maxSize2D, p.Size)
	case p.Method == Multilevel && len(p.Levels) > 0 && p.Size%resolved.Q != 0:
		return p.refuseSide("levels", resolved.Q, "method")
	case p.Size%resolved.Q != 0:
		return p.refuseSide("q", resolved.Q, "method")
	case p.Dynamics == Cell && p.Size%resolved.MoveCell != 0:
		return p.refuseSide("move-cell", resolved.MoveCell, "dynamics")
	case p.Potential == Custom && len(p.Table) == 0:
		return refuse([]string{"potential", "table"}, "potential custom needs a table of r and J, such as a CSV file with those two columns")
	}
	return nil
}

// refuseSide explains a cell side that does not divide the size.
func (p Params) refuseSide(name string, side int, appliesThrough string) *ParamError {
	var divisors []int
	for d := 1; d <= p.Size; d++ {
		if p.Size%d == 0 {
			divisors = append(divisors, d)
		}
	}
	return refuse([]string{name, "size", appliesThrough}, "%s must divide size %d, but %d does not; the divisors are %s",
		name, p.Size, side, joinList(divisors, strconv.Itoa))
}
