// Package server is the nanopattern web app: its pages, and the websockets over
// which they watch runs and studies.
package server

import (
	"cmp"
	"context"
	"errors"
	"log/slog"
	"net"
	"net/http"
	"net/url"
	"runtime"
	"sync"
	"sync/atomic"
	"time"

	"github.com/go-chi/chi/v5"
	"github.com/go-chi/chi/v5/middleware"

	"github.com/nanopattern/nanopattern/server/internal/address"
	"github.com/nanopattern/nanopattern/server/internal/cpu"
	"github.com/nanopattern/nanopattern/server/internal/job"
	"github.com/nanopattern/nanopattern/server/internal/limit"
	"github.com/nanopattern/nanopattern/server/internal/live"
	"github.com/nanopattern/nanopattern/server/internal/logqueue"
)

// A stopping server waits shutdownGrace for work under way, and then logGrace for its log.
const (
	shutdownGrace = time.Second
	logGrace      = 250 * time.Millisecond
)

// Limits bounds the work that a server takes on. A zero field means the
// default; docs/server.md lists them.
type Limits = limit.Limits

// Options configures [Serve]. The zero value will do.
type Options struct {
	// PublicURL is the address that a proxy gives the server, if there is one.
	PublicURL string
	// Metrics serves Prometheus metrics at /metrics.
	Metrics bool
	Limits  Limits
	// Log is slog's default if nil. Nothing waits for it: lines that it cannot
	// take in time are dropped, and a later line says how many.
	Log *slog.Logger
}

// app is what the handlers share.
type app struct {
	limits   Limits
	log      *slog.Logger
	listener net.Addr
	public   *url.URL // nil without a proxy
	hub      *live.Hub
	jobs     *job.Runner

	// handlers is read-locked by each socket. Unlike a WaitGroup, it allows a socket to open during shutdown.
	handlers sync.RWMutex

	sockets, studies, sentBytes, refused atomic.Int64
}

// Serve runs the app on listener until ctx ends. It then closes every socket,
// and returns nil.
func Serve(ctx context.Context, listener net.Listener, options Options) error {
	defer listener.Close()
	logs := logqueue.New(cmp.Or(options.Log, slog.Default()).Handler())
	defer logs.Close(logGrace)
	options.Log = slog.New(logs.Handler())
	a, err := newApp(listener.Addr(), options)
	if err != nil {
		return err
	}
	handler, err := a.routes(options.Metrics)
	if err != nil {
		return err
	}
	ctx, cancel := context.WithCancel(ctx)
	defer cancel()
	server := &http.Server{
		Handler: handler,
		// Shutdown leaves websockets open, so they end with this context instead.
		BaseContext:       func(net.Listener) context.Context { return ctx },
		ReadHeaderTimeout: 10 * time.Second,
		WriteTimeout:      time.Minute,
		IdleTimeout:       time.Minute,
		MaxHeaderBytes:    int(a.limits.Message), // a link can hold what a message can
		ErrorLog:          slog.NewLogLogger(a.log.Handler(), slog.LevelWarn),
	}
	context.AfterFunc(ctx, func() { _ = server.Close() })
	err = server.Serve(listener)
	cancel()
	a.stop()
	if errors.Is(err, http.ErrServerClosed) {
		return nil
	}
	return err
}

func newApp(listener net.Addr, options Options) (*app, error) {
	a := &app{limits: options.Limits.OrDefault(), log: options.Log, listener: listener}
	if options.PublicURL != "" {
		var err error
		if a.public, err = address.ParsePublic(options.PublicURL); err != nil {
			return nil, err
		}
	}
	pool := cpu.NewPool(runtime.GOMAXPROCS(0))
	a.hub = live.NewHub(a.limits, pool, a.log)
	a.jobs = &job.Runner{Kinds: job.Kinds(a.limits), Limits: a.limits, Pool: pool, Memory: a.hub.Memory(), Log: a.log}
	return a, nil
}

func (a *app) routes(metrics bool) (http.Handler, error) {
	router := chi.NewRouter()
	router.Use(a.logRequests, a.secureHeaders, a.checkHost, a.stripPublicPath, middleware.GetHead)
	router.Get("/healthz", func(w http.ResponseWriter, _ *http.Request) { _, _ = w.Write([]byte("ok\n")) })
	router.Get("/qr", a.serveQR)
	router.With(a.checkOrigin).Get("/ws", a.websocket(a.serveRun))
	router.With(a.checkOrigin).Get("/job", a.websocket(a.serveJob))
	if metrics {
		router.Method(http.MethodGet, "/metrics", a.metrics())
	}
	return router, errors.Join(routePages(router), routeStatic(router))
}

// stop waits for the runs and sockets to end, but not for a large lattice that
// is half built.
func (a *app) stop() {
	stopped := make(chan struct{})
	go func() {
		defer close(stopped)
		a.handlers.Lock()
		defer a.handlers.Unlock()
		a.hub.Close()
	}()
	select {
	case <-stopped:
	case <-time.After(shutdownGrace):
	}
}
