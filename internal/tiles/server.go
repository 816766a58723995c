package tiles

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"io"
	"runtime"

	"example.org/velopir/accel"
	"example.org/velopir/internal/engine"
	"example.org/velopir/internal/fhe/kernel"
	"example.org/velopir/internal/fhe/tfhe"
	"example.org/velopir/internal/numeral"
	"example.org/velopir/internal/tiles/cell"
	"example.org/velopir/internal/tiles/retrieve"
)

const maxTileBytes = retrieve.MaxBlocks * retrieve.BlockBytes

// Compile implements engine.Engine.
func (Engine) Compile(p *engine.Public, table engine.Table, backend accel.Backend) (engine.Server, error) {
	k, err := kernel.ByName(backend.Info().Kernel)
	if err != nil {
		return nil, err
	}
	tiles, err := cut(p, table)
	if errors.Is(err, cell.ErrTooLarge) {
		return nil, &engine.TooLargeError{Err: err}
	} else if err != nil {
		return nil, err
	}
	for _, size := range tiles.Sizes {
		if size > maxTileBytes {
			return nil, &engine.TooLargeError{Err: fmt.Errorf(
				"one reply would hold more than %s; try shorter values or identifiers, or fewer rows with the same key", numeral.Bytes(maxTileBytes))}
		}
	}
	stored, err := tiles.Store(k)
	if err != nil {
		return nil, err
	}
	p.Tiles, p.QueryRows, p.QueryBits, p.ReplyBlocks = stored.Tiles, stored.Rows, stored.ColumnBits, stored.Blocks
	return server{stored}, nil
}

// cut returns the table's tiles, and sets the index if they need one.
func cut(p *engine.Public, table engine.Table) (retrieve.Source, error) {
	g, onMap := geometryOf(p)
	if !onMap {
		return hashedTiles(p, table)
	}
	whole, tileBytes, err := g.content(table)
	if err != nil {
		return retrieve.Source{}, err
	}
	index, tiles, err := cell.Cut(whole, tileBytes)
	p.Index = index
	return retrieve.SourceOf(tiles), err
}

// Read implements engine.Reader.
func (Engine) Read(p *engine.Public, r io.Reader, backend accel.Backend) (engine.Server, error) {
	k, err := kernel.ByName(backend.Info().Kernel)
	if err != nil {
		return nil, err
	}
	stored, err := retrieve.Read(k, layout(p), r)
	return server{stored}, err
}

// server keeps nothing for a client, so it is its own session.
type server struct{ stored *retrieve.Table }

// Write implements engine.Writer.
func (s server) Write(w io.Writer) error { return s.stored.Write(w) }

func (s server) Open(context.Context, engine.Keys) (engine.Session, engine.SetupTime, error) {
	return s, engine.SetupTime{}, nil
}

func (s server) Evaluate(ctx context.Context, query tfhe.Seeded, options engine.Options) ([]uint32, engine.Stats, error) {
	workers := cmp.Or(options.Parallelism, runtime.GOMAXPROCS(0))
	reply, stats, err := s.stored.Evaluate(ctx, query, workers)
	return reply, engine.Stats{CMuxes: stats.CMuxes, Products: stats.Products, Workers: workers, Busy: stats.Busy}, err
}

func (server) Close() error { return nil }
