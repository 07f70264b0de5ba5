package live

import (
	"strconv"
	"strings"

	"github.com/nanopattern/nanopattern/server/internal/settings"
	"github.com/nanopattern/nanopattern/sim"
)

// applyBalanced is apply, but keeps a change of moves from flooding or emptying the
// lattice. Flips start at the field that balances the present coverage. Leaving them
// clears the field and brings the starting coverage back. A field among the values stands.
func (s *simulation) applyBalanced(p sim.Params, values settings.Values) error {
	had, has := s.params.Dynamics == sim.Flip, p.Dynamics == sim.Flip
	if had == has || names(values, "preset") {
		return s.apply(p)
	}
	keepsField := names(values, "field")
	if !keepsField {
		p.Field = 0
	}
	if err := s.apply(p); err != nil {
		return err
	}
	if has && !keepsField {
		p.Field = significant(s.run.BalancedField(), 4)
	}
	// On leaving flips, the first call took over the coverage that they had reached.
	return s.apply(p)
}

func names(values settings.Values, name string) bool {
	for given := range values {
		if strings.EqualFold(given, name) {
			return true
		}
	}
	return false
}

// significant rounds to so many digits, which keeps a field and the link readable.
func significant(value float64, digits int) float64 {
	rounded, _ := strconv.ParseFloat(strconv.FormatFloat(value, 'g', digits, 64), 64) // it reads all that it writes
	return rounded
}
