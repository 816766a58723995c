// Package direct is the engine that walks a decision diagram over the query's bits.
// Package diagram builds the diagram, and package levelled evaluates it under
// encryption. The server holds its table in the clear, so nothing is bootstrapped.
package direct

import (
	"fmt"

	"example.org/velopir/accel"
	"example.org/velopir/internal/direct/diagram"
	"example.org/velopir/internal/direct/levelled"
	"example.org/velopir/internal/engine"
	"example.org/velopir/internal/fhe/tfhe"
)

// Engine implements engine.Engine.
type Engine struct{}

// Traits implements engine.Engine.
func (Engine) Traits() engine.Traits {
	return engine.Traits{
		Modes:    []engine.Mode{engine.IntV, engine.CoV, engine.IdM},
		Params:   []string{tfhe.ModernName, tfhe.PaperName},
		Overlaps: engine.Overlaps(),
		Backends: []accel.Name{accel.CPU},
		Format:   1,
	}
}

// Client implements engine.Engine.
func (Engine) Client(p *engine.Public) (engine.Client, error) {
	if p.QueryBits < 1 || p.QueryBits > levelled.MaxQueryBits || p.Mode == engine.IntV && p.QueryBits != 2*p.LocationBits {
		return nil, fmt.Errorf("a query of %d bits does not fit mode %s and l_I = %d", p.QueryBits, p.Mode, p.LocationBits)
	}
	if p.ReplyBlocks < 1 || p.ReplyBlocks > levelled.MaxReplyBlocks {
		return nil, fmt.Errorf("a reply must have from 1 to %d blocks, not %d", levelled.MaxReplyBlocks, p.ReplyBlocks)
	}
	return client{p}, nil
}

type client struct{ *engine.Public }

func (c client) Words() engine.Words {
	return engine.Words{Query: c.QueryBits * c.Params.TRGSWBodyLen(), Reply: c.ReplyBlocks * c.Params.TRLWELen()}
}

// queryBits is the path through the diagram: the position, or the start of the key's hash.
func (c client) queryBits(at engine.Location) []uint32 {
	if c.Mode == engine.IntV {
		return diagram.AppendBits(nil, c.Unsigned(at.Point[0])<<c.LocationBits|c.Unsigned(at.Point[1]), c.QueryBits)
	}
	return diagram.AppendBits(nil, engine.KeyHash(c.Key(at))>>(64-c.QueryBits), c.QueryBits)
}

func (c client) Encrypt(key *tfhe.SecretKey, at engine.Location, random *tfhe.Random) tfhe.Seeded {
	return key.EncryptTRGSW(c.queryBits(at), random)
}

// Decrypt reads a leaf: one record for a box, or a bucket of keys with their records.
func (c client) Decrypt(key *tfhe.SecretKey, at engine.Location, reply []uint32) (engine.Answer, error) {
	leaf := levelled.Decode(c.Params, key.RingPhases(reply))
	if c.Mode == engine.IntV {
		return engine.ReadRecord(leaf)
	}
	return engine.FindInBucket(leaf, c.Key(at))
}
