package live

import (
	"context"
	"time"

	"github.com/nanopattern/nanopattern/server/internal/class"
	"github.com/nanopattern/nanopattern/server/internal/phase"
	"github.com/nanopattern/nanopattern/server/internal/wire"
)

var (
	errNotPresenter = wire.Errorf(wire.Invalid, "Only the presenter of a room can do this.")
	errNotStudent   = wire.Errorf(wire.Invalid, "Only a student can do this, whose hello named a room and a student.")
	errStillStudent = wire.Errorf(wire.Invalid, "Leave the class before presenting to one.")
	errNoPoll       = wire.Errorf(wire.Invalid, "This vote is not under way.")
	errNoExperiment = wire.Errorf(wire.Invalid, "The class has no experiment under way.")
	errNoOwnRun     = wire.Errorf(wire.Invalid, "This page has no run of its own to hand in.")
)

// roomCommands are the commands that concern a room, and change no run.
var roomCommands = map[string]func(*Viewer, context.Context, wire.Request) error{
	"recall": (*Viewer).recall,
	"poll":   (*Viewer).poll,
	"deal":   (*Viewer).deal,
	"vote":   (*Viewer).vote,
	"submit": (*Viewer).submit,
}

// asPresenter runs task with the board locked, if v presents.
func (v *Viewer) asPresenter(task func(*board) error) error {
	b := v.board.Load()
	if b == nil {
		return errNotPresenter
	}
	b.mu.Lock()
	defer b.mu.Unlock()
	if b.presenter != v {
		return errNotPresenter
	}
	return task(b)
}

// presents lets slow work, which must be done without the lock, be spared for anyone else.
func (v *Viewer) presents() bool { return v.asPresenter(func(*board) error { return nil }) == nil }

// asStudent runs task with the board locked, if v is a student in an open room.
func (v *Viewer) asStudent(task func(*board) error) error {
	if v.room == nil || v.student == "" {
		return errNotStudent
	}
	b := v.room.board
	b.mu.Lock()
	defer b.mu.Unlock()
	if b.presenter == nil {
		return errRoomClosed
	}
	return task(b)
}

// Show passes a part of the presenter's page on to the followers. From anyone
// else it is ignored: a page may send one just as another tab takes its room.
func (v *Viewer) Show(part string, content []byte) {
	kind := newsScene
	if part == "view" {
		kind = newsView
	}
	if !v.presents() {
		return
	}
	message := wire.Shown(part, v.page, content)
	_ = v.asPresenter(func(b *board) error {
		b.posted[kind] = message
		b.tellStudents(kind)
		return nil
	})
}

func (v *Viewer) recall(context.Context, wire.Request) error {
	return v.asPresenter(func(b *board) error {
		b.recalled = time.Now()
		b.classChanged()
		return nil
	})
}

// poll sets the phase of the room's vote, or puts another vote in its place.
func (v *Viewer) poll(_ context.Context, command wire.Request) error {
	return v.asPresenter(func(b *board) error {
		if b.poll == nil || b.poll.ID != command.ID {
			poll, err := class.NewPoll(command.RoomRequest)
			if err != nil {
				return err
			}
			b.poll = poll
		}
		b.poll.Phase = command.Phase
		b.classChanged()
		return nil
	})
}

func (v *Viewer) vote(_ context.Context, command wire.Request) error {
	return v.asStudent(func(b *board) error {
		if b.poll == nil || b.poll.ID != command.ID {
			return errNoPoll
		}
		if err := b.poll.Vote(v.student, command.Choice); err != nil {
			return err
		}
		b.studentAnswered(v.student)
		return nil
	})
}

// deal starts an experiment unless it is under way, or with no ID ends it.
func (v *Viewer) deal(_ context.Context, command wire.Request) error {
	if !v.presents() {
		return errNotPresenter
	}
	var experiment *class.Experiment
	if command.ID != "" {
		var err error
		if experiment, err = class.NewExperiment(command, v.hub.limits); err != nil {
			return err
		}
	}
	return v.asPresenter(func(b *board) error {
		if b.experiment == nil || b.experiment.ID != command.ID {
			b.experiment, b.resultsSent = experiment, 0
			b.classChanged()
		}
		return nil
	})
}

// submit hands in a student's own run. All of the result is read from the run, and none from the message.
func (v *Viewer) submit(ctx context.Context, _ wire.Request) error {
	if v.run == nil {
		return errNoOwnRun
	}
	inExperiment := func(task func(*board) error) error {
		return v.asStudent(func(b *board) error {
			if b.experiment == nil {
				return errNoExperiment
			}
			return task(b)
		})
	}
	var run class.Run
	if err := v.run.call(ctx, func() { run = class.Run{State: *v.run.sim.state(false), Untouched: v.run.sim.reproducible} }); err != nil {
		return err
	}
	// Checking first spares the analysis of a large lattice that would be refused.
	if err := inExperiment(func(b *board) error { return b.experiment.Check(v.student, run) }); err != nil {
		return err
	}
	picture := phase.Thumbnail(run.State)
	return inExperiment(func(b *board) error {
		b.studentAnswered(v.student)
		return b.experiment.Submit(v.student, run, picture)
	})
}
