package wording

import (
	"fmt"
	"strings"
)

// Loops is what a hysteresis study has found so far.
type Loops struct {
	Finished bool
	// Falls and Returns are the fields at which Metropolis passes half coverage, going up and coming down.
	Falls, Returns *float64
	// Flat reports that its coverage hardly changes, and Closed that its two branches hardly differ.
	Flat, Closed bool
	// Methods are those at cell side Q.
	Q       int
	Methods []LoopMethod
}

// A LoopMethod is how one method's loop stands against that of Metropolis.
type LoopMethod struct {
	Label          string
	Falls, Returns *float64
	// Gap is the largest difference in coverage at any field. Same reports that it is too small to matter,
	// and Noise that the scatter of the replicas explains it.
	Gap         float64
	Same, Noise bool
}

func (l Loops) String() string {
	parts := make([]string, len(l.Methods))
	for i, m := range l.Methods {
		parts[i] = m.Label + " " + m.predicate(l)
	}
	return fmt.Sprintf("%s At q=%d, %s.", l.course(), l.Q, strings.Join(parts, "; "))
}

// course describes the loop of Metropolis.
func (l Loops) course() string {
	switch both := l.Falls != nil && l.Returns != nil; {
	case l.Finished && l.Flat: // any crossing is then noise
		return "The coverage hardly changes, so try a wider range of fields."
	case both && l.Closed:
		return fmt.Sprintf("There is no loop: the lattice is half full at a field of %.2f, whichever way the field moves.", (*l.Falls+*l.Returns)/2)
	case both:
		return fmt.Sprintf("The lattice remembers its past: it empties when the field rises to %.2f, and fills again when it falls to %.2f.", *l.Falls, *l.Returns)
	case !l.Finished && l.Falls != nil:
		return fmt.Sprintf("The lattice empties when the field rises to %.2f.", *l.Falls)
	case !l.Finished:
		return "The field is rising, and the lattice has yet to pass half coverage."
	}
	return "The lattice does not pass half coverage both ways, so try a wider range of fields."
}

func (m LoopMethod) predicate(l Loops) string {
	switch {
	case m.Same:
		return "follows Metropolis"
	case m.Noise:
		return "follows Metropolis within the noise"
	case m.Falls != nil && m.Returns != nil && !l.Flat:
		return fmt.Sprintf("empties it at %.2f and fills it at %.2f", *m.Falls, *m.Returns)
	}
	return fmt.Sprintf("strays from Metropolis by up to %.2f in coverage", m.Gap)
}
