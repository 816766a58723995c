package velopir

import (
	"crypto/sha256"
	"errors"
	"fmt"

	"example.org/velopir/internal/engine"
	"example.org/velopir/internal/fhe/tfhe"
	"example.org/velopir/internal/fhe/wire"
)

// Errors that a sound message can meet.
var (
	ErrWrongTable = errors.New("made for another table, or another version of it")
	ErrWrongKey   = errors.New("made with another secret key than the evaluation key")
)

// PublicKey is the paper's pk: an encryption of zero for each bit of one table.
type PublicKey struct{ message wire.Message }

// Query is an encrypted Target. The one that Client.Query returns also remembers
// the target and the key for Client.Decrypt; that part is never marshalled.
type Query struct {
	message  wire.Message
	owner    *SecretKey      // the client's
	key      *tfhe.SecretKey // the one that it was encrypted with
	location engine.Location
}

// Reply is an encrypted Answer.
type Reply struct{ message wire.Message }

// MarshalBinary writes the versioned wire format.
func (k *PublicKey) MarshalBinary() ([]byte, error) {
	if k == nil {
		return nil, errors.New("public key: it is empty")
	}
	return k.message.Encode()
}

// UnmarshalBinary reads what MarshalBinary wrote.
func (k *PublicKey) UnmarshalBinary(data []byte) error { return k.message.Decode(data, wire.PublicKey) }

// MarshalBinary writes the versioned wire format.
func (q *Query) MarshalBinary() ([]byte, error) {
	if q == nil {
		return nil, errors.New("query: it is empty")
	}
	return q.message.Encode()
}

// UnmarshalBinary reads what MarshalBinary wrote.
func (q *Query) UnmarshalBinary(data []byte) error {
	q.owner, q.key, q.location = nil, nil, engine.Location{}
	return q.message.Decode(data, wire.Query)
}

// MarshalBinary writes the versioned wire format.
func (r *Reply) MarshalBinary() ([]byte, error) {
	if r == nil {
		return nil, errors.New("reply: it is empty")
	}
	return r.message.Encode()
}

// UnmarshalBinary reads what MarshalBinary wrote.
func (r *Reply) UnmarshalBinary(data []byte) error { return r.message.Decode(data, wire.Reply) }

// tag ties a reply to its query, whose seed is fresh.
func (q *Query) tag() wire.Tag {
	digest := sha256.Sum256(q.message.Parts[0].Seed[:])
	return wire.Tag(digest[:])
}

func (p *Public) message(kind wire.Kind, tag wire.Tag, part tfhe.Seeded) wire.Message {
	return wire.Message{Kind: kind, Params: string(p.Params), Table: p.version(), Tag: tag, Parts: []tfhe.Seeded{part}}
}

// accept checks that a message belongs to this table.
func (p *Public) accept(m *wire.Message, kind wire.Kind, words int) error {
	if m.Kind != kind {
		return fmt.Errorf("%s: it is empty", kind)
	}
	if m.Table != p.version() {
		if err := p.acceptParams(kind, m.Params); err != nil {
			return fmt.Errorf("%w: %w", err, ErrWrongTable)
		}
		return fmt.Errorf("%s: %w", kind, ErrWrongTable)
	}
	if got := len(m.Parts[0].Bodies); got != words {
		return fmt.Errorf("%s: it has %d words, but this table needs %d", kind, got, words)
	}
	return p.acceptParams(kind, m.Params)
}

func (p *Public) acceptParams(kind wire.Kind, params string) error {
	if params != string(p.Params) {
		return fmt.Errorf("%s: it is for the %s parameters, but the table uses %s", kind, params, p.Params)
	}
	return nil
}
