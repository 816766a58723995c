package region

import (
	"encoding/binary"
	"errors"
	"math/bits"
)

func uvarintBytes(x int64) int { return (bits.Len64(uint64(x)|1) + 6) / 7 }

func varintBytes(x int64) int { return uvarintBytes(x<<1 ^ x>>63) }

func appendUvarint(bytes []byte, x int64) []byte { return binary.AppendUvarint(bytes, uint64(x)) }

// appendHead starts an entry: a rectangle, or a part of a shape. Only the first entry
// of a row carries its payload.
func appendHead(bytes, payload []byte, startsRow bool) []byte {
	if !startsRow {
		return append(bytes, 0)
	}
	return append(appendUvarint(bytes, int64(len(payload))+1), payload...)
}

func headBytes(payload []byte, startsRow bool) int {
	if !startsRow {
		return 1
	}
	return uvarintBytes(int64(len(payload))+1) + len(payload)
}

var errDamaged = errors.New("the tile is damaged: a cell's content is cut short or malformed")

// reader reads a content. Once it has failed, it has nothing left and gives zeros.
type reader struct {
	rest []byte
	err  error
}

func (r *reader) fail() { r.rest, r.err = nil, errDamaged }

func (r *reader) uvarint() uint64 {
	x, n := binary.Uvarint(r.rest)
	if n <= 0 {
		r.fail()
		return 0
	}
	r.rest = r.rest[n:]
	return x
}

func (r *reader) varint() int64 {
	x := r.uvarint()
	return int64(x>>1) ^ -int64(x&1)
}

// count checks a number of things to come, each of a byte or more.
func (r *reader) count(n uint64) int {
	if n > uint64(len(r.rest)) {
		r.fail()
		return 0
	}
	return int(n)
}

// matches reads entries to the end, and returns the payload of each row that has an
// entry for which holds, which reads what follows the head, reports true.
func (r *reader) matches(holds func() bool) (payloads [][]byte, err error) {
	var payload []byte
	var taken bool
	for len(r.rest) > 0 {
		if head := r.uvarint(); head > 0 {
			n := r.count(head - 1)
			payload, r.rest, taken = r.rest[:n:n], r.rest[n:], false
		} else if payload == nil {
			r.fail()
		}
		if holds() && !taken {
			payloads, taken = append(payloads, payload), true
		}
	}
	if r.err != nil {
		return nil, r.err
	}
	return payloads, nil
}
