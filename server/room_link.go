package server

import (
	"fmt"
	"net/http"
	"strings"

	qrcode "github.com/skip2/go-qrcode"

	"github.com/nanopattern/nanopattern/server/internal/address"
	"github.com/nanopattern/nanopattern/server/internal/live"
)

// linkBase is the address of this server for students, or "" if they cannot reach it.
func (a *app) linkBase(r *http.Request) string {
	switch {
	case a.public != nil:
		return a.public.String()
	case address.IsLoopback(a.listener):
		return ""
	case !address.IsLocal(r.Host):
		return "http://" + r.Host + "/" // the address that the presenter used is known to work
	}
	if shared := address.Shared(a.listener); len(shared) > 0 {
		return shared[0]
	}
	return ""
}

// serveQR draws a room's link. It refuses other links, so that no QR code from this server leads to another site.
func (a *app) serveQR(w http.ResponseWriter, r *http.Request) {
	link := r.URL.Query().Get("link")
	_, typed, _ := strings.Cut(link, "?room=")
	name, err := live.ParseName(typed)
	if err != nil || link != live.Link(a.linkBase(r), name) {
		http.Error(w, "link must be that of a room on this server", http.StatusBadRequest)
		return
	}
	code, err := qrcode.New(link, qrcode.Medium)
	if err != nil {
		http.Error(w, "the link is too long for a QR code", http.StatusBadRequest)
		return
	}
	modules := code.Bitmap() // with its quiet zone
	var squares strings.Builder
	for y, row := range modules {
		for x, dark := range row {
			if dark {
				fmt.Fprintf(&squares, "M%d %dh1v1h-1z", x, y)
			}
		}
	}
	w.Header().Set("Content-Type", contentTypes[".svg"])
	fmt.Fprintf(w, `<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 %[1]d %[1]d" shape-rendering="crispEdges">`+
		`<rect width="%[1]d" height="%[1]d" fill="#fff"/><path d="%s"/></svg>`, len(modules), squares.String())
}
