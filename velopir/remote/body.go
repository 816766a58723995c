package remote

import (
	"errors"
	"fmt"
	"io"
	"net/http"
	"os"
	"sync/atomic"
	"time"
)

const (
	// slowestRate is in bytes a second. A body gets the handler's patience, and the
	// time that it takes at this rate.
	slowestRate = 50_000
	// leastArrivingBytes is the room for bodies under way, however short the queue.
	leastArrivingBytes = 64 << 20
)

var errNoRoomForBody = errors.New("too many bodies are arriving at once")

// admit reads a body of at most size bytes, and then takes one of the places, which
// the caller releases. A request that has sent only its headers so holds nothing.
// The body also comes before the wait for a worker, because net/http notices that a
// client has gone only once its body is read.
func (h *Handler) admit(w http.ResponseWriter, r *http.Request, size int, places semaphore) ([]byte, error) {
	if places.full() { // spares the client an upload
		return nil, h.overloaded(queueFull)
	}
	body, err := h.readBody(w, r, size, max(leastArrivingBytes, int64(cap(places))*int64(size)))
	switch {
	case errors.Is(err, errTooLong):
		return nil, refuse(http.StatusRequestEntityTooLarge, fmt.Sprintf("the body is longer than the %d bytes that this version of the table needs", size))
	case errors.Is(err, errNoRoomForBody):
		return nil, h.overloaded(err.Error())
	case errors.Is(err, os.ErrDeadlineExceeded):
		return nil, refuse(http.StatusRequestTimeout, "the body arrived too slowly")
	case err != nil:
		return nil, refuse(http.StatusBadRequest, "the body broke off")
	case !places.tryAcquire():
		return nil, h.overloaded(queueFull)
	}
	return body, nil
}

func (h *Handler) readBody(w http.ResponseWriter, r *http.Request, size int, room int64) ([]byte, error) {
	if r.ContentLength > int64(size) {
		return nil, errTooLong
	}
	h.allowWriting(w, size) // for "100 Continue"; under HTTP/2 it must outlast the body
	control := http.NewResponseController(w)
	// HTTP/2 ends a request at its write deadline, even while the reply is being computed.
	defer func() { _ = control.SetWriteDeadline(time.Time{}) }()
	_ = control.SetReadDeadline(h.transferDeadline(size))
	body := &meteredBody{source: r.Body, total: &h.arriving, room: room}
	defer func() { h.arriving.Add(-body.own) }()
	return readAtMost(body, size)
}

// meteredBody counts its bytes, as they arrive, against the room for all bodies.
type meteredBody struct {
	source    io.Reader
	total     *atomic.Int64
	own, room int64
}

func (b *meteredBody) Read(p []byte) (int, error) {
	n, err := b.source.Read(p)
	b.own += int64(n)
	if b.total.Add(int64(n)) > b.room {
		return n, errNoRoomForBody
	}
	return n, err
}

func (h *Handler) transferDeadline(bytes int) time.Time {
	return time.Now().Add(h.patience + time.Duration(bytes/slowestRate)*time.Second)
}

// allowWriting leaves the deadline to the embedding server if its ResponseWriter
// cannot set one.
func (h *Handler) allowWriting(w http.ResponseWriter, bytes int) {
	_ = http.NewResponseController(w).SetWriteDeadline(h.transferDeadline(bytes))
}
