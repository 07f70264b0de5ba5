package server

import (
	"context"
	"io"
	"log/slog"
	"net"
	"net/http"
	"slices"
	"strings"
	"testing"
	"time"

	"go.uber.org/goleak"

	"github.com/nanopattern/nanopattern/server/internal/tools/client"
)

const secret = "0123456789abcdef0123456789abcdef"

type fields = client.Fields

func TestMain(m *testing.M) { goleak.VerifyTestMain(m) }

// patience is how long a test waits for what must come. It only keeps a broken test from hanging.
const patience = 2 * time.Minute

// eventually waits until check finds no fault.
func eventually(t *testing.T, check func() error) {
	t.Helper()
	deadline := time.Now().Add(patience)
	for err := check(); err != nil; err = check() {
		if time.Now().After(deadline) {
			t.Fatal(err)
		}
		time.Sleep(5 * time.Millisecond)
	}
}

// testServer is a real server on loopback.
type testServer struct {
	t    *testing.T
	url  string
	stop func()
}

// fakeAddrListener is a listener on loopback that reports another address.
type fakeAddrListener struct {
	net.Listener
	addr net.Addr
}

func (p fakeAddrListener) Addr() net.Addr { return p.addr }

func start(t *testing.T, options Options) testServer { return startAs(t, options, nil) }

func startAs(t *testing.T, options Options, addr net.Addr) testServer {
	t.Helper()
	return startOn(t, options, func(listener net.Listener) net.Listener {
		if addr == nil {
			return listener
		}
		return fakeAddrListener{listener, addr}
	})
}

func startOn(t *testing.T, options Options, wrap func(net.Listener) net.Listener) testServer {
	t.Helper()
	listener, err := net.Listen("tcp", "127.0.0.1:0")
	if err != nil {
		t.Fatal(err)
	}
	s := testServer{t: t, url: "http://" + listener.Addr().String() + "/"}
	listener = wrap(listener)
	if options.Log == nil {
		options.Log = slog.New(slog.DiscardHandler)
	}
	ctx, cancel := context.WithCancel(context.Background())
	stopped := make(chan struct{})
	go func() {
		defer close(stopped)
		if err := Serve(ctx, listener, options); err != nil {
			t.Error(err)
		}
	}()
	s.stop = func() {
		cancel()
		<-stopped
	}
	t.Cleanup(s.stop)
	return s
}

func headerOf(pairs ...string) http.Header {
	header := http.Header{}
	for i := 0; i < len(pairs); i += 2 {
		header.Set(pairs[i], pairs[i+1])
	}
	return header
}

type httpResponse struct {
	status int
	header http.Header
	body   string
}

// get takes names and values of headers. It follows no redirect and inflates nothing.
func (s testServer) get(path string, headers ...string) httpResponse {
	s.t.Helper()
	request, err := http.NewRequestWithContext(s.t.Context(), http.MethodGet, s.url+path, nil)
	if err != nil {
		s.t.Fatal(err)
	}
	request.Header = headerOf(headers...)
	request.Host = request.Header.Get("Host")
	response, err := (&http.Transport{DisableKeepAlives: true, DisableCompression: true}).RoundTrip(request)
	if err != nil {
		s.t.Fatal(err)
	}
	defer response.Body.Close()
	body, err := io.ReadAll(response.Body)
	if err != nil {
		s.t.Fatal(err)
	}
	return httpResponse{response.StatusCode, response.Header, string(body)}
}

type tab struct {
	*client.Client
	t *testing.T
}

func (s testServer) dial(path string, headers ...string) tab {
	s.t.Helper()
	c, err := client.Dial(s.t.Context(), s.url+path, headerOf(headers...))
	if err != nil {
		s.t.Fatal(err)
	}
	return tab{c, s.t}
}

// open starts a small, paused run, or whatever else hello asks for.
func (s testServer) open(hello fields, headers ...string) tab {
	s.t.Helper()
	if hello == nil {
		hello = fields{"values": fields{"size": "8"}, "paused": true}
	}
	b := s.dial("ws", headers...)
	s.t.Cleanup(b.Drop)
	// A server that refuses at once may have closed already; the next read shows that.
	_ = b.Open(s.t.Context(), "hello", hello, nil)
	return b
}

// await reads up to a message of one of these types, or an error.
func (b tab) await(kinds ...string) client.Event {
	b.t.Helper()
	for {
		event, err := b.Receive(b.t.Context())
		if err != nil {
			b.t.Fatalf("waiting for %v: %v", kinds, err)
		}
		if event.Type == "error" || slices.Contains(kinds, event.Type) {
			return event
		}
	}
}

// expect checks that the next message of a type, or else the error, holds some text.
func (b tab) expect(kind, want string) {
	b.t.Helper()
	if event := b.await(kind); event.Type != kind || !strings.Contains(string(event.Header), want) {
		b.t.Errorf("got %s, want a %s with %s", event.Header, kind, want)
	}
}

func (b tab) command(kind string, f fields, payload []byte) tab {
	b.t.Helper()
	if _, err := b.Command(b.t.Context(), kind, f, payload); err != nil {
		b.t.Fatal(err)
	}
	return b
}
