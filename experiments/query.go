package experiments

import (
	"context"
	"errors"

	"example.org/velopir/internal/harness/spec"
)

// contender is ready to answer questions about one table: one of the library's
// engines, the download, or another program.
type contender interface {
	// ask times one answer, checks it, and fills in the trial's sample.
	ask(ctx context.Context, t *trial, q question) error
	close() error
}

type sessionKey struct {
	serverKey
	backendKey
}

func (job *Job) sessionKey() sessionKey { return sessionKey{job.serverKey(), keyOf(job.Config)} }

// query keeps the job's contender for its next samples, while memory allows.
func (b *bench) query(ctx context.Context, t *trial) error {
	key, limit := t.sessionKey(), b.hardware.machine.MemoryBytes
	needed := t.MemoryBytes
	if b.sessions[key] != nil || !t.InLibrary() && b.tables[t.table] != nil { // the others keep only the table
		needed = 0
	}
	if needed > 0 && limit > 0 && b.held+needed > limit/2 {
		if err := b.clear(); err != nil {
			return err
		}
	}
	table, err := b.load(t.table)
	if err != nil {
		return err
	}
	if b.sessions[key] == nil {
		c, err := b.open(ctx, t, table)
		if err != nil {
			return err
		}
		b.sessions[key], b.held = c, b.held+needed
	}
	return t.put(ctx, b.sessions[key], table)
}

// protocol starts from nothing, so that its sample has the time of each phase.
func (b *bench) protocol(ctx context.Context, t *trial) error {
	if err := b.clear(); err != nil {
		return err
	}
	table, err := b.load(t.table)
	if err != nil {
		return err
	}
	peak := watchMemory()
	defer func() { t.sample.PeakMemoryBytes = peak() }()
	c, err := b.open(ctx, t, table)
	if err != nil {
		return err
	}
	return errors.Join(t.put(ctx, c, table), c.close())
}

func (b *bench) open(ctx context.Context, t *trial, table *loadedTable) (contender, error) {
	switch {
	case t.program != nil:
		return openCommand(*t.program, table)
	case t.Config.Engine == spec.Download:
		return download{table, table.unpack}, nil
	}
	return b.openSession(ctx, t, table.Table)
}

// put asks a contender the question of the trial's repeat.
func (t *trial) put(ctx context.Context, c contender, table *loadedTable) error {
	t.sample.DataBytes, t.sample.DownloadBytes = table.csvBytes, len(table.compressed)
	return c.ask(ctx, t, pickQuestion(table.Table, t.Config, t.random))
}
