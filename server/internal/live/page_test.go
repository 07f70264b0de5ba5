package live

import (
	"context"
	"crypto/subtle"
	"log/slog"
	"maps"
	"sync"
	"testing"
	"testing/synctest"
	"time"

	"github.com/nanopattern/nanopattern/server/internal/cpu"
	"github.com/nanopattern/nanopattern/server/internal/limit"
	"github.com/nanopattern/nanopattern/server/internal/tools/client"
	"github.com/nanopattern/nanopattern/server/internal/wire"
)

// The tests here run on synctest's clock, which stands still while anything computes.

type (
	fields = client.Fields
	values = map[string]string
)

const (
	secret = "0123456789abcdef0123456789abcdef"
	// sweep is the steps in a sweep of the lattice that small asks for.
	sweep = 32 * 32
)

func small() fields { return fields{"values": values{"size": "32", "seed": "7"}, "paused": true} }

func withHub(t *testing.T, limits limit.Limits, test func(t *testing.T, hub *Hub)) {
	t.Helper()
	synctest.Test(t, func(t *testing.T) {
		hub := NewHub(limits.OrDefault(), cpu.NewPool(1), slog.New(slog.DiscardHandler))
		defer hub.Close()
		test(t, hub)
	})
}

// screen is the newest message of each kind that a page has received.
type screen struct {
	state     wire.State
	frame     wire.Frame
	body      []byte
	measures  wire.Measures
	classroom wire.Classroom
	reply     wire.Reply
	file      []byte
	class     wire.Class
	// shown is the last scene or view, and view the last view: the header and then the content.
	shown, view string
	// These add up over all messages.
	thumbnails                       []wire.Thumbnail
	frames, bytes, classes, closings int
	ended                            error
}

func (s screen) bits() []byte {
	if s.frame.Dim == 1 {
		return s.body[:(s.frame.Size+7)/8]
	}
	return s.body[:(s.frame.Size*s.frame.Size+7)/8]
}

// page stands in for a browser tab.
type page struct {
	*Viewer
	t       *testing.T
	welcome wire.Welcome
	seq     int64

	mu      sync.Mutex
	screen  screen
	stalled bool
	joiner  client.Joiner
}

func request(t *testing.T, kind string, f fields, payload []byte) wire.Request {
	t.Helper()
	r, err := wire.Decode(wire.Encode(kind, f, payload))
	if err != nil {
		t.Fatal(err)
	}
	return r
}

func tryJoin(t *testing.T, hub *Hub, hello fields, payload []byte) (*page, error) {
	t.Helper()
	hello["version"] = wire.Version
	viewer, welcome, err := hub.Join(t.Context(), request(t, "hello", hello, payload), func() string { return "http://school.example/" })
	if err != nil {
		return nil, err
	}
	p := &page{Viewer: viewer, t: t, welcome: welcome}
	go p.watch(t.Context())
	return p, nil
}

func join(t *testing.T, hub *Hub, hello fields) *page {
	t.Helper()
	p, err := tryJoin(t, hub, hello, nil)
	if err != nil {
		t.Fatal(err)
	}
	return p
}

func (p *page) watch(ctx context.Context) {
	for {
		messages, err := p.Next(ctx)
		p.mu.Lock()
		p.screen.ended = err
		for _, message := range messages {
			if err := p.show(message); err != nil {
				p.t.Error(err)
			}
		}
		p.mu.Unlock()
		if err != nil {
			return
		}
	}
}

// decodeFresh decodes into a new value, so that copies of the old one stay as they were.
func decodeFresh[T any](event client.Event, into *T) error {
	*into = *new(T)
	return event.Decode(into)
}

func (p *page) show(message wire.Message) error {
	s := &p.screen
	s.bytes += len(message.Data)
	event, err := p.joiner.Add(message)
	if err != nil {
		return err
	}
	switch event.Type {
	case "part":
		return nil
	case "scene", "view":
		content, err := event.Inflate()
		if s.shown = string(event.Header) + string(content); event.Type == "view" {
			s.view = s.shown
		}
		return err
	case "class":
		err := decodeFresh(event, &s.class)
		if s.classes++; s.class.Results != nil {
			s.thumbnails = append(s.thumbnails, s.class.Results.Thumbnails...)
		}
		return err
	case "state":
		return decodeFresh(event, &s.state)
	case "measures":
		return decodeFresh(event, &s.measures)
	case "classroom":
		err := decodeFresh(event, &s.classroom)
		if !s.classroom.Open {
			s.closings++
		}
		return err
	case "reply":
		s.file = event.Payload
		return decodeFresh(event, &s.reply)
	}
	if err := decodeFresh(event, &s.frame); err != nil {
		return err
	}
	body, err := event.Inflate()
	if s.frame.Delta {
		subtle.XORBytes(body, body, s.body)
	}
	s.body = body
	if s.frames++; !p.stalled {
		p.Acknowledge()
	}
	return err
}

// after lets time pass, and returns the screen.
func (p *page) after(wait time.Duration) screen {
	time.Sleep(wait)
	synctest.Wait()
	p.mu.Lock()
	defer p.mu.Unlock()
	return p.screen
}

// settled is the screen once all that was on its way has come.
func (p *page) settled() screen { return p.after(time.Second) }

func (p *page) stall(stalled bool) {
	p.mu.Lock()
	defer p.mu.Unlock()
	p.stalled = stalled
}

// try sends a command, and returns the screen at its reply.
func (p *page) try(kind string, f fields, payload []byte) screen {
	p.t.Helper()
	p.seq++
	all := fields{"seq": p.seq}
	maps.Copy(all, f)
	p.Do(p.t.Context(), request(p.t, kind, all, payload))
	s := p.after(0)
	if p.run == nil {
		s = p.after(2 * followerInterval)
	}
	if s.reply.Seq != p.seq {
		p.t.Fatalf("%s got no reply; the page ended with %v", kind, s.ended)
	}
	return s
}

// do sends a command that must succeed, and returns the screen at its reply.
func (p *page) do(kind string, f fields) screen {
	p.t.Helper()
	s := p.try(kind, f, nil)
	if len(s.reply.Refusals) > 0 {
		p.t.Fatalf("%s was refused: %v", kind, s.reply.Refusals)
	}
	return s
}

func (p *page) set(v values) screen { return p.try("set", fields{"values": v}, nil) }

func refused(refusals []wire.Refusal) (names string) {
	for _, refusal := range refusals {
		names += "[" + refusal.Name + "]"
	}
	return names
}

func equal[T comparable](t *testing.T, what string, got, want T) {
	t.Helper()
	if got != want {
		t.Errorf("%s: got %v, want %v", what, got, want)
	}
}

func between[T int | int64 | float64](t *testing.T, what string, got, low, high T) {
	t.Helper()
	if got < low || got > high {
		t.Errorf("%s: got %v, want %v to %v", what, got, low, high)
	}
}
