package live

import (
	"bytes"
	"context"
	"errors"
	"math"
	"strconv"

	"github.com/nanopattern/nanopattern/server/internal/settings"
	"github.com/nanopattern/nanopattern/server/internal/wire"
	"github.com/nanopattern/nanopattern/sim"
	"github.com/nanopattern/nanopattern/sim/snapshot"
)

// open makes the run that a hello asks for. The report names the values left out.
func (r *liveRun) open(hello wire.Request) (report settings.Report, err error) {
	s := &simulation{limits: r.hub.limits, memory: r.memory, epochs: &r.hub.epochs, params: settings.Defaults()}
	p, report := s.resolve(hello.Values)
	sites, twinCounts := hello.Payload, []byte(nil)
	if n := (p.Sites() + 7) / 8; hello.Twin && len(sites) > n {
		sites, twinCounts = sites[:n], sites[n:]
	}
	switch {
	case len(hello.Payload) == 0:
		err = s.restart(p, "random")
	case report.Err() != nil:
		// With other values it would not be the same run. The code is kept, so that the page retries a busy server.
		cause := wire.AsError(report.Err())
		err = wire.Errorf(cause.Code, "The run cannot go on here: %s.", cause.Message)
	default:
		var lattice sim.Lattice
		if lattice, err = wire.Unpack(sites, p); err == nil {
			err = s.load(sim.State{Params: p, Lattice: lattice, Steps: hello.Steps})
			if hello.Epoch != 0 {
				s.continues = wire.Moment{Epoch: hello.Epoch, Steps: hello.Steps}
			}
		}
	}
	if err != nil {
		return report, err
	}
	if hello.Twin {
		// Counts that do not fit were sent before q changed, and give the zero lattice.
		lattice, _ := wire.UnpackCounts(twinCounts, p, p.Resolved().Q)
		report = report.With(s.setTwin(true, lattice))
	}
	r.sim = s
	r.pace.controls = controls{playing: !hello.Paused, speed: hello.Speed}
	return report, nil
}

// command carries out an owner's command, and returns what it refused.
func (r *liveRun) command(ctx context.Context, command wire.Request) settings.Report {
	task := func() settings.Report { return r.execute(command) }
	if command.Type == "upload" {
		task = r.readUpload(ctx, command)
	}
	var report settings.Report
	err := r.call(ctx, func() {
		report = r.last.once(command.Seq, func() settings.Report {
			r.move = nil
			return r.onTimeline(command, task)
		})
		r.publishOutcome(command.Seq)
	})
	if err != nil {
		return settings.Report{}.With(err)
	}
	return report
}

func (r *liveRun) execute(command wire.Request) (report settings.Report) {
	s := r.sim
	steps := int64(math.Ceil(command.Sweeps * float64(s.params.Sites())))
	var err error
	switch command.Type {
	case "set", "reset":
		beta := s.params.Beta
		if command.Type == "set" {
			report = s.set(command)
		} else {
			report = s.reset(command.Values, command.Start)
		}
		if s.params.Beta != beta {
			r.pace.setAnneal(nil)
		}
	case "play":
		r.pace.play(steps)
	case "pause":
		r.pace.pause(0)
	case "step":
		r.pace.pause(steps)
	case "speed":
		r.pace.setSpeed(command.Speed)
	case "anneal":
		err = r.anneal(command.Anneal, command.Edit)
	case "brush":
		err = s.brush(command)
	case "undo", "redo":
		beta := s.params.Beta
		if err = s.travel(command.Type); s.params.Beta != beta {
			r.pace.setAnneal(nil)
		}
	case "move":
		err = r.stepToMove(command.Until)
	case "twin":
		err = s.setTwin(command.Twin, sim.Lattice{})
	default:
		err = wire.Errorf(wire.Invalid, "%s is not a command", command.Type)
	}
	return report.With(err)
}

func (r *liveRun) anneal(ramp *wire.Anneal, edit *int64) error {
	if ramp != nil {
		for _, beta := range []float64{ramp.From, ramp.To} {
			if _, err := r.sim.params.With(map[string]string{"beta": strconv.FormatFloat(beta, 'e', -1, 64)}); err != nil {
				return errors.New(err.Error()) // the ramp is at fault, not the beta control
			}
		}
		if err := r.sim.edit(edit, func() error { r.sim.setBeta(ramp.From); return nil }); err != nil {
			return err
		}
		r.pace.play(0)
	}
	r.pace.setAnneal(ramp)
	return nil
}

func (r *liveRun) export(ctx context.Context, twin bool) ([]byte, error) {
	var state *sim.State
	if err := r.call(ctx, func() { state = r.sim.state(twin) }); err != nil {
		return nil, err
	}
	if state == nil {
		return nil, wire.Errorf(wire.Invalid, "This run has no twin to save.")
	}
	var file bytes.Buffer
	if err := snapshot.Write(&file, snapshot.NPZ, *state); err != nil {
		return nil, err
	}
	return file.Bytes(), nil
}
