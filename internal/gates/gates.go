// Package gates is the paper's engine. The server encrypts its table under the
// client's public key, and runs a Boolean circuit over it for each query. Package
// algorithm writes the paper's algorithms as a circuit, and package scheduler runs
// that on a backend.
package gates

import (
	"errors"
	"fmt"
	"slices"

	"example.org/velopir/accel"
	"example.org/velopir/internal/engine"
	"example.org/velopir/internal/fhe/tfhe"
	"example.org/velopir/internal/gates/algorithm"
)

// maxTableBits bounds a table. Each bit costs the server 2.5 to 3.2 kB for each
// client, and about two bootstraps for each query.
const maxTableBits = 1 << 20

// Engine implements engine.Engine.
type Engine struct{}

// Traits implements engine.Engine.
func (Engine) Traits() engine.Traits {
	return engine.Traits{
		Modes:      []engine.Mode{engine.IntV, engine.CoV, engine.IdM},
		Params:     tfhe.Names(),
		Overlaps:   []engine.Overlap{engine.OverlapSmallest, engine.OverlapFirst, engine.OverlapError, engine.OverlapXOR},
		Backends:   accel.Names(),
		Bootstraps: true,
		Format:     1,
	}
}

// Client implements engine.Engine.
func (Engine) Client(p *engine.Public) (engine.Client, error) {
	if p.Mode == engine.IdM && (len(p.Identifiers) == 0 || len(p.Identifiers) > min(p.Rows, 1<<p.LocationBits)) {
		return nil, fmt.Errorf("%d identifiers do not fit M = %d and l_I = %d", len(p.Identifiers), p.Rows, p.LocationBits)
	}
	if p.Overlap == engine.OverlapError && len(p.RowNumbers) != p.Rows {
		return nil, errors.New("the list of row numbers does not match M")
	}
	return client{p}, checkTableBits(p)
}

func rowBits(p *engine.Public) int { return lookup(p).Mode.RowWords*p.LocationBits + p.ValueBits }

func checkTableBits(p *engine.Public) error {
	if p.Rows > maxTableBits || p.Rows*rowBits(p) > maxTableBits {
		return fmt.Errorf("%d rows of %d bits are more than the %d bits that the gates engine takes; use another engine", p.Rows, rowBits(p), maxTableBits)
	}
	return nil
}

func lookup(p *engine.Public) algorithm.Lookup {
	l := algorithm.Lookup{Mode: algorithm.Modes[p.Mode], Rows: p.Rows, LocationBits: p.LocationBits, ValueBits: p.ValueBits, Selection: algorithm.FirstMatch}
	switch p.Overlap {
	case engine.OverlapXOR:
		l.Selection = algorithm.BareXOR
	case engine.OverlapError:
		l.Selection = algorithm.ReportMatches
	}
	return l
}

type client struct{ *engine.Public }

func (c client) Words() engine.Words {
	l := lookup(c.Public)
	return engine.Words{
		PublicKey: c.Rows * rowBits(c.Public),
		Query:     l.Mode.QueryWords * c.LocationBits,
		Reply:     (c.ValueBits + l.Selection.Flags(c.Rows)) * c.Params.LWELen(),
	}
}

func (c client) Encrypt(key *tfhe.SecretKey, at engine.Location, random *tfhe.Random) tfhe.Seeded {
	if c.Mode == engine.IdM { // an unknown identifier asks for the first, and ignores the reply
		code, _ := findIdentifier(c.Identifiers, at.ID)
		return key.EncryptBits(appendBits(nil, int64(code), c.LocationBits), random)
	}
	return key.EncryptBits(appendBits(appendBits(nil, at.Point[0], c.LocationBits), at.Point[1], c.LocationBits), random)
}

func (c client) Decrypt(key *tfhe.SecretKey, at engine.Location, reply []uint32) (engine.Answer, error) {
	var outputs []bool
	for ciphertext := range slices.Chunk(reply, c.Params.LWELen()) {
		outputs = append(outputs, key.DecryptBit(ciphertext))
	}
	value, flags := outputs[:c.ValueBits], outputs[c.ValueBits:]
	_, listed := findIdentifier(c.Identifiers, at.ID)
	if c.Mode == engine.IdM && !listed || len(flags) > 0 && !slices.Contains(flags, true) {
		return engine.Answer{}, nil
	}
	if c.Overlap == engine.OverlapError {
		var rows []int
		for i, matches := range flags {
			if matches {
				rows = append(rows, c.RowNumbers[i])
			}
		}
		if len(rows) > 1 {
			return engine.Answer{Ambiguous: rows}, nil
		}
	}
	return engine.Answer{Values: []string{c.Encoding.Decode(packBits(value))}}, nil
}
