// Package tiles is the engine that retrieves a few kilobytes which suffice to answer,
// and lets the client finish in the clear. Geometry and cryptography so know nothing
// of each other:
//
//   - Packages region and nearest say what matters in a part of the map.
//   - Package cell halves the map until that fits a tile, and writes the public index.
//   - Package retrieve fetches one tile without telling the server which.
//
// Identifiers and exact points need no map: a hash picks their tile.
package tiles

import (
	"errors"
	"fmt"

	"example.org/velopir/accel"
	"example.org/velopir/internal/engine"
	"example.org/velopir/internal/fhe/tfhe"
	"example.org/velopir/internal/tiles/cell"
	"example.org/velopir/internal/tiles/retrieve"
)

// Engine implements engine.Engine and engine.Reader.
type Engine struct{}

// Traits implements engine.Engine.
func (Engine) Traits() engine.Traits {
	return engine.Traits{
		Modes:    []engine.Mode{engine.IntV, engine.CoV, engine.IdM, engine.InPolygon, engine.Nearest},
		Params:   []string{tfhe.ModernName},
		Overlaps: engine.Overlaps(),
		Backends: []accel.Name{accel.CPU},
		Format:   2,
	}
}

func layout(p *engine.Public) retrieve.Layout {
	return retrieve.Layout{Tiles: p.Tiles, Rows: p.QueryRows, ColumnBits: p.QueryBits, Blocks: p.ReplyBlocks}
}

// finder is the client's work in the clear, on either side of the retrieval.
type finder interface {
	// tile must take the same time for every location, but for the few cycles of its arithmetic.
	tile(at engine.Location) int
	answer(at engine.Location, tile []byte) (engine.Answer, error)
}

// Client implements engine.Engine.
func (Engine) Client(p *engine.Public) (engine.Client, error) {
	l := layout(p)
	if err := l.Check(); err != nil {
		return nil, err
	}
	g, onMap := geometryOf(p)
	if !onMap {
		if len(p.Index) > 0 {
			return nil, errors.New("a table of identifiers or exact points has no index")
		}
		return client{l, hashFinder{p}}, nil
	}
	index, err := cell.ParseIndex(p.Index, p.Tiles)
	if err != nil {
		return nil, err
	}
	return client{l, mapFinder{g, index}}, nil
}

type client struct {
	layout retrieve.Layout
	finder finder
}

func (c client) Words() engine.Words {
	return engine.Words{Query: c.layout.QueryWords(), Reply: c.layout.ReplyWords()}
}

func (c client) Encrypt(key *tfhe.SecretKey, at engine.Location, random *tfhe.Random) tfhe.Seeded {
	return c.layout.Encrypt(key, c.finder.tile(at), random)
}

func (c client) Decrypt(key *tfhe.SecretKey, at engine.Location, reply []uint32) (engine.Answer, error) {
	return c.finder.answer(at, retrieve.Decrypt(key, reply))
}

// mapFinder finds a position's cell in the index.
type mapFinder struct {
	geometry geometry
	index    *cell.Index
}

func (f mapFinder) tile(at engine.Location) int {
	return f.index.Find(f.geometry.position(at.Point)).Tile
}

func (f mapFinder) answer(at engine.Location, tile []byte) (answer engine.Answer, err error) {
	place := f.index.Find(f.geometry.position(at.Point))
	content, err := place.Content(tile)
	if err == nil {
		answer, err = f.geometry.find(content, place.Cell, at.Point)
	}
	if err != nil {
		return engine.Answer{}, fmt.Errorf("%w: %w", engine.ErrNoAnswer, err)
	}
	return answer, nil
}
