// Package socket is the only place that knows the websocket library.
//
//nolint:staticcheck // It is deprecated for having moved to github.com/coder/websocket; the import is the one line to change.
package socket

import (
	"context"
	"io"
	"net/http"

	"nhooyr.io/websocket"

	"github.com/nanopattern/nanopattern/server/internal/wire"
)

// Conn is a websocket. One goroutine may read while any number write. When the
// context of a call ends, the connection is closed.
type Conn struct {
	ws     *websocket.Conn
	unread io.Reader
}

func newConn(ws *websocket.Conn) *Conn {
	ws.SetReadLimit(-1) // readers set their own, to be able to explain it
	return &Conn{ws: ws}
}

// Accept upgrades a request whose Origin has been checked. On failure, it has answered the request.
func Accept(w http.ResponseWriter, r *http.Request) (*Conn, error) {
	ws, err := websocket.Accept(w, r, &websocket.AcceptOptions{InsecureSkipVerify: true})
	if err != nil {
		return nil, err
	}
	return newConn(ws), nil
}

// Dial connects to a server, for tests and benchmarks.
func Dial(ctx context.Context, url string, header http.Header) (*Conn, error) {
	ws, _, err := websocket.Dial(ctx, url, &websocket.DialOptions{HTTPHeader: header, Host: header.Get("Host")}) //nolint:bodyclose // the library closes it
	if err != nil {
		return nil, err
	}
	return newConn(ws), nil
}

// Next discards what is left of the last message, and waits for another.
func (c *Conn) Next(ctx context.Context) (body io.Reader, binary bool, err error) {
	if c.unread != nil {
		if _, err := io.Copy(io.Discard, c.unread); err != nil {
			return nil, false, err
		}
	}
	kind, body, err := c.ws.Reader(ctx)
	c.unread = body
	return body, kind == websocket.MessageBinary, err
}

// Write sends one message.
func (c *Conn) Write(ctx context.Context, m wire.Message) error {
	kind := websocket.MessageText
	if m.Binary {
		kind = websocket.MessageBinary
	}
	return c.ws.Write(ctx, kind, m.Data)
}

// AwaitClose discards messages until the other side closes, or ctx ends.
func (c *Conn) AwaitClose(ctx context.Context) {
	for err := error(nil); err == nil; {
		_, _, err = c.Next(ctx)
	}
}

// Close says goodbye, and waits a few seconds at most for the other side to. It
// is for clients only: the library answers the answer, which browsers log as an error.
func (c *Conn) Close() { _ = c.ws.Close(websocket.StatusNormalClosure, "") }

// Drop closes the connection at once.
func (c *Conn) Drop() { _ = c.ws.CloseNow() }
