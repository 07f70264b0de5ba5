// Package client implements the page's side of the protocol, for tests and benchmarks.
package client

import (
	"bytes"
	"compress/zlib"
	"context"
	"encoding/json"
	"fmt"
	"io"
	"maps"
	"net/http"
	"strings"
	"sync/atomic"

	"github.com/nanopattern/nanopattern/server/internal/socket"
	"github.com/nanopattern/nanopattern/server/internal/wire"
)

// Fields are the keys of a message, other than its type.
type Fields = map[string]any

var ack = wire.Encode("ack", struct{}{}, nil)

// Client is one connection. One goroutine may read while others send.
type Client struct {
	*socket.Conn
	// Received counts the bytes of all messages read.
	Received atomic.Int64
	seq      atomic.Int64
	buffer   bytes.Buffer
}

// Event is a message from the server.
type Event struct {
	Type            string
	Header, Payload []byte
}

// Dial connects to a websocket at an http URL.
func Dial(ctx context.Context, url string, header http.Header) (*Client, error) {
	conn, err := socket.Dial(ctx, strings.Replace(url, "http", "ws", 1), header)
	if err != nil {
		return nil, err
	}
	return &Client{Conn: conn}, nil
}

// Send sends a message, with a payload unless that is nil.
func (c *Client) Send(ctx context.Context, kind string, fields Fields, payload []byte) error {
	return c.Write(ctx, wire.Encode(kind, merge(fields, nil), payload))
}

// Open sends the first message: "hello" or "start".
func (c *Client) Open(ctx context.Context, kind string, fields Fields, payload []byte) error {
	return c.Send(ctx, kind, merge(Fields{"version": wire.Version}, fields), payload)
}

// Command sends a message with the next number, and returns that.
func (c *Client) Command(ctx context.Context, kind string, fields Fields, payload []byte) (seq int64, err error) {
	seq = c.seq.Add(1)
	return seq, c.Send(ctx, kind, merge(fields, Fields{"seq": seq}), payload)
}

func merge(a, b Fields) Fields {
	all := Fields{}
	maps.Copy(all, a)
	maps.Copy(all, b)
	return all
}

// Read takes the next message and does not answer it.
func (c *Client) Read(ctx context.Context) (Event, error) {
	message, err := c.ReadMessage(ctx)
	if err != nil {
		return Event{}, err
	}
	return parse(message)
}

// ReadMessage is Read for a caller that gives the message to a [Joiner].
func (c *Client) ReadMessage(ctx context.Context) (wire.Message, error) {
	body, binary, err := c.Next(ctx)
	if err != nil {
		return wire.Message{}, err
	}
	c.buffer.Reset()
	if _, err := c.buffer.ReadFrom(body); err != nil {
		return wire.Message{}, err
	}
	data := bytes.Clone(c.buffer.Bytes())
	c.Received.Add(int64(len(data)))
	return wire.Message{Data: data, Binary: binary}, nil
}

// parse relies on the server to write the type first. Decoding each header would slow a load test's clients.
func parse(message wire.Message) (event Event, err error) {
	event.Header, event.Payload = message.Split()
	rest, isTyped := bytes.CutPrefix(event.Header, []byte(`{"type":"`))
	if !isTyped {
		return event, fmt.Errorf("a message does not start with its type: %.80s", event.Header)
	}
	kind, _, _ := bytes.Cut(rest, []byte(`"`))
	event.Type = string(kind)
	return event, nil
}

// Receive takes the next message, and answers it as a page would.
func (c *Client) Receive(ctx context.Context) (Event, error) {
	event, err := c.Read(ctx)
	c.Answer(ctx, event)
	return event, err
}

// Answer sends what a page would. A failure shows at the next read, after what is still on its way.
func (c *Client) Answer(ctx context.Context, event Event) {
	switch event.Type {
	case "frame", "partial":
		_ = c.Write(ctx, ack)
	case "beat":
		_ = c.Send(ctx, "beat", nil, nil)
	}
}

// Inflate decompresses the payload.
func (e Event) Inflate() ([]byte, error) {
	reader, err := zlib.NewReader(bytes.NewReader(e.Payload))
	if err != nil {
		return nil, err
	}
	return io.ReadAll(reader)
}

// Decode reads the message's fields into a struct of package wire.
func (e Event) Decode(into any) (err error) {
	fields := e.Header
	if e.Type == "measures" {
		if fields, err = e.Inflate(); err != nil {
			return err
		}
	}
	return json.Unmarshal(fields, into)
}
