package sim

import "time"

const (
	// clockPeriod is the time that AdvanceUntil aims to leave between readings of the clock.
	clockPeriod = 500 * time.Microsecond
	// firstInterval is small because one step can cost as much as a pass over the lattice.
	firstInterval = 16
)

// clockReadings spaces readings of the clock by a number of steps, which adapts
// to what a step costs.
type clockReadings struct {
	interval, left int64
	last           time.Time
}

// AdvanceUntil is like [Run.Advance], but stops about a millisecond after the
// deadline at the latest. It returns the steps made, which are fewer than asked
// for only if the deadline has passed. Repeated calls always make progress.
// On several threads, each first finishes its visit to a tile, of up to 16384 steps.
func (r *Run) AdvanceUntil(steps int64, deadline time.Time) (made int64) {
	if threads := r.threadsFor(steps); threads > 1 {
		return r.advanceOnThreads(threads, steps, func() bool { return time.Now().After(deadline) })
	}
	c := &r.sampler.clock
	for made < steps {
		if c.left == 0 && c.read().After(deadline) {
			break
		}
		n := min(steps-made, c.left)
		r.Advance(n)
		made, c.left = made+n, c.left-n
	}
	return made
}

// read returns the time, and sets the steps until the next reading.
func (c *clockReadings) read() time.Time {
	now := time.Now()
	switch took := now.Sub(c.last); {
	case c.interval == 0:
		c.interval = firstInterval
	case took > clockPeriod:
		c.interval = (c.interval + 1) / 2
	case took < clockPeriod/4:
		c.interval = min(2*c.interval, 1<<20)
	}
	c.left, c.last = c.interval, now
	return now
}
