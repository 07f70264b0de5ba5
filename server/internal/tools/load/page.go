package main

import (
	"context"
	"fmt"
	"math/rand/v2"
	"sync/atomic"
	"time"

	"github.com/nanopattern/nanopattern/server/internal/tools/client"
	"github.com/nanopattern/nanopattern/server/internal/wire"
)

// page acts as a browser tab.
type page struct {
	*client.Client
	ownsRun         bool
	frames, ballots atomic.Int64
	// shown has the Seq of each frame that reflects a new command.
	shown chan int64
}

func openPage(ctx context.Context, url string, hello client.Fields) (*page, error) {
	c, err := client.Dial(ctx, url+"ws", nil)
	if err != nil {
		return nil, err
	}
	context.AfterFunc(ctx, c.Drop)
	hello["page"], hello["parts"] = "explore", true
	return &page{Client: c, ownsRun: hello["room"] == nil, shown: make(chan int64, 1)}, c.Open(ctx, "hello", hello, nil)
}

// watch reads messages until the connection ends.
func (p *page) watch(ctx context.Context) error {
	var seen int64
	var joiner client.Joiner
	for {
		message, err := p.ReadMessage(ctx)
		if err != nil {
			return err
		}
		event, err := joiner.Add(message)
		p.Answer(ctx, event)
		switch {
		case err != nil:
			return err
		case event.Type == "error":
			return fmt.Errorf("the server said %s", event.Header)
		case event.Type == "class":
			if err := p.followVote(ctx, event); err != nil {
				return err
			}
			continue
		case event.Type != "frame":
			continue
		}
		p.frames.Add(1)
		if p.ownsRun {
			var frame wire.Frame
			if err := event.Decode(&frame); err != nil {
				return err
			}
			if frame.Seq > seen {
				seen = frame.Seq
				p.shown <- seen // moveSliders sends one command at a time, so this never blocks
			}
		}
	}
}

// stall answers beats on time, so that it stays connected, but never reads.
func (p *page) stall(ctx context.Context) error {
	for sleep(ctx, 5*time.Second) {
		if err := p.Send(ctx, "beat", nil, nil); err != nil {
			return err
		}
	}
	return nil
}

// moveSliders moves a slider about twice a second until the deadline, and times each
// move to the frame that reflects it. Every other move rebuilds the fields.
func (p *page) moveSliders(ctx context.Context, deadline time.Time) (latencies []time.Duration, err error) {
	for i := 0; sleep(ctx, rand.N(time.Second)) && time.Now().Before(deadline); i++ {
		name, value := "beta", 0.19+0.02*rand.Float64()
		if i%2 == 1 {
			name, value = "chi", 0.095+0.01*rand.Float64()
		}
		began := time.Now()
		if _, err := p.Command(ctx, "set", client.Fields{"values": client.Fields{name: fmt.Sprintf("%.4f", value)}}, nil); err != nil {
			return nil, err
		}
		select {
		case <-p.shown:
			latencies = append(latencies, time.Since(began))
		case <-ctx.Done():
			return nil, context.Cause(ctx)
		}
	}
	return latencies, nil
}

func sleep(ctx context.Context, length time.Duration) (completed bool) {
	select {
	case <-time.After(length):
		return true
	case <-ctx.Done():
		return false
	}
}
