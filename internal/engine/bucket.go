package engine

import (
	"cmp"
	"crypto/sha256"
	"encoding/binary"
	"math/bits"
	"slices"
	"strings"
)

// Identifiers and exact points are filed under a key, whose hash picks a bucket. A
// bucket is a list of entries, each a key and its record. It holds whole keys and the
// client looks for its own, so an absent key never gets another's value.

// Unsigned moves a coordinate up by half its range, which keeps the order.
func (p *Public) Unsigned(code int64) uint64 { return uint64(code + 1<<(p.LocationBits-1)) }

// Key is what an identifier or a point is filed under. It is empty only for the
// empty identifier, which no row has.
func (p *Public) Key(l Location) string {
	if p.Mode == IdM {
		return l.ID
	}
	return string(binary.LittleEndian.AppendUint64(nil, p.Unsigned(l.Point[0])<<32|p.Unsigned(l.Point[1])))
}

// KeyHash is the first 64 bits of a key's SHA-256.
func KeyHash(key string) uint64 {
	digest := sha256.Sum256([]byte(key))
	return binary.BigEndian.Uint64(digest[:])
}

// Entries are a table's distinct keys with their records, in the order of their hashes.
type Entries struct {
	Bytes []byte
	marks []entryMark
}

type entryMark struct {
	hash uint64
	end  int // in Bytes
}

// Len is the number of distinct keys.
func (e *Entries) Len() int { return len(e.marks) }

// Buckets cuts the range of hashes into count equal parts, and returns each one's entries.
func (e *Entries) Buckets(count int) [][]byte {
	buckets := make([][]byte, 0, count)
	e.eachBucket(count, func(bucket []byte) { buckets = append(buckets, bucket) })
	return buckets
}

// LongestBucket is the length of the longest of Buckets.
func (e *Entries) LongestBucket(count int) (longest int) {
	e.eachBucket(count, func(bucket []byte) { longest = max(longest, len(bucket)) })
	return longest
}

func (e *Entries) eachBucket(count int, visit func(bucket []byte)) {
	marks, start := e.marks, 0
	for bucket := range count {
		end := start
		for len(marks) > 0 && Bucket(marks[0].hash, count) == bucket {
			end, marks = marks[0].end, marks[1:]
		}
		visit(e.Bytes[start:end])
		start = end
	}
}

// Bucket is ⌊hash·count/2^64⌋. For a power of two that is the hash's first bits.
func Bucket(hash uint64, count int) int {
	bucket, _ := bits.Mul64(hash, uint64(count))
	return int(bucket)
}

// Entries files every row of a table of identifiers or points. To spare memory it
// makes each key again where it needs one, and sorts the rows in the marks' own space.
func (p *Public) Entries(table Table) (*Entries, error) {
	// Until its entry is written, a mark has its row in place of its end.
	rowMarks, size := make([]entryMark, table.Len()), 0
	for row := range rowMarks {
		l, err := table.Location(row)
		if err != nil {
			return nil, err
		}
		key := p.Key(l)
		rowMarks[row] = entryMark{KeyHash(key), row}
		size += len(key) + len(table.Value(row)) + 4 // the lengths and the count are short
	}
	keyOf := func(m entryMark) string {
		l, _ := table.Location(m.end) // the first pass has met any error
		return p.Key(l)
	}
	slices.SortFunc(rowMarks, func(a, b entryMark) int {
		if a.hash != b.hash {
			return cmp.Compare(a.hash, b.hash)
		}
		return cmp.Or(strings.Compare(keyOf(a), keyOf(b)), cmp.Compare(a.end, b.end))
	})
	e := &Entries{Bytes: make([]byte, 0, size), marks: rowMarks[:0]}
	var rows []int
	for i, m := range rowMarks {
		rows = append(rows, m.end)
		key := keyOf(m)
		if i+1 < len(rowMarks) && rowMarks[i+1].hash == m.hash && keyOf(rowMarks[i+1]) == key {
			continue
		}
		e.Bytes = p.AppendRecord(AppendText(e.Bytes, key), table, rows)
		e.marks = append(e.marks, entryMark{m.hash, len(e.Bytes)})
		rows = rows[:0]
	}
	return e, nil
}

// FindInBucket reads the whole bucket, so that a fault in it shows whichever key is
// wanted. An empty key is the padding.
func FindInBucket(bucket []byte, wanted string) (found Answer, err error) {
	r := &recordReader{rest: bucket}
	for len(r.rest) > 0 {
		key := r.text()
		if key == "" {
			break
		}
		entry := r.record()
		if key == wanted {
			found = entry
		}
	}
	return found, r.err
}
