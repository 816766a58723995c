package velopir

import (
	"encoding/binary"
	"errors"
	"math"
)

// record is the answer at one place, as a leaf of the direct engine holds it. In
// uvarints: twice the count, then each value's length and bytes; or twice the count
// and one, then each ambiguous row's number. A zero byte is thus no match.
type record struct {
	values    []string
	ambiguous []int
}

// appendRecord applies the overlap rule to the rows that match, the winner first.
func (p *Public) appendRecord(bytes []byte, table *Table, rows []int) []byte {
	switch {
	case p.Overlap == OverlapError && len(rows) > 1:
		bytes = binary.AppendUvarint(bytes, uint64(2*len(rows)+1))
		for _, row := range rows {
			bytes = binary.AppendUvarint(bytes, uint64(row+1))
		}
		return bytes
	case p.Overlap == OverlapXOR:
		return appendText(binary.AppendUvarint(bytes, 2), table.xor(rows))
	case p.Overlap != OverlapAll:
		rows = rows[:1]
	}
	bytes = binary.AppendUvarint(bytes, uint64(2*len(rows)))
	for _, row := range rows {
		bytes = appendText(bytes, table.Rows[row].Value)
	}
	return bytes
}

func (t *Table) xor(rows []int) string {
	var sum []byte
	for _, row := range rows {
		value := t.Encoding.encode(t.Rows[row].Value)
		sum = append(sum, make([]byte, max(0, len(value)-len(sum)))...)
		for i, b := range value {
			sum[i] ^= b
		}
	}
	return t.Encoding.decode(sum)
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

func (r *recordReader) fail() {
	r.rest, r.err = nil, errors.New("the reply does not decrypt to an answer")
}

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

func (r *recordReader) record() (found record) {
	header := r.number(2 * len(r.rest))
	for i := 0; i < header/2 && r.err == nil; i++ {
		if header%2 == 1 {
			found.ambiguous = append(found.ambiguous, r.number(math.MaxInt32))
		} else {
			found.values = append(found.values, r.text())
		}
	}
	return found
}

// find reads a whole bucket, so that a fault in it shows whichever key is wanted.
// An empty key is the padding.
func (r *recordReader) find(wanted string) (found record) {
	for len(r.rest) > 0 {
		key := r.text()
		if key == "" {
			break
		}
		if entry := r.record(); key == wanted {
			found = entry
		}
	}
	return found
}
