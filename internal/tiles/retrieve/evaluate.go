package retrieve

import (
	"context"
	"math/bits"
	"time"

	"golang.org/x/sys/cpu"

	"example.org/velopir/internal/engine"
	"example.org/velopir/internal/fhe/kernel"
	"example.org/velopir/internal/fhe/tfhe"
)

const (
	// tasksPerWorker lets a worker that the system has held up take fewer tasks.
	tasksPerWorker = 16
	// maxWorkers bounds the scratch space of a query, whatever is asked for.
	maxWorkers = 256
)

// Stats describes one evaluation. No count depends on the query.
type Stats struct {
	Products, CMuxes int
	Busy             time.Duration // summed over the workers
}

// evaluation is the memory of one query. The next query overwrites all that it reads.
type evaluation struct {
	*Table
	spectra []float64 // the query's TRLWE rows, the TRGSW ciphertexts' first
	workers []*worker
	// A task picks among 2^taskBits columns for one block, and leaves the pick in picks.
	taskBits int
	picks    []uint32
}

// worker is one goroutine's scratch space.
type worker struct {
	*kernel.Multiplier
	stack []uint32 // a ciphertext for each level of the tree, and one to expand the query in
	stats Stats
	_     cpu.CacheLinePad
}

func ciphertext[T uint32 | float64](list []T, index int) []T {
	return list[index*params.TRLWELen():][:params.TRLWELen()]
}

// Evaluate multiplies every block of the table, whatever the query, which must have
// QueryWords. The reply has the same bits however many workers there are.
func (t *Table) Evaluate(ctx context.Context, query tfhe.Seeded, workers int) ([]uint32, Stats, error) {
	e, reused := t.idle.Get().(*evaluation)
	if !reused {
		e = &evaluation{Table: t, spectra: kernel.Aligned[float64](t.QueryWords() * (params.K + 1))}
	}
	defer t.idle.Put(e)
	workers = min(workers, maxWorkers)
	groups := e.prepare(workers)

	e.expand(ctx, workers, query)
	e.share(ctx, workers, t.Blocks*groups, func(w *worker, task int) {
		e.pick(ctx, w, ciphertext(e.picks, task), task/groups, task%groups<<e.taskBits, e.taskBits)
	})
	e.share(ctx, workers, t.Blocks, func(w *worker, block int) { e.pickAmongTasks(w, block, groups) })
	if err := ctx.Err(); err != nil {
		return nil, Stats{}, err
	}
	reply := make([]uint32, 0, t.ReplyWords())
	for block := range t.Blocks {
		reply = appendRounded(reply, ciphertext(e.picks, block*groups))
	}
	return reply, e.takeStats(), nil
}

// prepare cuts the columns into groups, enough for the tasks to go round, and returns their number.
func (e *evaluation) prepare(workers int) (groups int) {
	e.takeStats() // of a query that was cancelled
	e.taskBits = max(0, e.ColumnBits-bits.Len(uint(tasksPerWorker*workers/e.Blocks)))
	groups = ceilDiv(e.columns(), 1<<e.taskBits)
	if size := e.Blocks * groups * params.TRLWELen(); len(e.picks) < size {
		e.picks = kernel.Aligned[uint32](size)
	}
	return groups
}

// expand regenerates the query's masks from its seed, and transforms every row.
func (e *evaluation) expand(ctx context.Context, workers int, query tfhe.Seeded) {
	e.share(ctx, workers, len(query.Bodies)/params.N, func(w *worker, row int) {
		params.ExpandTRLWE(ciphertext(w.stack, 0), query, row)
		w.Transform(ciphertext(e.spectra, row), ciphertext(w.stack, 0))
	})
}

// pick leaves in dst one block of the wanted tile, if that stands in one of the
// 2^level columns from first on.
func (e *evaluation) pick(ctx context.Context, w *worker, dst []uint32, block, first, level int) {
	switch {
	case ctx.Err() != nil:
	case e.starts[e.place(block, first)] == e.starts[e.place(block, min(first+1<<level, e.columns()))]:
		clear(dst) // all these tiles are shorter
	case level == 0:
		e.sumRows(w, dst, block, first)
	default:
		e.pick(ctx, w, dst, block, first, level-1)
		if second := first + 1<<(level-1); second < e.columns() {
			other := ciphertext(w.stack, level)
			e.pick(ctx, w, other, block, second, level-1)
			e.choose(w, dst, other, level-1)
		}
	}
}

// pickAmongTasks is the top of the same tree. It leaves the block in its first task's place.
func (e *evaluation) pickAmongTasks(w *worker, block, groups int) {
	for level := 0; 1<<level < groups; level++ {
		for group := 0; group+1<<level < groups; group += 2 << level {
			e.choose(w, ciphertext(e.picks, block*groups+group), ciphertext(e.picks, block*groups+group+1<<level), e.taskBits+level)
		}
	}
}

// choose replaces dst by other if a bit of the column's number is set.
func (e *evaluation) choose(w *worker, dst, other []uint32, bit int) {
	w.Select(dst, dst, other, e.spectra[bit*params.TRGSWLen():][:params.TRGSWLen()])
	w.stats.CMuxes++
}

func (e *evaluation) sumRows(w *worker, dst []uint32, block, column int) {
	rows, next := e.spectra[e.ColumnBits*params.TRGSWLen():], e.starts[e.place(block, column)]
	for row, length := range e.lengths[column*e.Rows : min(e.Tiles, (column+1)*e.Rows)] {
		if block < int(length) {
			words, plane := e.words(next)
			w.AddPlainProduct(words, plane, ciphertext(rows, row))
			w.stats.Products++
			next++
		}
	}
	w.TakeSum(dst)
}

// share calls do for each index below count, on at most so many workers, until ctx ends.
func (e *evaluation) share(ctx context.Context, workers, count int, do func(w *worker, index int)) {
	workers = min(workers, count)
	for len(e.workers) < workers {
		e.workers = append(e.workers, &worker{Multiplier: e.multiplier.Clone(), stack: kernel.Aligned[uint32]((e.ColumnBits + 1) * params.TRLWELen())})
	}
	busy := engine.Share(ctx, e.workers[:workers], count, 1, do)
	e.workers[0].stats.Busy += busy
}

func (e *evaluation) takeStats() (sum Stats) {
	for _, w := range e.workers {
		sum = Stats{sum.Products + w.stats.Products, sum.CMuxes + w.stats.CMuxes, sum.Busy + w.stats.Busy}
		w.stats = Stats{}
	}
	return sum
}
