package server

import (
	"net/http"

	"github.com/prometheus/client_golang/prometheus"
	"github.com/prometheus/client_golang/prometheus/collectors"
	"github.com/prometheus/client_golang/prometheus/promhttp"
)

func (a *app) metrics() http.Handler {
	registry := prometheus.NewRegistry()
	registry.MustRegister(collectors.NewGoCollector(), collectors.NewProcessCollector(collectors.ProcessCollectorOpts{}))
	gauge := func(name, help string, read func() int64) {
		options := prometheus.GaugeOpts{Namespace: "nanopattern", Name: name, Help: help}
		registry.MustRegister(prometheus.NewGaugeFunc(options, func() float64 { return float64(read()) }))
	}
	counter := func(name, help string, read func() int64) {
		options := prometheus.CounterOpts{Namespace: "nanopattern", Name: name, Help: help}
		registry.MustRegister(prometheus.NewCounterFunc(options, func() float64 { return float64(read()) }))
	}
	stats := a.hub.Stats
	gauge("runs", "Live runs, watched or not.", func() int64 { return int64(stats().Runs) })
	gauge("runs_playing", "Runs that are playing to a viewer.", func() int64 { return int64(stats().Running) })
	gauge("rooms", "Rooms being presented.", func() int64 { return int64(stats().Rooms) })
	gauge("followers", "Pages that follow a room.", func() int64 { return int64(stats().Followers) })
	gauge("studies", "Studies under way.", a.studies.Load)
	gauge("sockets", "Open websockets.", a.sockets.Load)
	gauge("memory_reserved_bytes", "Memory counted against the limit.", a.hub.Memory().Used)
	counter("steps_total", "Monte Carlo steps made by live runs.", func() int64 { return stats().Steps })
	counter("run_panics_total", "Runs ended by a panic.", func() int64 { return stats().Panics })
	counter("sent_bytes_total", "Bytes sent on websockets.", a.sentBytes.Load)
	counter("refusals_total", "Requests and sockets turned away.", a.refused.Load)
	return promhttp.HandlerFor(registry, promhttp.HandlerOpts{})
}
