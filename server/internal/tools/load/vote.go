package main

import (
	"context"
	"math/rand/v2"
	"time"

	"github.com/nanopattern/nanopattern/server/internal/tools/client"
	"github.com/nanopattern/nanopattern/server/internal/wire"
)

const choices = 3

// takeVote opens a vote, and times it until the presenter has this many ballots.
func (p *page) takeVote(ctx context.Context, voters int) (time.Duration, error) {
	began := time.Now()
	poll := client.Fields{"id": "load", "question": "load", "choices": choices, "phase": wire.Open}
	if _, err := p.Command(ctx, "poll", poll, nil); err != nil {
		return 0, err
	}
	for p.ballots.Load() < int64(voters) {
		if !sleep(ctx, 5*time.Millisecond) {
			return 0, context.Cause(ctx)
		}
	}
	return time.Since(began), nil
}

// followVote counts a presenter's ballots, and has a student vote as soon as it can.
func (p *page) followVote(ctx context.Context, event client.Event) error {
	var class wire.Class
	if err := event.Decode(&class); err != nil || class.Poll == nil {
		return err
	}
	p.ballots.Store(int64(len(class.Poll.Ballots)))
	if p.ownsRun || class.Poll.Mine != nil {
		return nil
	}
	_, err := p.Command(ctx, "vote", client.Fields{"id": class.Poll.ID, "choice": rand.N(choices)}, nil)
	return err
}
