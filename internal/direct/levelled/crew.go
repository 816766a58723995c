package levelled

import (
	"context"
	"sync"
	"sync/atomic"
	"time"

	"golang.org/x/sys/cpu"

	"example.org/velopir/internal/fhe/kernel"
)

// stepsPerChunk is how many CMuxes a worker takes at once. Fewer would not be worth
// the cost of waking it.
const stepsPerChunk = 16

// worker is one goroutine's scratch space.
type worker struct {
	*kernel.Multiplier
	trgsw []uint32
	plain [2]plaintext
	stats Stats
	_     cpu.CacheLinePad
}

// crew shares loops among workers, and adds workers up to its limit as loops need them.
type crew struct {
	multiplier *kernel.Multiplier
	limit      int
	workers    []*worker
}

func (c *crew) begin(limit int) {
	c.limit = limit
	for _, w := range c.workers {
		w.stats = Stats{}
	}
}

// share calls do for each index below count. Whenever a worker is free, it takes the
// next chunk of consecutive indexes.
func (c *crew) share(ctx context.Context, count, chunk int, do func(w *worker, index int)) error {
	needed := min(c.limit, (count+chunk-1)/chunk)
	for m := c.multiplier; len(c.workers) < needed; {
		c.workers = append(c.workers, &worker{
			Multiplier: m.Clone(), trgsw: make([]uint32, m.TRGSWLen()), plain: [2]plaintext{newPlaintext(m.Shape), newPlaintext(m.Shape)},
		})
	}
	var taken atomic.Int64
	work := func(w *worker) {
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
		w.stats.Busy += time.Since(start)
	}
	var others sync.WaitGroup
	for _, w := range c.workers[1:needed] {
		others.Go(func() { work(w) })
	}
	work(c.workers[0])
	others.Wait()
	return ctx.Err()
}

func (c *crew) stats() (sum Stats) {
	for _, w := range c.workers {
		sum.CMuxes += w.stats.CMuxes
		sum.Busy += w.stats.Busy
	}
	return sum
}
