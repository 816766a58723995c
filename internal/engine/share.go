package engine

import (
	"context"
	"sync"
	"sync/atomic"
	"time"
)

// Share calls do for each index below count, until ctx ends. Whenever a worker is free,
// it takes the next chunk of consecutive indexes. The first worker, which there must be,
// runs on the caller's goroutine. Share returns the time that they were busy, summed.
func Share[Worker any](ctx context.Context, workers []Worker, count, chunk int, do func(w Worker, index int)) time.Duration {
	var taken, busy atomic.Int64
	work := func(w Worker) {
		start := time.Now()
		for ctx.Err() == nil {
			end := int(taken.Add(int64(chunk)))
			for index := end - chunk; index < min(end, count); index++ {
				do(w, index)
			}
			if end >= count {
				break
			}
		}
		busy.Add(int64(time.Since(start)))
	}
	var others sync.WaitGroup
	for _, w := range workers[1:] {
		others.Go(func() { work(w) })
	}
	work(workers[0])
	others.Wait()
	return time.Duration(busy.Load())
}
