package measure

import "math"

// The constants of the wavelength, which docs/measurements.md explains.
const (
	ringHalfWidth = 0.15 // of the ring's |k|

	// The mean of |k| is taken over a window that reaches this share of it each way.
	wideWindow, narrowWindow = 0.5, 0.2
	discWindow               = 0.3

	interior = 0.75 // of a ring's |k|: the longer waves with which it is compared

	leastSlope = 0.2 // mean S in the outer part of the wide window, over that of a sloping ring

	leastRingHeight   = 2    // mean S, in multiples of that of uncorrelated sites
	leastRingShare    = 0.03 // of all power, beyond what uncorrelated sites put in the ring
	leastRingEvidence = 10   // −ln of a bound on the chance that uncorrelated sites make the ring

	braggContrast = 30   // S of a Bragg peak over the mean S of longer waves
	braggShare    = 0.25 // S of a Bragg peak over that of the strongest mode
	braggHeight   = 0.75 // mean S of its ring over that of the main ring
)

// binsPerUnit divides each unit of |k| finely enough to tell 1 from √2.
const binsPerUnit = 4

// windowMoves is how often a window is centred on its mean. It comes to rest in far fewer.
const windowMoves = 50

// band sums over the modes in a range of |k|: 1, S, |k|·S and S/|k|.
type band struct{ modes, power, moment, inverseMoment float64 }

func (b band) plus(other band) band {
	return band{b.modes + other.modes, b.power + other.power, b.moment + other.moment, b.inverseMoment + other.inverseMoment}
}

func (b band) meanS() float64 { return b.power / max(1, b.modes) }

// radialPower is S binned by |k|, out to the corner of the zone. It leaves out k = 0.
type radialPower struct {
	below     []band    // below[i] sums the bins before i
	strongest []float64 // the largest S in each bin
	all       band
}

func (s power) radial() radialPower {
	bins := int(binsPerUnit*math.Hypot(float64(s.Width/2), float64(s.Height/2))) + 2
	r := radialPower{below: make([]band, bins+1), strongest: make([]float64, bins)}
	s.each(s.Width, func(k, value, copies float64) {
		if bin := int(binsPerUnit * k); bin > 0 {
			weight := copies * value
			r.below[bin+1] = r.below[bin+1].plus(band{copies, weight, weight * k, weight / k})
			if value > r.strongest[bin] {
				r.strongest[bin] = value
			}
		}
	})
	for i, b := range r.below {
		r.all = r.all.plus(b)
		r.below[i] = r.all
	}
	return r
}

// between sums the bins from the one that holds low to the one that holds high.
func (r radialPower) between(low, high float64) band {
	last := len(r.below) - 1
	from, to := r.below[min(int(binsPerUnit*low), last)], r.below[min(int(binsPerUnit*high)+1, last)]
	return band{to.modes - from.modes, to.power - from.power, to.moment - from.moment, to.inverseMoment - from.inverseMoment}
}

func (r radialPower) ringAt(k float64) band {
	return r.between(k*(1-ringHalfWidth), k*(1+ringHalfWidth))
}

// excess is the power that a band holds beyond what uncorrelated sites would put there.
func (r radialPower) excess(b band) float64 { return b.power - b.modes*r.all.meanS() }

// mainRing describes the ring of S that holds the most power.
type mainRing struct {
	// k is the S-weighted mean of |k| around it, and zero for a flat S.
	k float64
	// standsOut says that it is more than noise, and hollow that S is lower inside it.
	standsOut, hollow bool
	// sloping says that S falls only slowly beyond it, as it does for small discs with no order.
	sloping bool
}

