package server

import (
	"bytes"
	"context"
	"fmt"
	"io/fs"
	"net/http"
	"path"

	"github.com/a-h/templ"
	"github.com/go-chi/chi/v5"

	"github.com/nanopattern/nanopattern/static"
	"github.com/nanopattern/nanopattern/templates"
)

// embedView is not a route, but the key of what "/?embed=1" shows.
const embedView = "embed"

// routePages renders each page once: a page is the same for everyone, and its script reads the link.
func routePages(router chi.Router) error {
	pages := map[string]templ.Component{
		"/":           templates.Explore(false),
		"/learn":      templates.Learn(),
		embedView:     templates.Explore(true),
		"/compare":    templates.Compare(),
		"/hysteresis": templates.Hysteresis(),
	}
	rendered := map[string]*asset{}
	for route, page := range pages {
		var html bytes.Buffer
		if err := page.Render(context.Background(), &html); err != nil {
			return fmt.Errorf("rendering %s: %w", route, err)
		}
		rendered[route] = newAsset(".html", html.Bytes())
		if route == embedView {
			continue
		}
		router.Get(route, func(w http.ResponseWriter, r *http.Request) {
			if route == "/" && r.URL.Query().Get("embed") == "1" {
				allowFraming(w.Header())
				rendered[embedView].ServeHTTP(w, r)
				return
			}
			rendered[route].ServeHTTP(w, r)
		})
		if route != "/" {
			router.Get(route+"/", redirect(".."+route))
		}
	}
	router.Get("/favicon.ico", redirect("static/icon.svg"))
	return nil
}

// redirect keeps the location relative, as http.Redirect does not, so that it holds under a sub-path.
func redirect(location string) http.HandlerFunc {
	return func(w http.ResponseWriter, r *http.Request) {
		target := location
		if r.URL.RawQuery != "" {
			target += "?" + r.URL.RawQuery
		}
		w.Header().Set("Location", target)
		w.WriteHeader(http.StatusFound)
	}
}

func routeStatic(router chi.Router) error {
	return fs.WalkDir(static.Files, ".", func(name string, entry fs.DirEntry, err error) error {
		if err != nil || entry.IsDir() {
			return err
		}
		content, err := static.Files.ReadFile(name)
		router.Method(http.MethodGet, "/static/"+name, newAsset(path.Ext(name), content))
		return err
	})
}
