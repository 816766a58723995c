package velopir

import (
	"crypto/sha256"
	"encoding/binary"
	"fmt"

	"example.org/velopir/internal/direct/diagram"
	"example.org/velopir/internal/direct/levelled"
)

func (p *Public) validateDirect() error {
	if p.QueryBits < 1 || p.QueryBits > levelled.MaxQueryBits || p.Mode == IntV && p.QueryBits != 2*p.LocationBits {
		return fmt.Errorf("a query of %d bits does not fit mode %s and l_I = %d", p.QueryBits, p.Mode, p.LocationBits)
	}
	if p.ReplyBlocks < 1 || p.ReplyBlocks > levelled.MaxReplyBlocks {
		return fmt.Errorf("a reply must have from 1 to %d blocks, not %d", levelled.MaxReplyBlocks, p.ReplyBlocks)
	}
	return nil
}

// unsigned moves a coordinate up by half its range, which keeps the order.
func (p *Public) unsigned(code int64) uint64 { return uint64(code + 1<<(p.LocationBits-1)) }

// key is what an identifier or a point is filed under. It is empty only for the
// empty identifier, which no row has.
func (p *Public) key(l location) string {
	if p.Mode == IdM {
		return l.id
	}
	return string(binary.LittleEndian.AppendUint64(nil, p.unsigned(l.cell[0])<<32|p.unsigned(l.cell[1])))
}

func keyHash(key string) uint64 {
	digest := sha256.Sum256([]byte(key))
	return binary.BigEndian.Uint64(digest[:])
}

func (p *Public) bucket(hash uint64) uint64 { return hash >> (64 - p.QueryBits) }

func (p *Public) directQueryBits(l location) []uint32 {
	if p.Mode == IntV {
		return diagram.AppendBits(nil, p.unsigned(l.cell[0])<<p.LocationBits|p.unsigned(l.cell[1]), p.QueryBits)
	}
	return diagram.AppendBits(nil, p.bucket(keyHash(p.key(l))), p.QueryBits)
}

// directAnswer reads a leaf: one record for a box, or a bucket of keys, each with
// its record.
func (p *Public) directAnswer(l location, leaf []byte) (Answer, error) {
	r := &recordReader{rest: leaf}
	var found record
	if p.Mode == IntV {
		found = r.record()
	} else {
		found = r.find(p.key(l))
	}
	switch {
	case r.err != nil:
		return Answer{}, r.err
	case len(found.ambiguous) > 0:
		return Answer{}, &AmbiguousError{found.ambiguous}
	case len(found.values) == 0:
		return p.noMatch(), nil
	default:
		return Answer{found.values}, nil
	}
}
