package velopir

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"runtime"

	"example.org/velopir/accel"
	"example.org/velopir/internal/direct/diagram"
	"example.org/velopir/internal/direct/levelled"
	"example.org/velopir/internal/fhe/kernel"
	"example.org/velopir/internal/fhe/tfhe"
)

// directTable is the table compiled once, for all clients.
type directTable struct{ compiled *levelled.Table }

func newDirectTable(p *Public, table *Table, backend accel.Backend) (*directTable, error) {
	info := backend.Info()
	if info.Backend != "cpu" {
		return nil, fmt.Errorf("the direct engine runs on the cpu backend only; %s needs the gates engine", info.Backend)
	}
	k, err := kernel.ByName(info.Kernel)
	if err != nil {
		return nil, err
	}
	t := &directTable{}
	d, err := p.diagram(table)
	if err == nil {
		t.compiled, err = levelled.Compile(k, p.tfhe(), d)
	}
	if errors.Is(err, diagram.ErrTooLarge) {
		return nil, fmt.Errorf("%w; %s", err, p.remedy())
	} else if err != nil {
		return nil, err
	}
	p.ReplyBlocks = t.compiled.ReplyBlocks()
	return t, nil
}

func (p *Public) remedy() string {
	remedy := "try shorter values or identifiers, or splitting the table"
	if p.Mode == IntV {
		remedy = fmt.Sprintf("try fewer location bits than l_I = %d, fewer overlapping boxes, shorter values, or splitting the table", p.LocationBits)
	}
	if !p.Overlap.hasWinner() {
		remedy = fmt.Sprintf("the overlap rules %q and %q need less than %q; or %s", OverlapSmallest, OverlapFirst, p.Overlap, remedy)
	}
	return remedy
}

// hasWinner reports whether only the first row by priority counts.
func (o Overlap) hasWinner() bool { return o == OverlapSmallest || o == OverlapFirst }

func (t *directTable) open(_ context.Context, s *Session, _ *EvaluationKey, _ *PublicKey) error {
	s.evaluate = t.evaluate
	return nil
}

func (t *directTable) evaluate(ctx context.Context, query tfhe.Seeded, options Options) ([]uint32, Stats, error) {
	workers := cmp.Or(options.Parallelism, runtime.GOMAXPROCS(0))
	words, stats, err := t.compiled.Evaluate(ctx, query, workers)
	return words, Stats{CMuxes: stats.CMuxes, Workers: workers, Busy: stats.Busy}, err
}
