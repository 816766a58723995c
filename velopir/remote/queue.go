package remote

import (
	"context"
	"sync"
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

func (s semaphore) full() bool { return len(s) == cap(s) }

const queueFull = "the queue is full"

var errStopping = refuse(statusBusy, "the server is shutting down")

// queue bounds the queries that a server holds, and the requests that it works on.
type queue struct {
	places, workers semaphore
	stopping        chan struct{}
	stop            func()       // ends all waiting, now and later
	drain           func()       // after stop, waits for the running work
	lastWork        atomic.Int64 // a time.Duration
}

func newQueue(workers, waiting int) *queue {
	q := &queue{places: make(semaphore, workers+waiting), workers: make(semaphore, workers), stopping: make(chan struct{})}
	q.stop = sync.OnceFunc(func() { close(q.stopping) })
	q.drain = sync.OnceFunc(func() {
		for range workers {
			q.workers <- struct{}{}
		}
	})
	return q
}

func (q *queue) stopped() bool {
	select {
	case <-q.stopping:
		return true
	default:
		return false
	}
}

// await waits for an event, unless the request or the server ends first.
func (q *queue) await(ctx context.Context, event <-chan struct{}) error {
	select {
	case <-event:
		return nil
	case <-q.stopping:
		return errStopping
	case <-ctx.Done():
		return context.Cause(ctx)
	}
}

// run waits for a worker, in order of arrival, and does the work.
func (q *queue) run(ctx context.Context, work func() error) error {
	select {
	case q.workers <- struct{}{}:
	case <-q.stopping:
		return errStopping
	case <-ctx.Done():
		return ctx.Err()
	}
	defer q.workers.release()
	start := time.Now()
	err := work()
	if err == nil {
		q.lastWork.Store(int64(time.Since(start)))
	}
	return err
}

// retryAfter guesses, in whole seconds, when a place will be free.
func (q *queue) retryAfter() time.Duration {
	return min(time.Duration(q.lastWork.Load()).Truncate(time.Second)+time.Second, maxRetryAfter)
}
