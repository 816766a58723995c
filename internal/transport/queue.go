package transport

import (
	"context"
	"sync/atomic"
	"time"
)

type semaphore chan struct{}

func (s semaphore) tryAcquire() bool {
	select {
	case s <- struct{}{}:
		return true
	default:
		return false
	}
}

func (s semaphore) release() { <-s }

var errStopping = refuse(statusBusy, "the server is shutting down")

// queue bounds the requests that a server holds and those that it works on.
type queue struct {
	places, workers semaphore
	stopping        chan struct{}
	lastWork        atomic.Int64 // a time.Duration
}

func newQueue(workers, waiting int) *queue {
	return &queue{places: make(semaphore, workers+waiting), workers: make(semaphore, workers), stopping: make(chan struct{})}
}

// run waits for a worker, in order of arrival, and does the work.
func (q *queue) run(ctx context.Context, timeout time.Duration, work func(context.Context) error) error {
	ctx, cancel := context.WithTimeout(ctx, timeout)
	defer cancel()
	select {
	case q.workers <- struct{}{}:
	case <-q.stopping:
		return errStopping
	case <-ctx.Done():
		return ctx.Err()
	}
	defer q.workers.release()
	start := time.Now()
	err := work(ctx)
	if err == nil {
		q.lastWork.Store(int64(time.Since(start)))
	}
	return err
}

// retryAfter guesses, in whole seconds, when a place will be free.
func (q *queue) retryAfter() time.Duration {
	return min(time.Duration(q.lastWork.Load()).Truncate(time.Second)+time.Second, maxRetryAfter)
}
