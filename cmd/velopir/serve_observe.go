package main

import (
	"io"
	"log"
	"log/slog"
	"net/http"
	"time"

	"github.com/prometheus/client_golang/prometheus"
	"github.com/prometheus/client_golang/prometheus/collectors"
	"github.com/prometheus/client_golang/prometheus/promhttp"
)

type logFormat string

const (
	textLog logFormat = "text"
	jsonLog logFormat = "json"
)

func (s *serveCommand) newLog() *slog.Logger {
	options := &slog.HandlerOptions{}
	if s.console.quiet {
		options.Level = slog.LevelWarn
	}
	if s.logFormat == jsonLog {
		return slog.New(slog.NewJSONHandler(s.console.err, options))
	}
	return slog.New(slog.NewTextHandler(s.console.err, options))
}

// serveMetrics uses a listener of its own, which can be kept from the clients.
func (s *serveCommand) serveMetrics(registry *prometheus.Registry) (stop func(), err error) {
	if s.metricsAddress == "" {
		return func() {}, nil
	}
	listener, err := listen("metrics-listen", s.metricsAddress)
	if err != nil {
		return nil, err
	}
	registry.MustRegister(collectors.NewGoCollector(), collectors.NewProcessCollector(collectors.ProcessCollectorOpts{}))
	routes := http.NewServeMux()
	routes.Handle("GET /metrics", promhttp.HandlerFor(registry, promhttp.HandlerOpts{}))
	server := &http.Server{
		Handler: routes, ReadTimeout: 10 * time.Second, WriteTimeout: time.Minute, IdleTimeout: 5 * time.Minute,
		ErrorLog: log.New(io.Discard, "", 0), // its lines have addresses
	}
	go func() { _ = server.Serve(listener) }() // returns when it is closed
	s.console.say("metrics", "http://"+listener.Addr().String()+"/metrics")
	return func() { _ = server.Close() }, nil
}
