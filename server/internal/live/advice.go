package live

import (
	"fmt"
	"math"
	"strconv"
	"strings"

	"github.com/nanopattern/nanopattern/server/internal/wire"
	"github.com/nanopattern/nanopattern/sim"
	"github.com/nanopattern/nanopattern/sim/potential"
)

// The causes of advice.
const (
	causeCoverage     = "coverage"
	causeField        = "field"
	causeNoAttraction = "no-attraction"
	causeMeanField    = "mean-field"
	causeNoWavelength = "no-wavelength"
	causeHot          = "hot"
	causeNoTwin       = "no-twin"
)

const (
	// The beta on offer is so many times linear theory's threshold. The presets lie near twice it.
	patternMargin = 2
	// Nearest neighbours alone separate only from 1.76 times the threshold.
	separationMargin = 3
	// With a smaller share of particles or holes, cooling gives specks rather than domains.
	fewestOnOffer = 0.05
	// Flips count as having filled or emptied a ring below this share.
	fewestOnRing = 0.01
	// A lower transform counts as none: no allowed beta would make up for it.
	lowestHeight = 1e-9
)

// modes is what linear theory says of the waves that fit in the box.
type modes struct {
	// height is the largest transform among them. It leaves out k = 0, which changes
	// the coverage and shows no pattern.
	height    float64
	separates bool // the transform peaks at k = 0
	attracts  bool // J is positive somewhere
}

// modesOf takes the wavelength of the coupling's peak, or 0.
func modesOf(p sim.Params, j *potential.Coupling, wavelength float64) modes {
	unit := waveUnit(p.Size)
	m := modes{height: j.Transform(unit, 0), separates: wavelength == 0}
	if wavelength > 0 {
		waves := max(1, math.Round(float64(p.Size)/wavelength))
		m.height = max(m.height, j.Transform(unit*waves, 0), j.Transform(math.Pi, math.Pi*float64(p.Dim-1)))
	}
	for r := 1; r <= min(max(j.Reach(), 1), p.Size/2) && !m.attracts; r++ {
		m.attracts = j.At(r, 0) > 0
	}
	return m
}

// threshold is the beta above which a uniform lattice is unstable. It is infinite if there is none.
func (m modes) threshold(coverage float64) float64 {
	if m.height < lowestHeight {
		return math.Inf(1)
	}
	return 1 / (m.height * coverage * (1 - coverage))
}

// advise is nil unless theory expects no pattern, or the twin has nothing to show.
func (s *simulation) advise() *wire.Advice {
	s.potentialSummary.update(s.params)
	if advice := adviceFor(s.params, s.potentialSummary.modes, s.run.Coverage()); advice != nil || !s.wantsTwin || s.twin != nil {
		return advice
	}
	return &wire.Advice{
		Cause: causeNoTwin, Message: "This run is CGMC itself, so a twin would be the same run.",
		Offer: "Try the two-level method", Values: map[string]string{"method": string(sim.TwoLevel)},
	}
}

func adviceFor(p sim.Params, m modes, coverage float64) *wire.Advice {
	threshold := m.threshold(coverage)
	// Flips take the coverage of a ring back and forth across the threshold, and a note would flicker.
	wavers := p.Dim == 1 && p.Dynamics == sim.Flip && p.Beta > m.threshold(0.5) && min(coverage, 1-coverage) > fewestOnRing
	if p.Beta > threshold || wavers {
		return nil
	}
	advice := offerFor(p, m)
	state := "empty"
	if coverage > 0.5 {
		state = "full"
	}
	switch extreme := min(coverage, 1-coverage) < fewestOnOffer; {
	case p.Dynamics == sim.Flip && (extreme || p.Beta > m.threshold(0.5)):
		advice.Cause = causeField
		advice.Message = fmt.Sprintf("Flips have left the lattice too %s for a pattern: with them, the field decides the coverage.", state)
	case coverage == 0 || coverage == 1:
		advice.Cause, advice.Message = causeCoverage, fmt.Sprintf("The lattice is %s, so nothing can move.", state)
	case !m.attracts:
		advice.Cause, advice.Message = causeNoAttraction, "No particles attract each other, so they form no domains."
	case m.height < lowestHeight:
		advice.Cause = causeMeanField
		advice.Message = "Near particles attract no more than far ones, so no β gives a pattern. Attracting neighbours can separate."
	case extreme:
		advice.Cause, advice.Message = causeCoverage, fmt.Sprintf("The lattice is too nearly %s for a pattern at this β.", state)
	case m.separates:
		advice.Cause = causeNoWavelength
		advice.Message = fmt.Sprintf("This potential favours no wavelength. Theory expects separation instead, and only above β = %s.",
			plain(significant(threshold, 2)))
	default:
		advice.Cause = causeHot
		advice.Message = fmt.Sprintf("Too hot for a pattern: at this coverage, theory expects one above β = %s.", plain(significant(threshold, 2)))
	}
	return advice
}

// offerFor finds the few changes after which theory expects a pattern, or separation.
func offerFor(p sim.Params, m modes) *wire.Advice {
	values := map[string]string{}
	var words []string
	change := func(name, value, word string) {
		values[name] = value
		if word != "" {
			words = append(words, word)
		}
	}
	if !m.attracts || m.height < lowestHeight {
		if p.Potential == sim.IsingCW {
			change("k", "1", "K = 1")
		} else {
			defaults := sim.Default().Values()
			for _, name := range []string{"j0", "ra", "rr", "chi", "cutoff"} {
				change(name, defaults[name], "")
			}
			change("potential", defaults["potential"], "the paper's potential")
		}
		p, _ = p.WithValid(values)
		j := p.Coupling()
		wavelength, _ := j.Peak()
		m = modesOf(p, j, wavelength)
	}
	if min(p.Coverage, 1-p.Coverage) < fewestOnOffer {
		p.Coverage = 0.5
		change("coverage", "0.5", "coverage 0.5")
	}
	margin, moves := float64(patternMargin), sim.Default().Dynamics
	if m.separates {
		margin, moves = separationMargin, sim.Global
	}
	switch {
	case p.Dynamics == sim.Flip:
		change("dynamics", string(moves), "a fixed coverage")
	case m.separates && p.Dynamics != moves:
		change("dynamics", string(moves), "jumps anywhere")
	}
	if beta := significant(margin*m.threshold(p.Coverage), 2); p.Beta < 0.9*beta && !math.IsInf(beta, 0) {
		change("beta", plain(beta), "β = "+plain(beta))
	}
	return &wire.Advice{Offer: "Try " + strings.Join(words, ", "), Values: values}
}

func plain(value float64) string { return strconv.FormatFloat(value, 'f', -1, 64) }
