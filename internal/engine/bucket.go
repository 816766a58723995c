package engine

import (
	"cmp"
	"crypto/sha256"
	"encoding/binary"
	"iter"
	"math"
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
// To spare memory they stay in the table until a bucket is asked for.
type Entries struct {
	filing
	marks       []rowMark // in the order of hash, key and row
	keys, bytes int
}

type rowMark struct {
	hash uint64
	row  int32
	size int32 // of the entry at the first row with its key, and 0 at the others
}

// Len is the number of distinct keys.
func (e *Entries) Len() int { return e.keys }

// Size is the length of all the entries together.
func (e *Entries) Size() int { return e.bytes }

// Buckets cuts the range of hashes into count equal parts, and yields each one's entries,
// which the next bucket overwrites. The sequence does not hold on to the marks.
func (e *Entries) Buckets(count int) iter.Seq[[]byte] {
	f, sizes := e.filing, e.BucketSizes(count)
	order, repeats := make([]int32, len(e.marks)), make([]bool, len(e.marks)+1)
	for i, m := range e.marks {
		order[i], repeats[i] = m.row, m.size == 0
	}
	return func(yield func([]byte) bool) {
		var bucket []byte
		var rows []int
		next := 0
		for _, size := range sizes {
			for bucket = bucket[:0]; len(bucket) < size; {
				for rows = rows[:0]; len(rows) == 0 || repeats[next]; next++ {
					rows = append(rows, int(order[next]))
				}
				bucket = f.appendEntry(bucket, rows)
			}
			if !yield(bucket) {
				return
			}
		}
	}
}

// BucketSizes gives the lengths of Buckets, without making them.
func (e *Entries) BucketSizes(count int) []int {
	sizes := make([]int, count)
	for _, m := range e.marks {
		sizes[Bucket(m.hash, count)] += int(m.size)
	}
	return sizes
}

// filing makes the entries of a table whose locations have been checked.
type filing struct {
	public *Public
	table  Table
}

func (f filing) key(row int) string {
	l, _ := f.table.Location(row)
	return f.public.Key(l)
}

func (f filing) appendEntry(bytes []byte, sameKey []int) []byte {
	return f.public.AppendRecord(AppendText(bytes, f.key(sameKey[0])), f.table, sameKey)
}

// Bucket is ⌊hash·count/2^64⌋. For a power of two that is the hash's first bits.
func Bucket(hash uint64, count int) int {
	bucket, _ := bits.Mul64(hash, uint64(count))
	return int(bucket)
}

// Entries files every row of a table of identifiers or points, and keeps the table.
func (p *Public) Entries(table Table) (*Entries, error) {
	e := &Entries{filing: filing{p, table}, marks: make([]rowMark, table.Len())}
	var entry []byte
	for row := range e.marks {
		l, err := table.Location(row)
		if err != nil {
			return nil, err
		}
		// Most keys have one row, which is cheapest to measure now, in the table's order.
		key := p.Key(l)
		entry = p.AppendRecord(AppendText(entry[:0], key), table, []int{row})
		e.marks[row] = rowMark{KeyHash(key), int32(row), entrySize(entry)}
	}
	byKey := func(a, b rowMark) int {
		if a.hash != b.hash {
			return cmp.Compare(a.hash, b.hash)
		}
		return strings.Compare(e.key(int(a.row)), e.key(int(b.row)))
	}
	slices.SortFunc(e.marks, func(a, b rowMark) int { return cmp.Or(byKey(a, b), cmp.Compare(a.row, b.row)) })
	var rows []int
	for marks := e.marks; len(marks) > 0; marks = marks[len(rows):] {
		rows = append(rows[:0], int(marks[0].row))
		for i := 1; i < len(marks) && byKey(marks[0], marks[i]) == 0; i++ {
			rows, marks[i].size = append(rows, int(marks[i].row)), 0
		}
		if len(rows) > 1 {
			entry = e.appendEntry(entry[:0], rows)
			marks[0].size = entrySize(entry)
		}
		e.keys++
		e.bytes += int(marks[0].size)
	}
	return e, nil
}

// entrySize stops at 2 GiB, which no engine takes.
func entrySize(entry []byte) int32 { return int32(min(len(entry), math.MaxInt32)) }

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
