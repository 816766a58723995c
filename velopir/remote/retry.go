package remote

import (
	"context"
	"errors"
	"fmt"
	"io"
	"math/rand/v2"
	"net/http"
	"os"
	"slices"
	"time"

	"example.org/velopir/internal/numeral"
)

const (
	firstBackoff = 250 * time.Millisecond
	maxDoublings = 4
)

// busyStatuses are the server's own, and those of a proxy that limits its clients
// or finds the server restarting.
var busyStatuses = []int{statusBusy, http.StatusTooManyRequests, http.StatusBadGateway}

// do returns the body of a successful response, and waits for a server that is busy
// or restarting. It sends the same bytes each time and decrypts nothing, so a server
// that provokes a retry learns nothing from it.
func (l *link) do(ctx context.Context, r request) ([]byte, error) {
	for retry := 1; ; retry++ {
		body, err := l.once(ctx, r)
		cause, wait := worthRetrying(err, retry)
		switch {
		case cause == "" || ctx.Err() != nil:
			return body, err
		case retry > l.retries:
			return nil, fmt.Errorf("%w (attempts: %d)", err, retry)
		case wait > maxRetryAfter:
			return nil, fmt.Errorf("%w (it asks for a wait of %s)", err, numeral.Duration(wait))
		}
		l.notify(fmt.Sprintf("the server %s; retry %d of %d in %s", cause, retry, l.retries, numeral.Duration(wait)))
		if err := l.pause(ctx, wait); err != nil {
			return nil, err
		}
	}
}

// worthRetrying returns no cause for a success or a lasting failure.
func worthRetrying(err error, retry int) (cause string, wait time.Duration) {
	if refused, ok := errors.AsType[*StatusError](err); ok && slices.Contains(busyStatuses, refused.Status) {
		return "is busy", refused.retryAfter
	}
	// A refused or reset connection is a failed system call, under another name on
	// each system. An unknown host and a bad certificate are not.
	_, failedCall := errors.AsType[*os.SyscallError](err)
	if failedCall || errors.Is(err, io.EOF) || errors.Is(err, io.ErrUnexpectedEOF) {
		return "refused or dropped the connection", backoff(retry)
	}
	return "", 0
}

// backoff is the wait before a retry, counted from 1, where the server names none.
func backoff(retry int) time.Duration { return firstBackoff << min(retry-1, maxDoublings) }

// pause adds a little at random, so that those refused together do not return together.
func (l *link) pause(ctx context.Context, wait time.Duration) error {
	return l.sleep(ctx, wait+rand.N(wait/2+1))
}

func sleep(ctx context.Context, wait time.Duration) error {
	select {
	case <-time.After(wait):
		return nil
	case <-ctx.Done():
		return context.Cause(ctx)
	}
}
