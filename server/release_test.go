package server

import (
	"context"
	"encoding/json"
	"os"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/nanopattern/nanopattern/server/internal/tools/client"
	"github.com/nanopattern/nanopattern/server/internal/tools/jsonshape"
	"github.com/nanopattern/nanopattern/server/internal/wire"
	"github.com/nanopattern/nanopattern/sim"
)

// Limits is an alias of an internal type, whose members apidiff does not compare.
// These declarations stop compiling if one that the release had is removed or changes type.
var (
	_ = Limits{
		Runs: int(1), Viewers: int(1), Size: int(1), StepCost: float64(1),
		StudySteps: float64(1), Memory: int64(1), Message: int64(1), MessageRate: int(1),
		Upload: int64(1), Unpacked: int64(1), Linger: time.Duration(1), Idle: time.Duration(1),
	}
	_ interface {
		OrDefault() Limits
		Sites() int
		MaxSize(dim int) int
		Check(p sim.Params) error
		CheckStudy(steps float64) error
	} = Limits{}
)

// recorded is one line of a file in testdata/release. Each file is one socket between
// the release's page and its server, without repeated acks, and with one server message
// of each shape other than beats and partial results, whose arrival depends on timing.
type recorded struct {
	From    string
	Header  json.RawMessage
	Payload []byte
}

// addMessage adds a server message to a shape, under its type.
func addMessage(t *testing.T, shape jsonshape.Shape, event client.Event) {
	t.Helper()
	var value any
	if err := event.Decode(&value); err != nil {
		t.Fatal(err)
	}
	shape.Add(event.Type, value)
	if len(event.Payload) > 0 {
		shape.Add(event.Type+"'s payload", true)
	}
}

// replay sends what the release's page sent. No request may be refused, and the
// server's messages must have every key that the release's had.
func replay(t *testing.T, route, name string) {
	t.Helper()
	text, err := os.ReadFile("testdata/release/" + name + ".jsonl")
	if err != nil {
		t.Fatal(err)
	}
	b := start(t, Options{}).dial(route)
	defer b.Drop()
	ctx, cancel := context.WithTimeout(t.Context(), patience)
	defer cancel()

	want, got := jsonshape.Shape{}, jsonshape.Shape{}
	receive := func() string {
		event, err := b.Receive(ctx)
		if err != nil {
			t.Fatalf("%v; the server has not sent %v", err, got.Lacks(want))
		}
		var answer struct {
			Refusals []wire.Refusal
			Result   struct{ Refusals []wire.Refusal }
		}
		if err := json.Unmarshal(event.Header, &answer); err != nil || event.Type == "error" ||
			len(slices.Concat(answer.Refusals, answer.Result.Refusals)) > 0 {
			t.Fatalf("the server said %s", event.Header)
		}
		addMessage(t, got, event)
		return event.Type
	}
	for line := range strings.Lines(string(text)) {
		var m recorded
		var header struct {
			Type string
			Seq  int64
		}
		if err := json.Unmarshal([]byte(line), &m); err != nil || json.Unmarshal(m.Header, &header) != nil {
			t.Fatalf("cannot read %q", line)
		}
		if m.From == "server" {
			addMessage(t, want, client.Event{Type: header.Type, Header: m.Header, Payload: m.Payload})
			for got[header.Type] == "" { // or later commands could replace the first before it was sent
				receive()
			}
			continue
		}
		message := wire.Message{Data: m.Header}
		if m.Payload != nil {
			message = wire.Message{Data: slices.Concat([]byte(m.Header), []byte("\n"), m.Payload), Binary: true}
		}
		if err := b.Write(ctx, message); err != nil {
			t.Fatal(err)
		}
		for awaitsReply := header.Seq > 0; awaitsReply; {
			awaitsReply = receive() != "reply"
		}
	}
	if len(want) == 0 {
		t.Fatal("the recording holds no message from the server")
	}
	for len(got.Lacks(want)) > 0 {
		if receive() == "done" && len(got.Lacks(want)) > 0 {
			t.Fatalf("the result lacks %v", got.Lacks(want))
		}
	}
}

func TestTheReleasesPageCanDriveARun(t *testing.T) { replay(t, "ws", "run") }

func TestTheReleasesPagesCanRunTheirJobs(t *testing.T) {
	for _, name := range []string{"compare-settings", "compare", "hysteresis-settings", "hysteresis"} {
		t.Run(name, func(t *testing.T) { replay(t, "job", name) })
	}
}
