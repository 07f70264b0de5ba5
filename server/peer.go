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
	"sync/atomic"
	"time"

	"golang.org/x/time/rate"

	"github.com/nanopattern/nanopattern/server/internal/limit"
	"github.com/nanopattern/nanopattern/server/internal/socket"
	"github.com/nanopattern/nanopattern/server/internal/wire"
)

const (
	heartbeatInterval = 5 * time.Second
	// A page answers each heartbeat, so this long without a message means that the connection is lost.
	silenceTimeout = 30 * time.Second
	// transferTimeout is the time for one message on a slow connection, or for one piece of a long one.
	transferTimeout = 2 * time.Minute
	closeTimeout    = 5 * time.Second
	uploadChunk     = 64 << 10
)

var errPanic = wire.Errorf(wire.Failed, "The connection ended because of a fault in the server. Reload the page.")

// peer is one page at the other end of a websocket.
type peer struct {
	*app
	conn *socket.Conn
	rate *rate.Limiter
	// connCtx is the context of reads and writes. Cancelling it, with drop, closes the connection.
	connCtx context.Context
	drop    context.CancelFunc
	// upload is the memory held by the message last read.
	upload *limit.Share
	// takesParts says that the page has asked for long messages in parts.
	takesParts atomic.Bool
	// sendingParts keeps the parts of two messages from mixing. Short messages may pass between parts.
	sendingParts sync.Mutex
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
		p.connCtx, p.drop = context.WithCancel(r.Context())
		defer p.drop()
		ctx, finish := context.WithCancelCause(p.connCtx)
		p.finish = finish

		open := a.sockets.Add(1)
		defer a.sockets.Add(-1)
		if open > int64(a.limits.Viewers) && !a.hub.EvictViewer() {
			finish(wire.Errorf(wire.Busy, "The server has all the viewers that it allows (--max-viewers %d). Try again when one has left.", a.limits.Viewers))
		} else {
			p.start(func() error { return p.sendHeartbeats(ctx) })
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
			if value := recover(); value != nil {
				p.log.Error("a connection panicked", "panic", value, "stack", string(debug.Stack()))
				p.finish(errPanic)
			}
		}()
		p.finish(task())
	})
}

// closeWithReason gives the reason for the end, if there is one, and lets the page close the socket.
func (p *peer) closeWithReason(cause error) {
	defer time.AfterFunc(closeTimeout, p.drop).Stop()
	if reason, ok := errors.AsType[*wire.Error](cause); ok {
		if reason.Code != wire.Expired {
			p.refused.Add(1)
			p.log.Info("socket refused", "code", reason.Code, "reason", reason.Message)
		}
		_ = p.send(wire.Encode("error", reason, nil))
	}
	p.tasks.Wait()
	p.conn.AwaitClose(p.connCtx)
}

func (p *peer) sendHeartbeats(ctx context.Context) error {
	ticker := time.NewTicker(heartbeatInterval)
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
	for _, message := range messages {
		write := p.write
		if len(message.Data) > wire.PartSize && p.takesParts.Load() {
			write = p.writeParts
		}
		if err := write(message); err != nil {
			return err
		}
	}
	return nil
}

func (p *peer) writeParts(message wire.Message) error {
	p.sendingParts.Lock()
	defer p.sendingParts.Unlock()
	for part := range message.Parts() {
		if err := p.write(part); err != nil {
			return err
		}
	}
	return nil
}

func (p *peer) write(message wire.Message) error {
	defer time.AfterFunc(transferTimeout, p.drop).Stop()
	if err := p.conn.Write(p.connCtx, message); err != nil {
		return err
	}
	p.sentBytes.Add(int64(len(message.Data)))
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
	deadline := time.AfterFunc(silenceTimeout, p.drop)
	defer deadline.Stop()
	body, binary, err := p.conn.Next(p.connCtx)
	if err != nil {
		return wire.Request{}, err
	}
	if !p.rate.Allow() {
		return wire.Request{}, wire.Errorf(wire.Busy, "This page sent more than %d messages a second (--max-message-rate).", p.limits.MessageRate)
	}
	deadline.Reset(transferTimeout)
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
		request.Payload, rest = p.readRest(request, body, deadline)
		err = cmp.Or(rest, err)
	}
	if maxBytes := p.payloadLimit(request); err == nil && int64(len(request.Payload)) > maxBytes {
		err = wire.Errorf(wire.Invalid, "An upload may have at most %s (--max-upload).", limit.Bytes(maxBytes))
	}
	return request, err
}

func (p *peer) payloadLimit(request wire.Request) int64 {
	if request.Type == "hello" {
		// The packed sites, and a twin's counts, which take at most a byte for each site.
		return int64((p.limits.Sites()+7)/8 + p.limits.Sites())
	}
	return p.limits.Upload
}

// readRest reads a long payload to its end, or to just past its limit.
func (p *peer) readRest(request wire.Request, body io.Reader, deadline *time.Timer) ([]byte, error) {
	maxBytes := p.payloadLimit(request)
	payload := bytes.NewBuffer(request.Payload)
	p.upload = p.hub.Memory().NewShare()
	var err error
	for more := true; more && err == nil && int64(payload.Len()) <= maxBytes; {
		// Memory is claimed as the data comes, twice over since a buffer grows by doubling.
		if err = p.upload.Resize(2 * int64(payload.Len()+uploadChunk)); err == nil {
			deadline.Reset(transferTimeout)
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
