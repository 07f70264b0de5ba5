package server

import (
	"context"
	"errors"
	"net/http"

	"github.com/nanopattern/nanopattern/server/internal/wire"
)

// flowControl takes the acknowledgements and visibility of a page that watches a run or a job.
type flowControl interface {
	Acknowledge()
	SetHidden(hidden bool)
}

// handleFlowControl passes on a message that needs no reply, and reports whether it was one.
func handleFlowControl(request wire.Request, to flowControl) bool {
	switch request.Type {
	case "ack":
		to.Acknowledge()
	case "view":
		to.SetHidden(request.Hidden)
	case "beat":
	default:
		return false
	}
	return true
}

// expect reads the first message, which must be of this kind.
func (p *peer) expect(kind string) (wire.Request, error) {
	request, err := p.receive()
	if err == nil && request.Type != kind {
		err = wire.Errorf(wire.Invalid, "the first message must be %s, not %s", kind, request.Type)
	}
	p.takesParts.Store(request.Parts)
	return request, err
}

// serveRun shows a page its run, or the room that it follows.
func (a *app) serveRun(ctx context.Context, p *peer, r *http.Request) error {
	hello, err := p.expect("hello")
	if err != nil {
		return err
	}
	viewer, welcome, err := a.hub.Join(ctx, hello, func() string { return a.linkBase(r) })
	if err != nil {
		return wire.AsError(err)
	}
	defer viewer.Leave()
	if err := p.send(wire.Encode("welcome", welcome, nil)); err != nil {
		return err
	}
	p.start(func() error { return p.forward(ctx, viewer.Next) })
	for ctx.Err() == nil {
		request, err := p.receive()
		_, isRefusal := errors.AsType[*wire.Error](err)
		switch {
		case isRefusal && request.Seq > 0:
			viewer.Refuse(ctx, request.Seq, err)
		case err != nil:
			return err
		case request.Type == "show":
			viewer.Show(request.Part, request.Payload)
		case !handleFlowControl(request, viewer):
			viewer.Do(ctx, request)
		}
	}
	return nil
}

// serveJob runs one job until it ends or its page disconnects.
func (a *app) serveJob(ctx context.Context, p *peer, _ *http.Request) error {
	start, err := p.expect("start")
	if err != nil {
		return err
	}
	job := a.jobs.New()
	p.start(func() error { return p.forward(ctx, job.Next) })
	p.start(func() error {
		a.studies.Add(1)
		defer a.studies.Add(-1)
		done, err := job.Run(ctx, start.Name, start.Options, start.Payload)
		if err != nil {
			return wire.AsError(err)
		}
		return p.send(done)
	})
	for ctx.Err() == nil {
		request, err := p.receive()
		if err != nil {
			return err
		}
		if !handleFlowControl(request, job) {
			return wire.Errorf(wire.Invalid, "a job that has started takes ack, view and beat, not %s", request.Type)
		}
	}
	return nil
}
