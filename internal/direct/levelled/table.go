// Package levelled evaluates a decision diagram on an encrypted query, in TFHE's
// levelled mode: each query bit is a TRGSW ciphertext, each node one CMux, and each
// leaf a noiseless polynomial. Nothing is bootstrapped.
package levelled

import (
	"context"
	"fmt"
	"sync"
	"time"

	"example.org/velopir/internal/direct/diagram"
	"example.org/velopir/internal/fhe/kernel"
	"example.org/velopir/internal/fhe/tfhe"
)

const (
	// stageWidth is the CMuxes in a stage: enough to keep many workers busy, and few
	// enough that their ciphertexts stay in the cache.
	stageWidth = 1024
	// maxSlots holds the ciphertexts of one query to 2 GiB.
	maxSlots = 1 << 18
)

// Table is a compiled diagram. It is safe to share.
type Table struct {
	params     tfhe.Params
	queryBits  int
	program    *diagram.Program
	leaves     []string // the top byte of each coefficient
	multiplier *kernel.Multiplier
	idle       sync.Pool // of *evaluation
}

// Compile cuts the leaves of a diagram into blocks and schedules its nodes.
func Compile(k *kernel.Kernel, p tfhe.Params, whole *diagram.Diagram) (*Table, error) {
	if whole.Bits < 1 || whole.Bits > MaxQueryBits {
		return nil, fmt.Errorf("a query must have from 1 to %d bits, not %d", MaxQueryBits, whole.Bits)
	}
	if whole.Blocks(BlockBytes(p)) > MaxReplyBlocks {
		return nil, fmt.Errorf("%w: one reply would hold more than %d bytes", diagram.ErrTooLarge, MaxReplyBlocks*BlockBytes(p))
	}
	d, err := whole.Split(BlockBytes(p))
	if err != nil {
		return nil, err
	}
	t := &Table{params: p, queryBits: d.Bits, program: d.Schedule(stageWidth), leaves: d.Leaves}
	if t.program.Slots > maxSlots {
		return nil, fmt.Errorf("%w: one query would hold more than %d ciphertexts at once", diagram.ErrTooLarge, maxSlots)
	}
	bits := CoefficientBits(p)
	for i, leaf := range t.leaves {
		t.leaves[i] = spread(leaf, bits)
	}
	t.multiplier, err = k.NewMultiplier(p.Shape)
	return t, err
}

// ReplyBlocks is the number of TRLWE ciphertexts in every reply.
func (t *Table) ReplyBlocks() int { return len(t.program.Roots) }

// Stats describes one evaluation.
type Stats struct {
	CMuxes int           // those executed
	Busy   time.Duration // summed over the workers
}

// Evaluate runs every node, whatever the query, and returns the reply's ciphertexts.
// The query must have a TRGSW ciphertext for each of the diagram's bits.
func (t *Table) Evaluate(ctx context.Context, query tfhe.Seeded, workers int) ([]uint32, Stats, error) {
	e, reused := t.idle.Get().(*evaluation)
	if !reused {
		e = newEvaluation(t)
	}
	defer t.idle.Put(e)
	e.crew.begin(workers)
	err := e.crew.share(ctx, t.queryBits, 1, func(w *worker, bit int) { e.transform(w, query, bit) })
	for stages := t.program.Stages; len(stages) > 0 && err == nil; stages = stages[1:] {
		err = e.crew.share(ctx, len(stages[0]), stepsPerChunk, func(w *worker, i int) { e.step(w, stages[0][i]) })
	}
	if err != nil {
		return nil, Stats{}, err
	}
	return e.reply(), e.crew.stats(), nil
}
