package experiments

import (
	"bytes"
	"context"
	"io"

	"github.com/klauspost/compress/gzip"

	"example.org/velopir/internal/harness/plain"
	"example.org/velopir/velopir"
)

// loadedTable is a table with what a download of it would move.
type loadedTable struct {
	velopir.Table
	csvBytes   int
	compressed []byte // as WriteDownload writes it
}

// load keeps a table for all the contenders that are compared on it.
func (b *bench) load(key tableKey) (*loadedTable, error) {
	if b.tables[key] != nil {
		return b.tables[key], nil
	}
	table, err := key.table()
	if err != nil {
		return nil, err
	}
	var compressed bytes.Buffer
	if err := table.WriteDownload(&compressed); err != nil {
		return nil, err
	}
	loaded := &loadedTable{Table: table, compressed: compressed.Bytes()}
	if loaded.csvBytes, err = loaded.writeCSV(io.Discard); err != nil {
		return nil, err
	}
	b.tables[key] = loaded
	return loaded, nil
}

func (t *loadedTable) unpack() (io.Reader, error) {
	return gzip.NewReader(bytes.NewReader(t.compressed))
}

func (t *loadedTable) writeCSV(w io.Writer) (int, error) {
	text, err := t.unpack()
	if err != nil {
		return 0, err
	}
	n, err := io.Copy(w, text)
	return int(n), err
}

// download is the baseline that private retrieval must beat. It is as private, since the
// client fetches the whole table. Its server computes nothing, so the clock covers
// the client: unpacking the table, reading it, and looking the answer up.
type download struct {
	table  *loadedTable
	unpack func() (io.Reader, error)
}

func (d download) ask(ctx context.Context, t *trial, q question) error {
	var answer velopir.Answer
	var ambiguous error
	err := t.time(func() (evaluation, error) {
		text, err := d.unpack()
		if err != nil {
			return evaluation{}, err
		}
		fetched := d.table.Table // for its mode and settings
		if fetched.Rows, err = plain.ReadCSV(text, fetched.Mode); err != nil {
			return evaluation{}, err
		}
		answer, ambiguous = q.lookup.Answer(fetched, q.lookup.Rows(fetched))
		return evaluation{}, ctx.Err()
	})
	if err != nil {
		return err
	}
	t.sample.ReplyBytes = len(d.table.compressed)
	return q.check(answer, ambiguous)
}

func (download) close() error { return nil }
