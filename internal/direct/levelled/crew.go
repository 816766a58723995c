package levelled

import (
	"context"

	"golang.org/x/sys/cpu"

	"example.org/velopir/internal/engine"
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

// share makes the workers that engine.Share needs, and runs it.
func (c *crew) share(ctx context.Context, count, chunk int, do func(w *worker, index int)) error {
	needed := min(c.limit, (count+chunk-1)/chunk)
	for m := c.multiplier; len(c.workers) < needed; {
		c.workers = append(c.workers, &worker{
			Multiplier: m.Clone(), trgsw: make([]uint32, m.TRGSWLen()), plain: [2]plaintext{newPlaintext(m.Shape), newPlaintext(m.Shape)},
		})
	}
	busy := engine.Share(ctx, c.workers[:needed], count, chunk, do)
	c.workers[0].stats.Busy += busy
	return ctx.Err()
}

func (c *crew) stats() (sum Stats) {
	for _, w := range c.workers {
		sum.CMuxes += w.stats.CMuxes
		sum.Busy += w.stats.Busy
	}
	return sum
}