func (r radialPower) mainRing() mainRing {
	var centre, most float64
	for bin := binsPerUnit; bin < len(r.strongest); bin++ {
		k := float64(bin) / binsPerUnit
		// The margin keeps rounding from deciding between equal rings.
		if excess := r.excess(r.ringAt(k)); excess > most+1e-9*r.all.power {
			centre, most = k, excess
		}
	}
	if centre == 0 {
		return mainRing{}
	}
	ring := r.ringAt(centre)
	centre = ring.moment / ring.power
	first, bragg := r.firstOrder(centre)
	if bragg {
		ring = r.ringAt(first)
		centre = ring.moment / ring.power
	}
	height := ring.meanS() / r.all.meanS()
	// Chernoff's bound, for S exponentially distributed and equal at k and −k.
	evidence := ring.modes / 2 * (height - 1 - math.Log(height))
	sharp := r.isSharp(centre, bragg)
	k := r.meanAround(centre, sharp)
	return mainRing{
		k:         k,
		sloping:   !sharp && r.between(k/interior, (1+wideWindow)*k).meanS() > leastSlope*r.ringAt(k).meanS(),
		standsOut: height >= leastRingHeight && most >= leastRingShare*r.all.power && evidence >= leastRingEvidence,
		hollow:    r.between(0, interior*centre).meanS() < ring.meanS(),
	}
}

// firstOrder finds the |k| of the first Bragg peak, if that is less
// than k. In a regular array of small discs the higher
// orders hold the most power, since they are many, but the first gives the period.
func (r radialPower) firstOrder(k float64) (first float64, found bool) {
	const fewestModes = 8 // for their mean to be a level to compare with
	var strongest float64
	for _, value := range r.strongest {
		strongest = max(strongest, value)
	}
	for bin, value := range r.strongest[:int(binsPerUnit*k)] {
		peak := float64(bin) / binsPerUnit
		inside := r.between(0, interior*peak)
		isPeak := value >= braggShare*strongest && inside.modes >= fewestModes && value >= braggContrast*inside.meanS()
		// A strong mode on the inner slope of a broad ring is no order of its own.
		if isPeak && r.ringAt(peak).meanS() >= braggHeight*r.ringAt(k).meanS() {
			return peak, true
		}
	}
	return 0, false
}

// isSharp reports whether S falls steeply beyond the ring at k and then stops
// falling. What the wide window would add is then noise, or a second ring such as
// that of a square array at √2 k.
func (r radialPower) isSharp(k float64, bragg bool) bool {
	const gapEnd, level, fewModes = 1.25, 0.75, 20
	steep := 3.0
	if bragg {
		steep = 2 // there is less doubt
	}
	gap := r.between((1+ringHalfWidth)*k, gapEnd*k)
	// In a small box the gap has few modes, which are often weak by chance.
	steep *= 1 + math.Pow(fewModes/max(1, gap.modes), 2)
	return r.ringAt(k).meanS() > steep*gap.meanS() && r.between(gapEnd*k, (1+wideWindow)*k).meanS() > level*gap.meanS()
}

// meanAround is the mean of |k| in a window around the ring at k. It moves the
// window until that is centred on the mean, so that a broad ring gives much the
// same result wherever noise puts its top.
func (r radialPower) meanAround(k float64, sharp bool) float64 {
	reach := wideWindow
	if sharp {
		reach = narrowWindow
	}
	for range windowMoves {
		window := r.between(k*(1-reach), k*(1+reach))
		k = window.moment / window.power
	}
	return k
}

// topOfDiscRing finds the top of the sloping ring of so many discs, whose mean |k| is given.
// The outer slope of that ring comes from the size of one disc, and holds so many modes
// that it draws the mean away from their spacing.
//
// The search starts at the ring of a hexagonal array with as many discs, and climbs outwards,
// since gaps in a pattern leave the rest closer together. Weights of S/|k| count each |k| once.
func (r radialPower) topOfDiscRing(mean float64, discs int) float64 {
	k := max(1, math.Sqrt(float64(discs)*2/math.Sqrt(3)))
	for range windowMoves {
		if window := r.between(k*(1-discWindow), k*(1+discWindow)); window.power > 0 {
			k = max(k, window.power/window.inverseMoment)
		}
	}
	return min(k, mean)
}
