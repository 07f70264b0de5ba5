package live

import (
	"time"

	"github.com/nanopattern/nanopattern/server/internal/wire"
	"github.com/nanopattern/nanopattern/sim"
)

// publishOutcome publishes the outcome of the command numbered seq.
func (r *liveRun) publishOutcome(seq int64) {
	r.seq, r.outdated, r.commandNotShown, r.measurer.outdated = seq, true, true, true
	r.publishState()
}

func (r *liveRun) publishState() {
	state, pace := r.sim.describe(), r.pace.controls
	state.Seq, state.Move = r.seq, r.move
	r.sim.timeline.describe(&state)
	state.Playing, state.Speed, state.Anneal, state.Overloaded = pace.playing, pace.speed, pace.anneal, pace.overloaded
	r.feed.publish(topicState, wire.Encode("state", state, nil))
}

func (r *liveRun) publishFrame(now time.Time) {
	if r.outdated {
		p := r.sim.params
		lattice, steps, twinCounts := r.sim.picture()
		header := wire.Frame{
			Seq: r.seq, Epoch: r.sim.epoch, Steps: steps, Coverage: lattice.Coverage(),
			Dim: p.Dim, Size: p.Size, Reconstructed: p.Method == sim.CGMC, Cells: p.Cells(),
		}
		counts := make([][]int32, len(header.Cells))
		for i, q := range header.Cells {
			counts[i] = lattice.Counts(q)
		}
		r.feed.put(topicFrame, entry{frame: r.frames.Add(header, lattice.Sites, counts, twinCounts)})
		r.outdated, r.commandNotShown = false, false
		r.frameCost.add(time.Since(now))
	}
	gap := frameInterval
	if r.underLoad() {
		gap = loadedFrameInterval
	}
	// A large lattice gets fewer frames, to leave time for compressing them and for stepping.
	r.frameDue = latest(r.frameDue.Add(gap), now.Add(max(gap/2, 5*r.frameCost.value())))
}
