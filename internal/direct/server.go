package direct

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"math/bits"
	"runtime"

	"example.org/velopir/accel"
	"example.org/velopir/internal/direct/diagram"
	"example.org/velopir/internal/direct/levelled"
	"example.org/velopir/internal/engine"
	"example.org/velopir/internal/fhe/kernel"
	"example.org/velopir/internal/fhe/tfhe"
)

// blocksPerBucket is the most blocks in an average bucket. Halving its size takes one more
// query bit, which is as large as several reply blocks, so small buckets save nothing.
// They would also leave more blocks half empty.
const blocksPerBucket = 4

// Compile implements engine.Engine.
func (Engine) Compile(p *engine.Public, table engine.Table, backend accel.Backend) (engine.Server, error) {
	k, err := kernel.ByName(backend.Info().Kernel)
	if err != nil {
		return nil, err
	}
	build := bucketDiagram
	if p.Mode == engine.IntV {
		build = boxDiagram
	}
	d, err := build(p, table)
	if err != nil {
		return nil, withRemedy(p, err)
	}
	compiled, err := levelled.Compile(k, p.Params, d)
	if err != nil {
		return nil, withRemedy(p, err)
	}
	p.ReplyBlocks = compiled.ReplyBlocks()
	return server{compiled}, nil
}

func boxDiagram(p *engine.Public, table engine.Table) (*diagram.Diagram, error) {
	order := table.Priority()
	boxes := make([]diagram.Box, 0, len(order))
	for rank, row := range order {
		pieces, err := table.Rectangles(row)
		if err != nil {
			return nil, err
		}
		for _, r := range pieces {
			boxes = append(boxes, diagram.Box{X0: p.Unsigned(r[0]), X1: p.Unsigned(r[1]), Y0: p.Unsigned(r[2]), Y1: p.Unsigned(r[3]), Rank: int32(rank)})
		}
	}
	p.QueryBits = 2 * p.LocationBits
	return diagram.FromBoxes(p.LocationBits, boxes, p.Overlap.HasWinner(), func(ranks []int32) string {
		rows := make([]int, len(ranks))
		for i, rank := range ranks {
			rows[i] = order[rank]
		}
		return string(p.AppendRecord(nil, table, rows))
	})
}

func bucketDiagram(p *engine.Public, table engine.Table) (*diagram.Diagram, error) {
	entries, err := p.Entries(table)
	if err != nil {
		return nil, err
	}
	// More buckets than keys would give each long value a path of its own.
	byBytes := bits.Len(uint(entries.Size() / (blocksPerBucket * levelled.BlockBytes(p.Params))))
	p.QueryBits = max(1, min(byBytes, bits.Len(uint(entries.Len()))-1))
	buckets := make([]string, 0, 1<<p.QueryBits)
	for bucket := range entries.Buckets(1 << p.QueryBits) {
		buckets = append(buckets, string(bucket))
	}
	return diagram.FromBuckets(p.QueryBits, buckets)
}

// withRemedy says what would make a table fit that is too large.
func withRemedy(p *engine.Public, err error) error {
	if !errors.Is(err, diagram.ErrTooLarge) {
		return err
	}
	rules := ""
	if !p.Overlap.HasWinner() {
		rules = fmt.Sprintf("the overlap rules %q and %q need less than %q; or ", engine.OverlapSmallest, engine.OverlapFirst, p.Overlap)
	}
	if p.Mode != engine.IntV {
		return fmt.Errorf("%w; %stry shorter values or identifiers, or splitting the table", err, rules)
	}
	return &engine.WidthError{Err: fmt.Errorf(
		"%w; %stry fewer location bits than l_I = %d, fewer overlapping boxes, shorter values, or splitting the table", err, rules, p.LocationBits)}
}

// server keeps nothing for a client, so it is its own session.
type server struct{ compiled *levelled.Table }

func (s server) Open(context.Context, engine.Keys) (engine.Session, engine.SetupTime, error) {
	return s, engine.SetupTime{}, nil
}

func (s server) Evaluate(ctx context.Context, query tfhe.Seeded, options engine.Options) ([]uint32, engine.Stats, error) {
	workers := cmp.Or(options.Parallelism, runtime.GOMAXPROCS(0))
	words, stats, err := s.compiled.Evaluate(ctx, query, workers)
	return words, engine.Stats{CMuxes: stats.CMuxes, Workers: workers, Busy: stats.Busy}, err
}

func (server) Close() error { return nil }
