package measure

// patience is how many analyses in a row must disagree with the label shown
// before it changes.
const patience = 3

// A Smoother keeps a live label from flickering when a lattice sits on the
// border between two patterns. The zero value is ready to use.
type Smoother struct {
	shown    Pattern
	discs    *Discs
	dissents int
}

// Steady returns the analysis with the label that should be shown, and discs
// that agree with that label. The first analysis passes unchanged.
func (s *Smoother) Steady(a Analysis) Analysis {
	s.dissents++
	ruledOut := a.noStripes && s.shown.hasStripes()
	if ruledOut || a.Pattern == s.shown || a.Pattern == "" || s.shown == "" || s.dissents >= patience {
		*s = Smoother{shown: a.Pattern, discs: a.Discs}
	}
	a.Pattern, a.Discs = s.shown, s.discs
	return a
}

// Reset forgets the past. Call it when the lattice is replaced, or when no
// further analysis will follow to correct the label, as on a pause.
func (s *Smoother) Reset() { *s = Smoother{} }
