package remote

import (
	"errors"
	"log/slog"
	"sync"
	"time"

	"github.com/prometheus/client_golang/prometheus"
)

const (
	reloadSucceeded = "ok"
	reloadFailed    = "failed"
)

// metrics take their labels from fixed lists, never from a request.
type metrics struct {
	requests, reloads   *prometheus.CounterVec
	waiting, evaluating prometheus.Histogram
}

func newMetrics() *metrics {
	counter := func(name, help string, labels ...string) *prometheus.CounterVec {
		return prometheus.NewCounterVec(prometheus.CounterOpts{Name: name, Help: help}, labels)
	}
	seconds := func(name, help string) prometheus.Histogram {
		// From half a millisecond, a small table of tiles, to minutes of gates.
		return prometheus.NewHistogram(prometheus.HistogramOpts{Name: name, Help: help, Buckets: prometheus.ExponentialBuckets(0.0005, 2, 21)})
	}
	m := &metrics{
		requests:   counter("velopir_requests_total", "Requests, by route and status code.", "route", "code"),
		reloads:    counter("velopir_reloads_total", "Reloads of the table, by result.", "result"),
		waiting:    seconds("velopir_wait_seconds", "How long queries waited for a worker."),
		evaluating: seconds("velopir_evaluation_seconds", "How long the engine took for a query."),
	}
	// An alert on an increase misses the first failure unless the count starts at 0.
	m.reloads.WithLabelValues(reloadSucceeded)
	m.reloads.WithLabelValues(reloadFailed)
	return m
}

func (h *Handler) register(registry prometheus.Registerer) error {
	gauge := func(name, help string, read func() int) prometheus.Collector {
		return prometheus.NewGaugeFunc(prometheus.GaugeOpts{Name: name, Help: help}, func() float64 { return float64(read()) })
	}
	var err error
	for _, collector := range []prometheus.Collector{
		h.metrics.requests, h.metrics.reloads, h.metrics.waiting, h.metrics.evaluating,
		gauge("velopir_queries_held", "Queries that wait or run.", func() int { return len(h.queue.places) }),
		gauge("velopir_queries_limit", "The most queries that may wait or run.", func() int { return cap(h.queue.places) }),
		gauge("velopir_keys_held", "Clients whose keys are held or being loaded.", h.keys.count),
		gauge("velopir_table_rows", "Rows of the table that is served.", func() int {
			if current := h.current.Load(); current != nil {
				return current.public.Rows
			}
			return 0
		}),
		gauge("velopir_ready", "1 if the server has a table and is not shutting down.", func() int {
			if h.notReady() != nil {
				return 0
			}
			return 1
		}),
	} {
		err = errors.Join(err, registry.Register(collector))
	}
	return err
}

// overloaded notes a refusal for want of room, and returns it.
func (h *Handler) overloaded(reason string) error {
	h.overload.note(h.log, reason)
	return refuse(statusBusy, reason)
}

const overloadLogInterval = 10 * time.Second

// overloadLog writes at most one line in an interval, so that a flood of requests
// does not become a flood of lines.
type overloadLog struct {
	mutex    sync.Mutex
	lastLine time.Time
	refused  int
}

func (o *overloadLog) note(log *slog.Logger, reason string) {
	o.mutex.Lock()
	defer o.mutex.Unlock()
	o.refused++
	if time.Since(o.lastLine) >= overloadLogInterval {
		o.lastLine = time.Now()
		log.Warn("overloaded", "reason", reason, "refused_since_start", o.refused)
	}
}
