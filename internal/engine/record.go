package engine

import (
	"encoding/binary"
	"errors"
	"math"
)

// A record is an Answer in bytes. In uvarints: twice the count, then each value's
// length and bytes; or twice the count and one, then each ambiguous row's number. A
// zero byte is thus no match.

// ErrNoAnswer is the error for a reply that decrypts to something malformed.
var ErrNoAnswer = errors.New("the reply does not decrypt to an answer")

// AppendText appends a text's length and then the text.
func AppendText(bytes []byte, text string) []byte {
	return append(binary.AppendUvarint(bytes, uint64(len(text))), text...)
}

// AppendRecord applies the overlap rule to the rows that match, the winner first.
func (p *Public) AppendRecord(bytes []byte, table Table, rows []int) []byte {
	switch {
	case p.Overlap == OverlapError && len(rows) > 1:
		bytes = binary.AppendUvarint(bytes, uint64(2*len(rows)+1))
		for _, row := range rows {
			bytes = binary.AppendUvarint(bytes, uint64(row+1))
		}
		return bytes
	case p.Overlap == OverlapXOR:
		encoded := make([][]byte, len(rows))
		for i, row := range rows {
			encoded[i] = p.Encoding.Encode(table.Value(row))
		}
		return AppendText(binary.AppendUvarint(bytes, 2), p.Encoding.XOR(encoded))
	case p.Overlap != OverlapAll:
		rows = rows[:1]
	}
	bytes = binary.AppendUvarint(bytes, uint64(2*len(rows)))
	for _, row := range rows {
		bytes = AppendText(bytes, table.Value(row))
	}
	return bytes
}

// ReadRecord reads the record at the start of bytes.
func ReadRecord(bytes []byte) (Answer, error) {
	r := &recordReader{rest: bytes}
	answer := r.record()
	return answer, r.err
}

// recordReader reads what a server sent, so it trusts no length.
type recordReader struct {
	rest []byte
	err  error
}

// number is 0 after an error.
func (r *recordReader) number(limit int) int {
	number, size := binary.Uvarint(r.rest)
	if size <= 0 || number > uint64(limit) {
		r.fail()
		return 0
	}
	r.rest = r.rest[size:]
	return int(number)
}

func (r *recordReader) fail() { r.rest, r.err = nil, ErrNoAnswer }

func (r *recordReader) text() string {
	size := r.number(len(r.rest))
	if size > len(r.rest) {
		r.fail()
		return ""
	}
	text := string(r.rest[:size])
	r.rest = r.rest[size:]
	return text
}

func (r *recordReader) record() (found Answer) {
	header := r.number(2 * len(r.rest))
	for i := 0; i < header/2 && r.err == nil; i++ {
		if header%2 == 1 {
			found.Ambiguous = append(found.Ambiguous, r.number(math.MaxInt32))
		} else {
			found.Values = append(found.Values, r.text())
		}
	}
	return found
}
