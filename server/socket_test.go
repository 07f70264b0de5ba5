package server

import (
	"bytes"
	"fmt"
	"io"
	"log/slog"
	"net"
	"net/http"
	"os"
	"path/filepath"
	"runtime"
	"strings"
	"testing"
	"time"

	"go.uber.org/goleak"

	"github.com/nanopattern/nanopattern/server/internal/live"
	"github.com/nanopattern/nanopattern/server/internal/wire"
)

func TestABadCommandIsRefusedAndTheRunGoesOn(t *testing.T) {
	b := start(t, Options{}).open(nil)
	b.command("speed", fields{"speed": nil}, nil).expect("reply", "must not hold null")
	b.command("set", fields{"values": fields{"beta": "Inf"}}, nil).expect("reply", `"name":"beta"`)
	b.command("pause", nil, []byte("payload")).expect("reply", "takes no payload")
	b.command("step", fields{"sweeps": 1}, nil).expect("reply", `"refusals":[]`)
	if err := b.Write(t.Context(), wire.Message{Data: []byte("{")}); err != nil {
		t.Fatal(err)
	}
	b.expect("error", "not valid JSON")
}

func TestTheFirstMessageIsChecked(t *testing.T) {
	s := start(t, Options{})
	s.open(fields{"version": 99}).expect("error", "Reload the page")
	s.open(fields{"room": "nonsense"}).expect("error", "is not the name of a room")
	b := s.dial("ws")
	defer b.Drop()
	b.command("pause", nil, nil).expect("error", "the first message must be hello")
}

func TestLimitsOnSockets(t *testing.T) {
	s := start(t, Options{Limits: Limits{Viewers: 1}})
	s.open(nil).expect("welcome", "")
	s.open(nil).expect("error", "--max-viewers 1")

	s = start(t, Options{Limits: Limits{Message: 4096, Upload: 180000}})
	b := s.open(nil)
	upload := fields{"kind": "lattice", "name": "a.csv"}
	rows := func(size int) []byte { return bytes.Repeat([]byte(strings.Repeat("1,", size-1)+"0\n"), size) }
	b.command("upload", upload, rows(301)).expect("reply", "--max-upload")
	b.command("upload", upload, rows(600)).expect("reply", "--max-upload")
	b.command("upload", upload, rows(300)).expect("state", `"size":"300"`)
	b.command("set", fields{"values": fields{"beta": strings.Repeat("1", 5000)}}, nil).expect("error", "--max-message")

	b = start(t, Options{Limits: Limits{MessageRate: 1}}).open(nil)
	for range 200 {
		_ = b.Send(t.Context(), "ack", nil, nil) // fails once the server has closed the socket
	}
	b.expect("error", "--max-message-rate")
}

func TestStoppingClosesEverySocket(t *testing.T) {
	// A file can be read while it is written, which a slow log may still be once the server has stopped.
	log, err := os.Create(filepath.Join(t.TempDir(), "log"))
	if err != nil {
		t.Fatal(err)
	}
	defer log.Close()
	s := start(t, Options{Log: slog.New(slog.NewTextHandler(log, &slog.HandlerOptions{Level: slog.LevelDebug}))})
	teacher := s.open(fields{"values": fields{"size": "32"}, "speed": wire.FlatOut, "secret": secret})
	student := s.open(fields{"room": live.Name(secret)})
	teacher.await("frame")
	student.await("frame")
	silent := s.dial("ws")
	s.stop()
	for _, b := range []tab{teacher, student, silent} {
		var closed error
		for closed == nil {
			_, closed = b.Read(t.Context())
		}
		b.Drop()
	}
	eventually(t, func() error { return goleak.Find() }) // the log's goroutine among them
	if text, _ := os.ReadFile(log.Name()); !bytes.Contains(text, []byte("room opened")) || bytes.Contains(text, []byte(secret)) {
		t.Errorf("the log must tell of the room, and not its secret:\n%s", text)
	}
}

// awaitMetrics waits until the server reports all these lines.
func (s testServer) awaitMetrics(lines ...string) {
	s.t.Helper()
	eventually(s.t, func() error {
		metrics := s.get("metrics").body
		for _, line := range lines {
			if !strings.Contains(metrics, "\nnanopattern_"+line+"\n") {
				return fmt.Errorf("the metrics do not show %s", line)
			}
		}
		return nil
	})
}

