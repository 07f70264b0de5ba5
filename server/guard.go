package server

import (
	"fmt"
	"net/http"
	"net/url"
	"regexp"
	"strings"
	"time"

	"github.com/go-chi/chi/v5/middleware"

	"github.com/nanopattern/nanopattern/server/internal/address"
)

// contentPolicy lacks connect-src and frame-ancestors. Exports need data: and blob:.
const contentPolicy = "default-src 'none'; script-src 'self'; style-src 'self'; " +
	"img-src 'self' data: blob:; media-src blob:; base-uri 'none'; form-action 'none'"

const noFraming = "; frame-ancestors 'none'"

// policyHost matches the hosts that a policy can name, which IPv6 addresses are not among.
var policyHost = regexp.MustCompile(`^[a-zA-Z0-9-]+(\.[a-zA-Z0-9-]+)*(:\d+)?$`)

// connectPolicy names the server's own websockets, which Safari 15 does not count as 'self'.
func (a *app) connectPolicy(r *http.Request) string {
	hosts := []string{r.Host}
	if a.public != nil && a.public.Host != r.Host {
		hosts = append(hosts, a.public.Host)
	}
	sources := []string{"; connect-src 'self'"}
	for _, host := range hosts {
		if policyHost.MatchString(host) {
			sources = append(sources, "ws://"+host, "wss://"+host)
		}
	}
	return strings.Join(sources, " ")
}

func (a *app) secureHeaders(next http.Handler) http.Handler {
	return http.HandlerFunc(func(w http.ResponseWriter, r *http.Request) {
		header := w.Header()
		header.Set("Content-Security-Policy", contentPolicy+a.connectPolicy(r)+noFraming)
		header.Set("X-Frame-Options", "DENY")
		header.Set("X-Content-Type-Options", "nosniff")
		header.Set("Referrer-Policy", "no-referrer")
		next.ServeHTTP(w, r)
	})
}

// allowFraming leaves frame-ancestors out, since even "*" refuses a parent at a file: address.
func allowFraming(header http.Header) {
	header.Set("Content-Security-Policy", strings.TrimSuffix(header.Get("Content-Security-Policy"), noFraming))
	header.Del("X-Frame-Options")
}

// checkHost stops DNS rebinding: a web page whose own name has been pointed at
// 127.0.0.1 would pass the check of Origin.
func (a *app) checkHost(next http.Handler) http.Handler {
	if !address.IsLoopback(a.listener) {
		return next
	}
	return http.HandlerFunc(func(w http.ResponseWriter, r *http.Request) {
		if address.IsLocal(r.Host) || a.public != nil && address.Hostname(r.Host) == address.Hostname(a.public.Host) {
			next.ServeHTTP(w, r)
			return
		}
		a.forbid(w, "Host", r.Host)
	})
}

// checkOrigin refuses sockets opened by other sites' pages. A client that sends no Origin is not a browser.
func (a *app) checkOrigin(next http.Handler) http.Handler {
	return http.HandlerFunc(func(w http.ResponseWriter, r *http.Request) {
		origin := r.Header.Get("Origin")
		if origin == "" || a.isOwnOrigin(origin, r.Host) {
			next.ServeHTTP(w, r)
			return
		}
		a.forbid(w, "Origin", origin)
	})
}

func (a *app) isOwnOrigin(origin, host string) bool {
	u, err := url.Parse(strings.ToLower(origin))
	switch {
	case err != nil || u.Host == "":
		return false
	case a.public != nil && u.Host == a.public.Host:
		return u.Scheme == a.public.Scheme
	}
	return strings.EqualFold(u.Host, host)
}

func (a *app) forbid(w http.ResponseWriter, header, value string) {
	a.refused.Add(1)
	a.log.Warn("request refused; behind a proxy, set --public-url", "header", header, "value", fmt.Sprintf("%.100s", value))
	http.Error(w, fmt.Sprintf("The %s %.100q is not this server's address. Behind a proxy, start it with --public-url.", header, value),
		http.StatusForbidden)
}

// stripPublicPath serves proxies that pass the sub-path on, as well as those that drop it.
func (a *app) stripPublicPath(next http.Handler) http.Handler {
	if a.public == nil || a.public.Path == "/" {
		return next
	}
	stripped := http.StripPrefix(strings.TrimSuffix(a.public.Path, "/"), next)
	return http.HandlerFunc(func(w http.ResponseWriter, r *http.Request) {
		if strings.HasPrefix(r.URL.Path, a.public.Path) {
			stripped.ServeHTTP(w, r)
			return
		}
		next.ServeHTTP(w, r)
	})
}

// logRequests logs at the debug level, and leaves out the query.
func (a *app) logRequests(next http.Handler) http.Handler {
	return http.HandlerFunc(func(w http.ResponseWriter, r *http.Request) {
		began, recorder := time.Now(), middleware.NewWrapResponseWriter(w, r.ProtoMajor)
		next.ServeHTTP(recorder, r)
		a.log.Debug("request", "method", r.Method, "path", r.URL.Path, "status", recorder.Status(),
			"from", r.RemoteAddr, "took", time.Since(began))
	})
}
