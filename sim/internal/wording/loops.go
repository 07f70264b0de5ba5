package wording

import "fmt"

// Loops is what a hysteresis study has found so far.
type Loops struct {
	Finished bool
	// Falls and Returns are the fields at which Metropolis passes half coverage, going up and coming down.
	Falls, Returns *float64
	// Flat reports that its coverage hardly changes, and Closed that its two branches hardly differ.
	Flat, Closed bool
	// Distances are those from Metropolis of the methods at cell side Q.
	Q         int
	Distances []Distance
}

// A Distance is that of one method's loop.
type Distance struct {
	Method string
	Value  float64
}

func (l Loops) String() string {
	var course string
	switch both := l.Falls != nil && l.Returns != nil; {
	case l.Finished && l.Flat: // any crossing is then noise
		course = "Metropolis's coverage hardly changes, so try a wider range of fields"
	case both && l.Closed:
		course = fmt.Sprintf("Metropolis shows no loop, passing half coverage at h = %.2f both ways", (*l.Falls+*l.Returns)/2)
	case both:
		course = fmt.Sprintf("Metropolis empties at h = %.2f and fills again at %.2f", *l.Falls, *l.Returns)
	case !l.Finished && l.Falls != nil:
		course = fmt.Sprintf("Metropolis empties at h = %.2f", *l.Falls)
	case !l.Finished:
		course = "Metropolis has yet to pass half coverage"
	default:
		course = "Metropolis does not pass half coverage both ways, so try a wider range of fields"
	}
	distances := make([]string, len(l.Distances))
	for i, d := range l.Distances {
		distances[i] = fmt.Sprintf("%.2f for %s", d.Value, d.Method)
	}
	return sentence(fmt.Sprintf("%s; at q=%d the distance from it is %s", course, l.Q, inWords(distances)))
}