func TestAStudyStopsWhenItsPageGoes(t *testing.T) {
	s := start(t, Options{Metrics: true})
	begin := func(name string) tab {
		b := s.dial("job")
		t.Cleanup(b.Drop)
		options := fields{"link": fields{"size": "32", "steps": "1e8"}}
		if err := b.Open(t.Context(), "start", fields{"name": name, "options": options}, nil); err != nil {
			t.Fatal(err)
		}
		return b
	}
	begin("none such").expect("error", "name must be one of compare")
	b := begin("compare")
	b.expect("partial", "")
	s.awaitMetrics("studies 1")
	b.Drop()
	s.awaitMetrics("studies 0", "memory_reserved_bytes 0")
}

func TestAThousandVisitsLeakNothing(t *testing.T) {
	s := start(t, Options{Metrics: true, Limits: Limits{Linger: time.Millisecond, Runs: 2000, Viewers: 2000, Memory: 1 << 32}})
	name := live.Name(secret)
	visit := func(count int) (heap int64) {
		for i := range count {
			hello, last := fields{"values": fields{"size": "8"}}, "frame"
			switch {
			case i%100 == 0:
				hello["secret"] = secret
			case i%3 == 0:
				hello, last = fields{"room": name[:9] + string(name[i%10])}, "classroom"
			}
			b := s.dial("ws")
			if err := b.Open(t.Context(), "hello", hello, nil); err != nil {
				t.Fatal(err)
			}
			if i%7 != 0 { // the rest disconnect before the reply to hello
				b.expect(last, "")
			}
			if i%2 == 0 {
				b.Close()
			}
			b.Drop()
		}
		s.awaitMetrics("sockets 0", "runs 0", "followers 0", "memory_reserved_bytes 0")
		runtime.GC()
		runtime.GC() // the second empties the pools
		var stats runtime.MemStats
		runtime.ReadMemStats(&stats)
		return int64(stats.HeapAlloc)
	}
	before := visit(100)
	goroutines := goleak.IgnoreCurrent()
	// One run or socket kept for each visit would be megabytes.
	if grown := visit(1000) - before; grown > 300<<10 {
		t.Errorf("the heap grew by %d bytes", grown)
	}
	eventually(t, func() error { return goleak.Find(goroutines) })
}

func TestAHiddenPageGivesUpItsSocket(t *testing.T) {
	s := start(t, Options{Limits: Limits{Viewers: 1}})
	hidden := s.open(fields{"values": fields{"size": "8"}, "hidden": true})
	hidden.expect("welcome", "")
	s.open(nil).expect("frame", "")
	hidden.expect("error", `"code":"expired"`)
	s.open(nil).expect("error", "--max-viewers 1")
}

func TestALongMessageComesInPartsOnRequest(t *testing.T) {
	s := start(t, Options{})
	hello := fields{"values": fields{"size": "600", "seed": "1"}, "paused": true}
	whole := s.open(hello).await("frame", "part")
	hello["parts"] = true
	b := s.open(hello)
	joined := wire.Message{Binary: true}
	for part := (wire.Part{}); !part.Last; {
		event := b.await("frame", "part")
		if err := event.Decode(&part); err != nil || !part.Binary || len(event.Payload) > wire.PartSize {
			t.Fatalf("got %s with %d bytes, want a part", event.Header, len(event.Payload))
		}
		joined.Data = append(joined.Data, event.Payload...)
	}
	if _, payload := joined.Split(); whole.Type != "frame" || !bytes.Equal(payload, whole.Payload) {
		t.Errorf("the parts do not add up to %s", whole.Header)
	}
}

// failOnce is a listener whose first error makes http.Server log, and go on.
type failOnce struct {
	net.Listener
	failed bool
}

func (l *failOnce) Accept() (net.Conn, error) {
	if !l.failed {
		l.failed = true
		return nil, os.ErrDeadlineExceeded
	}
	return l.Listener.Accept()
}

func TestALogThatNobodyReadsBlocksNothing(t *testing.T) {
	unread, console := io.Pipe()
	defer unread.Close()
	log := slog.New(slog.NewTextHandler(console, &slog.HandlerOptions{Level: slog.LevelDebug}))
	s := startOn(t, Options{Log: log}, func(l net.Listener) net.Listener { return &failOnce{Listener: l} })
	s.open(fields{"values": fields{"size": "8"}, "secret": secret}).expect("frame", "")
	s.open(fields{"room": live.Name(secret)}).expect("frame", "")
	s.open(fields{"version": 99}).expect("error", "Reload the page")
	if status := s.get("healthz", "Host", "elsewhere.example").status; status != http.StatusForbidden {
		t.Errorf("got status %d, want a refusal", status)
	}
	s.stop()
}
