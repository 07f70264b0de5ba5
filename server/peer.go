package server

import (
	"bytes"
	"cmp"
	"context"
	"errors"
	"io"
	"net/http"
	"runtime/debug"
	"sync"
	"time"

	"golang.org/x/time/rate"

	"github.com/nanopattern/nanopattern/server/internal/limit"
	"github.com/nanopattern/nanopattern/server/internal/socket"
	"github.com/nanopattern/nanopattern/server/internal/wire"
)

const (
	beatGap = 5 * time.Second
	// A page answers each beat, so this much silence is a dead link.
	silenceLimit = 30 * time.Second
	// transferLimit is the time for one message, which may be a file on a slow link.
	transferLimit = 2 * time.Minute
	closeLimit    = 5 * time.Second
	uploadChunk   = 64 << 10
)

var errFault = wire.Errorf(wire.Failed, "The connection ended because of a fault in the server. Reload the page.")

// peer is one page at the other end of a websocket.
type peer struct {
	*app
	conn *socket.Conn
	rate *rate.Limiter
	// link is the context of reads and writes, whose end drops the connection.
	link context.Context
	drop context.CancelFunc
	// upload is the memory held by the message last read.
	upload *limit.Share
	// finish ends the exchange; a *wire.Error is sent as the last message.
	finish context.CancelCauseFunc
	tasks  sync.WaitGroup
}

// socketHandler exchanges messages with a page until ctx ends or it returns.
type socketHandler func(ctx context.Context, p *peer, r *http.Request) error

// websocket upgrades each request, and passes the socket to handle.
func (a *app) websocket(handle socketHandler) http.HandlerFunc {
	return func(w http.ResponseWriter, r *http.Request) {
		a.handlers.RLock()
		defer a.handlers.RUnlock()
		conn, err := socket.Accept(w, r)
		if err != nil {
			return
		}
		defer conn.Drop()
		p := &peer{app: a, conn: conn, rate: rate.NewLimiter(rate.Limit(a.limits.MessageRate), 2*a.limits.MessageRate)}
		p.link, p.drop = context.WithCancel(r.Context())
		defer p.drop()
		ctx, finish := context.WithCancelCause(p.link)
		p.finish = finish

		open := a.sockets.Add(1)
		defer a.sockets.Add(-1)
		if open > int64(a.limits.Viewers) {
			finish(wire.Errorf(wire.Busy, "The server has all the viewers that it allows (--max-viewers %d). Try again when one has left.", a.limits.Viewers))
		} else {
			p.start(func() error { return p.beat(ctx) })
			p.start(func() error {
				defer p.releaseUpload()
				return handle(ctx, p, r)
			})
		}
		<-ctx.Done()
		p.closeWithReason(context.Cause(ctx))
	}
}

// start runs a task whose end, or panic, finishes the exchange.
func (p *peer) start(task func() error) {
	p.tasks.Go(func() {
		defer func() {
			if fault := recover(); fault != nil {
				p.log.Error("a connection panicked", "panic", fault, "stack", string(debug.Stack()))
				p.finish(errFault)
			}
		}()
		p.finish(task())
	})
}

// closeWithReason gives the reason for the end, if there is one, and lets the page close the socket.
func (p *peer) closeWithReason(cause error) {
	defer time.AfterFunc(closeLimit, p.drop).Stop()
	if reason, ok := errors.AsType[*wire.Error](cause); ok {
		if reason.Code != wire.Expired {
			p.refused.Add(1)
			p.log.Info("socket refused", "code", reason.Code, "reason", reason.Message)
		}
		_ = p.send(wire.Encode("error", reason, nil))
	}
	p.tasks.Wait()
	p.conn.AwaitClose(p.link)
}

func (p *peer) beat(ctx context.Context) error {
	ticker := time.NewTicker(beatGap)
	defer ticker.Stop()
	for {
		select {
		case <-ticker.C:
			if err := p.send(wire.Encode("beat", struct{}{}, nil)); err != nil {
				return err
			}
		case <-ctx.Done():
			return nil
		}
	}
}

func (p *peer) send(messages ...wire.Message) error {
	defer time.AfterFunc(transferLimit, p.drop).Stop()
	for _, message := range messages {
		if err := p.conn.Write(p.link, message); err != nil {
			return err
		}
		p.sentBytes.Add(int64(len(message.Data)))
	}
	return nil
}

// forward sends all that next gives, until that fails.
func (p *peer) forward(ctx context.Context, next func(context.Context) ([]wire.Message, error)) error {
	for {
		messages, err := next(ctx)
		if err != nil {
			return err
		}
		if err := p.send(messages...); err != nil {
			return err
		}
	}
}

// receive reads the next request. An error that comes with a Seq concerns that
// command alone; any other ends the exchange.
func (p *peer) receive() (wire.Request, error) {
	p.releaseUpload()
	deadline := time.AfterFunc(silenceLimit, p.drop)
	defer deadline.Stop()
	body, binary, err := p.conn.Next(p.link)
	if err != nil {
		return wire.Request{}, err
	}
	if !p.rate.Allow() {
		return wire.Request{}, wire.Errorf(wire.Busy, "This page sent more than %d messages a second (--max-message-rate).", p.limits.MessageRate)
	}
	deadline.Reset(transferLimit)
	message := wire.Message{Binary: binary}
	if message.Data, err = io.ReadAll(io.LimitReader(body, p.limits.Message+1)); err != nil {
		return wire.Request{}, err
	}
	if header, _ := message.Split(); int64(len(header)) > p.limits.Message {
		return wire.Request{}, wire.Errorf(wire.Invalid, "A message may have at most %s (--max-message).", limit.Bytes(p.limits.Message))
	}
	request, err := wire.Decode(message)
	if int64(len(message.Data)) > p.limits.Message {
		var rest error
		request.Payload, rest = p.readRest(request, body)
		err = cmp.Or(rest, err)
	}
	if most := p.payloadLimit(request); err == nil && int64(len(request.Payload)) > most {
		err = wire.Errorf(wire.Invalid, "An upload may have at most %s (--max-upload).", limit.Bytes(most))
	}
	return request, err
}

func (p *peer) payloadLimit(request wire.Request) int64 {
	if request.Type == "hello" {
		return int64(p.limits.Sites()+7) / 8
	}
	return p.limits.Upload
}

// readRest reads a long payload to its end, or to just past its limit.
func (p *peer) readRest(request wire.Request, body io.Reader) ([]byte, error) {
	most := p.payloadLimit(request)
	payload := bytes.NewBuffer(request.Payload)
	p.upload = p.hub.Memory().NewShare()
	var err error
	for more := true; more && err == nil && int64(payload.Len()) <= most; {
		// Memory is claimed as the data comes, twice over since a buffer grows by doubling.
		if err = p.upload.Resize(2 * int64(payload.Len()+uploadChunk)); err == nil {
			var read int64
			read, err = payload.ReadFrom(io.LimitReader(body, uploadChunk))
			more = read == uploadChunk
		}
	}
	return payload.Bytes(), err
}

func (p *peer) releaseUpload() {
	if p.upload != nil {
		p.upload.Release()
		p.upload = nil
	}
}
