package remote

import (
	"cmp"
	"fmt"
	"log/slog"
	"sync"
	"sync/atomic"
	"time"

	"github.com/prometheus/client_golang/prometheus"

	"example.org/velopir/velopir"
)

// Limits bound what clients can make a server hold and do.
type Limits struct {
	Concurrency int           // requests worked on at once
	Queue       int           // further requests that may wait
	Keys        int           // gates clients whose keys are held or being loaded
	Timeout     time.Duration // a request's waiting and work together
	Grace       time.Duration // for requests under way when Handler.Serve stops
}

// DefaultLimits are those of the velopir command.
func DefaultLimits() Limits {
	return Limits{Concurrency: 2, Queue: 64, Keys: 8, Timeout: 10 * time.Minute, Grace: 10 * time.Second}
}

const (
	maxUploads = 4 // keys are large, so fewer of them wait than queries

	// usualPatience is the time allowed for a request's headers, for the start of
	// its body, for the first table to load, and for the first query under new keys.
	usualPatience = 10 * time.Second
)

// HandlerOptions are a server's choices. The zero value has DefaultLimits, asks for
// no token and logs to slog's default logger.
type HandlerOptions struct {
	Limits     Limits
	Evaluation velopir.Options
	// Token, if set, must come as a bearer token with every request but those for
	// health and readiness.
	Token string
	// Log gets reloads, overload and the server's own faults. Like the metrics, it
	// gets no address and nothing of a query's content.
	Log *slog.Logger
	// Metrics, if set, gets the metrics that docs/http.md lists.
	Metrics prometheus.Registerer
}

// Handler answers lookups on one table. It goes by the end of a request's path, so
// it can be mounted under any prefix, with or without http.StripPrefix.
type Handler struct {
	evaluation velopir.Options
	limits     Limits
	token      string
	patience   time.Duration
	log        *slog.Logger
	metrics    *metrics
	overload   overloadLog

	reloading sync.Mutex
	current   atomic.Pointer[edition] // nil until a table is loaded
	loaded    chan struct{}           // closed once it is

	arriving atomic.Int64 // bytes of the bodies that are still being read
	queue    *queue
	uploads  semaphore
	keys     *keyStore
}

// NewHandler readies a table for lookups. With the zero Table, the handler is
// healthy but not ready until Reload gives it one.
func NewHandler(table Table, options HandlerOptions) (*Handler, error) {
	limits := cmp.Or(options.Limits, DefaultLimits())
	if limits.Concurrency < 1 || limits.Queue < 0 || limits.Keys < 1 || limits.Timeout <= 0 || limits.Grace < 0 {
		return nil, fmt.Errorf("the limits %+v leave no room for a request", limits)
	}
	if err := checkToken(options.Token); err != nil {
		return nil, err
	}
	h := &Handler{
		evaluation: options.Evaluation, limits: limits, token: options.Token, patience: usualPatience,
		log: cmp.Or(options.Log, slog.Default()), loaded: make(chan struct{}),
		queue: newQueue(limits.Concurrency, limits.Queue), uploads: make(semaphore, maxUploads), keys: newKeyStore(limits.Keys),
	}
	h.metrics = newMetrics()
	if table.Server != nil {
		if _, err := h.replace(table); err != nil {
			return nil, err
		}
	}
	if options.Metrics != nil {
		if err := h.register(options.Metrics); err != nil {
			return nil, fmt.Errorf("registering the metrics: %w", err)
		}
	}
	return h, nil
}

// Close refuses waiting and further requests with 503, waits for the running ones,
// and releases the clients' keys. Call it before http.Server.Shutdown, which would
// otherwise wait for the whole queue.
func (h *Handler) Close() error {
	h.queue.stop()
	h.queue.drain()
	return h.keys.close()
}
