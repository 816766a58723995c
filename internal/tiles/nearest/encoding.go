package nearest

import (
	"encoding/binary"
	"errors"
	"math/bits"
)

// A point's record has these fields. Records stay in the table's order, which settles
// ties for free: sorting by place would shorten the differences by about as many
// bits as it then took to say each point's row.
const (
	latField = iota
	lonField
	lengthField
	fields
)

// maxFieldBits is enough for the difference of two 32-bit codes.
const maxFieldBits = 32

type record [fields]int64

func (t *table) record(row int32) record {
	return record{int64(t.Places[row][0]), int64(t.Places[row][1]), int64(t.lengths[row])}
}

// layout says how a cell's records are packed: each field as its difference from the
// least in the cell, in as many bits as the greatest difference needs. That is one at
// least, so that a content's length bounds its count.
type layout struct {
	count        int
	least        record
	bits         [fields]int
	payloadBytes int
}

func newLayout(t *table, rows []int32) layout {
	l := layout{count: len(rows)}
	var most record
	if len(rows) > 0 {
		most = t.record(rows[0])
		l.least = most
	}
	for _, row := range rows {
		for field, value := range t.record(row) {
			l.least[field] = min(l.least[field], value)
			most[field] = max(most[field], value)
		}
		l.payloadBytes += int(t.lengths[row])
	}
	for field := range fields {
		l.bits[field] = max(1, bits.Len64(uint64(most[field]-l.least[field])))
	}
	return l
}

func (l layout) recordBits() int { return l.bits[latField] + l.bits[lonField] + l.bits[lengthField] }

func (l layout) recordBytes() int { return (l.count*l.recordBits() + 7) / 8 }

func (l layout) size() int {
	return len(l.appendHeader(make([]byte, 0, 32))) + l.recordBytes() + l.payloadBytes
}

func (l layout) appendHeader(bytes []byte) []byte {
	bytes = binary.AppendUvarint(bytes, uint64(l.count))
	for field := range fields {
		bytes = binary.AppendVarint(bytes, l.least[field])
		bytes = append(bytes, byte(l.bits[field]))
	}
	return bytes
}

func (l layout) append(bytes []byte, t *table, rows []int32) []byte {
	bytes = l.appendHeader(bytes)
	pending, pendingBits := uint64(0), 0
	for _, row := range rows {
		for field, value := range t.record(row) {
			pending |= uint64(value-l.least[field]) << pendingBits
			for pendingBits += l.bits[field]; pendingBits >= 8; pendingBits -= 8 {
				bytes = append(bytes, byte(pending))
				pending >>= 8
			}
		}
	}
	if pendingBits > 0 {
		bytes = append(bytes, byte(pending))
	}
	for _, row := range rows {
		bytes = append(bytes, t.Payload(int(row))...)
	}
	return bytes
}

var (
	errHeader    = errors.New("the cell's points have a damaged header")
	errTruncated = errors.New("the cell's points are cut short")
)

// parseHeader returns a layout whose records are all there, and the bytes from the first of them.
func parseHeader(bytes []byte) (layout, []byte, error) {
	count, n := binary.Uvarint(bytes)
	if n <= 0 {
		return layout{}, nil, errHeader
	}
	bytes = bytes[n:]
	var l layout
	for field := range fields {
		least, n := binary.Varint(bytes)
		if n <= 0 || n == len(bytes) || least != int64(int32(least)) || bytes[n] < 1 || bytes[n] > maxFieldBits {
			return layout{}, nil, errHeader
		}
		l.least[field], l.bits[field] = least, int(bytes[n])
		bytes = bytes[n+1:]
	}
	if count > 8*uint64(len(bytes))/uint64(l.recordBits()) {
		return layout{}, nil, errTruncated
	}
	l.count = int(count)
	return l, bytes, nil
}

// record unpacks the record of the given number.
func (l layout) record(records []byte, number int) record {
	r := l.least
	bit := number * l.recordBits()
	for field, width := range l.bits {
		var word [8]byte
		copy(word[:], records[bit/8:])
		r[field] += int64(binary.LittleEndian.Uint64(word[:]) >> (bit % 8) & (1<<width - 1))
		bit += width
	}
	return r
}

// Point is a row as a cell holds it.
type Point struct {
	// Lat and Lon count steps of the grid.
	Lat, Lon int64
	Payload  []byte
}

// eachPoint calls visit with the points of a content, in order, until it meets damage.
// Bytes after the last payload are ignored.
func eachPoint(content []byte, visit func(Point)) error {
	l, records, err := parseHeader(content)
	if err != nil {
		return err
	}
	payloads := records[l.recordBytes():]
	for number := range l.count {
		r := l.record(records, number)
		length := r[lengthField]
		if length < 0 || length > int64(len(payloads)) {
			return errTruncated
		}
		visit(Point{r[latField], r[lonField], payloads[:length:length]})
		payloads = payloads[length:]
	}
	return nil
}
