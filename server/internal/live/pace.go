package live

import (
	"math"
	"time"

	"github.com/nanopattern/nanopattern/server/internal/wire"
)

const (
	// maxBacklog is how far a run tries to catch up. Time lost beyond it is not made up,
	// or the run would exceed its speed once the load fell.
	maxBacklog = 250 * time.Millisecond
	// loadWindow is the time over which overload is judged.
	loadWindow     = time.Second
	annealInterval = 100 * time.Millisecond
)

// controls is the part of a pace that is sent to pages.
type controls struct {
	playing    bool
	speed      float64 // sweeps a second, or wire.FlatOut
	anneal     *wire.Anneal
	overloaded bool
}

// pace works out how many steps are due, from the speed and the elapsed time.
type pace struct {
	controls
	// remaining is the steps left until a pause: made at the set speed if playing, or else at once.
	remaining int64
	backlog   float64
	last      time.Time

	annealed   time.Duration // playing time since the ramp began
	annealSent time.Time

	window struct {
		elapsed, waited time.Duration
		fellBehind      bool
	}
}

func (p *pace) moving() bool      { return p.playing || p.remaining > 0 }
func (p *pace) unthrottled() bool { return !p.playing || p.speed == wire.FlatOut }

// play runs for the given number of steps, or with 0 until paused.
func (p *pace) play(steps int64) { p.playing, p.remaining = true, steps }

// pause stops after the given number of further steps, which are made at full speed.
func (p *pace) pause(steps int64) {
	if p.playing || steps == 0 {
		p.remaining = 0
	}
	p.playing, p.overloaded, p.backlog = false, false, 0
	p.remaining += steps
}

func (p *pace) setSpeed(speed float64) { p.speed, p.backlog = speed, 0 }

func (p *pace) setAnneal(anneal *wire.Anneal) { p.anneal, p.annealed = anneal, 0 }

// skipTo moves the clock on to now, with no steps due for the time between.
func (p *pace) skipTo(now time.Time) { p.last, p.backlog = now, 0 }

// addElapsed accounts for the time since the last turn, of which waited was spent queueing for a core.
func (p *pace) addElapsed(now time.Time, waited time.Duration, sites int) {
	elapsed := now.Sub(p.last)
	p.last = now
	if !p.playing {
		return
	}
	p.annealed += elapsed
	rate := p.speed * float64(sites)
	p.backlog += rate * elapsed.Seconds()
	w := &p.window
	if most := rate*maxBacklog.Seconds() + 1; p.backlog > most || p.unthrottled() {
		p.backlog, w.fellBehind = min(p.backlog, most), true
	}
	w.elapsed += elapsed
	w.waited += waited
	if w.elapsed >= loadWindow {
		// A speed that the machine could not reach even alone is no overload.
		threshold := w.elapsed / 4
		if p.overloaded {
			threshold /= 2
		}
		p.overloaded = w.fellBehind && w.waited > threshold
		w.elapsed, w.waited, w.fellBehind = 0, 0, false
	}
}

// due is the number of steps to make now.
func (p *pace) due() int64 {
	if !p.playing {
		return p.remaining
	}
	due := int64(p.backlog)
	if p.unthrottled() {
		due = math.MaxInt64
	}
	if p.remaining > 0 {
		due = min(due, p.remaining)
	}
	return due
}

func (p *pace) record(steps int64) {
	p.backlog = max(0, p.backlog-float64(steps))
	if p.remaining > 0 {
		if p.remaining -= steps; p.remaining == 0 {
			p.pause(0)
		}
	}
}

// annealing gives the ramp's next beta, when one is due.
func (p *pace) annealing(now time.Time) (beta float64, due bool) {
	ramp := p.anneal
	if ramp == nil || !p.playing || now.Sub(p.annealSent) < annealInterval {
		return 0, false
	}
	p.annealSent = now
	progress := p.annealed.Seconds() / ramp.Seconds
	if progress >= 1 {
		p.anneal = nil
		return ramp.To, true
	}
	beta = significant(ramp.From+progress*(ramp.To-ramp.From), 3)
	return min(max(beta, min(ramp.From, ramp.To)), max(ramp.From, ramp.To)), true
}
