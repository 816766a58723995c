package transport

import (
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"log"
	"net/http"
	"strconv"
	"time"

	"example.org/velopir/velopir"
)

// Limits bound what clients can make a server hold and do.
type Limits struct {
	Concurrency int           // requests worked on at once
	Queue       int           // further requests that may wait
	Keys        int           // gates clients whose keys are held
	Timeout     time.Duration // a request's waiting and work together
	Grace       time.Duration // for requests under way at shutdown
}

// DefaultLimits are those of the velopir command.
func DefaultLimits() Limits {
	return Limits{Concurrency: 2, Queue: 64, Keys: 8, Timeout: 10 * time.Minute, Grace: 10 * time.Second}
}

const (
	maxUploads = 4 // keys are large, so fewer of them wait than queries

	// A body gets transferAllowance, and a second more for each slowestRate bytes.
	transferAllowance = 10 * time.Second
	slowestRate       = 50_000
)

// Server answers lookups on one table.
type Server struct {
	table      *velopir.Server
	public     velopir.Public
	publicJSON []byte
	sizes      velopir.Sizes
	options    velopir.Options
	limits     Limits
	allowance  time.Duration
	log        *log.Logger

	queue   *queue
	uploads semaphore
	keys    *keyStore        // Gates
	shared  *velopir.Session // Direct
}

// NewServer readies a table for Serve. The log gets the server's own faults, and
// nothing of a client or a query.
func NewServer(ctx context.Context, table *velopir.Server, options velopir.Options, limits Limits, faults io.Writer) (*Server, error) {
	if limits.Concurrency < 1 || limits.Queue < 0 || limits.Keys < 1 || limits.Timeout <= 0 || limits.Grace < 0 {
		return nil, fmt.Errorf("the limits %+v leave no room for a request", limits)
	}
	s := &Server{
		table: table, public: table.Public(), options: options, limits: limits,
		allowance: transferAllowance, log: log.New(withoutAddresses{faults}, "", 0),
		queue: newQueue(limits.Concurrency, limits.Queue), uploads: make(semaphore, maxUploads), keys: &keyStore{limit: limits.Keys},
	}
	var err error
	if s.sizes, err = s.public.Sizes(); err != nil {
		return nil, err
	}
	if s.publicJSON, err = json.Marshal(s.public); err != nil {
		return nil, err
	}
	if !s.public.Engine.Bootstraps() {
		if s.shared, err = table.Open(ctx, nil, nil); err != nil {
			return nil, err
		}
	}
	return s, nil
}

func (s *Server) routes() http.Handler {
	mux := http.NewServeMux()
	mux.HandleFunc("GET "+healthPath, func(w http.ResponseWriter, _ *http.Request) {
		s.send(w, "application/json", []byte(`{"status":"ok"}`+"\n"))
	})
	mux.HandleFunc("GET "+tablePath, func(w http.ResponseWriter, _ *http.Request) {
		s.send(w, "application/json", s.publicJSON)
	})
	mux.Handle("POST "+queryPath, s.queued(s.answer))
	if s.public.Engine == velopir.Gates {
		mux.Handle("PUT "+keysPath, s.queued(s.storeKeys))
	}
	return mux
}

// queued gives a request a place in the queue, and sends what work returns.
func (s *Server) queued(work func(http.ResponseWriter, *http.Request) ([]byte, error)) http.HandlerFunc {
	return func(w http.ResponseWriter, r *http.Request) {
		if version := r.Header.Get(tableHeader); version != "" && version != s.public.TableVersion {
			s.fail(w, r, velopir.ErrWrongTable)
			return
		}
		if !s.queue.places.tryAcquire() {
			s.fail(w, r, refuse(statusBusy, "the queue is full"))
			return
		}
		defer s.queue.places.release() // after sending, so that slow readers are bounded too
		switch body, err := work(w, r); {
		case err != nil:
			s.fail(w, r, err)
		case body == nil:
			s.allowWriting(w, 0)
			w.WriteHeader(http.StatusNoContent)
		default:
			s.send(w, binaryType, body)
		}
	}
}

func (s *Server) transferDeadline(bytes int) time.Time {
	return time.Now().Add(s.allowance + time.Duration(bytes/slowestRate)*time.Second)
}

func (s *Server) allowWriting(w http.ResponseWriter, bytes int) {
	_ = http.NewResponseController(w).SetWriteDeadline(s.transferDeadline(bytes)) // fails only if the client has gone
}

func (s *Server) send(w http.ResponseWriter, contentType string, body []byte) {
	s.allowWriting(w, len(body))
	w.Header().Set("Content-Type", contentType)
	w.Header().Set("Content-Length", strconv.Itoa(len(body)))
	w.Header().Set("Cache-Control", "no-store")
	_, _ = w.Write(body)
}

func (s *Server) fail(w http.ResponseWriter, r *http.Request, err error) {
	refused, ok := errors.AsType[*refusal](err)
	switch {
	case ok:
	case errors.Is(err, velopir.ErrWrongTable):
		refused = refuse(statusWrongTable, "the request was "+velopir.ErrWrongTable.Error())
	case errors.Is(err, velopir.ErrWrongKey):
		refused = refuse(http.StatusBadRequest, err.Error())
	case r.Context().Err() != nil: // a client that has gone reads nothing
		refused = errStopping
	case errors.Is(err, context.DeadlineExceeded):
		refused = refuse(http.StatusGatewayTimeout, fmt.Sprintf("the request took longer than the server's limit of %v", s.limits.Timeout))
	default:
		s.log.Printf("a request failed: %v", err)
		refused = refuse(http.StatusInternalServerError, "see the server's log")
	}
	if refused.status == statusBusy {
		w.Header().Set("Retry-After", strconv.Itoa(int(s.queue.retryAfter()/time.Second)))
	}
	s.allowWriting(w, 0)
	http.Error(w, refused.reason, refused.status)
}
