package velopir

import (
	"cmp"
	"encoding/csv"
	"io"
	"strconv"

	"github.com/klauspost/compress/gzip"
)

// WriteDownload writes what a client would fetch to look up in the clear, which is as
// private as any protocol: the columns in use, as CSV without a header, in gzip. A row is
//
//	id,value
//	lat,lon,value
//	south,north,west,east,value
//	"MULTIPOLYGON(((lon lat,...)))",value
func (t *Table) WriteDownload(w io.Writer) error {
	// Below level 7 this package stores text without repeats as it is, where the gzip
	// command would still code it shorter. That would flatter the private lookup.
	packed, err := gzip.NewWriterLevel(w, 7)
	if err != nil {
		return err
	}
	text := csv.NewWriter(packed)
	var cells []string
	for i := range t.Rows {
		cells = append(t.Rows[i].appendPlace(cells[:0], t.Mode), t.Rows[i].Value)
		if err := text.Write(cells); err != nil {
			return err
		}
	}
	text.Flush()
	return cmp.Or(text.Error(), packed.Close())
}

// DownloadBytes is the size of what WriteDownload writes. A private lookup pays only
// where it moves fewer bytes than this.
func (t *Table) DownloadBytes() int {
	var size byteCount
	_ = t.WriteDownload(&size) // counting cannot fail
	return int(size)
}

type byteCount int64

func (c *byteCount) Write(p []byte) (int, error) {
	*c += byteCount(len(p))
	return len(p), nil
}

func (r *Row) appendPlace(cells []string, mode Mode) []string {
	decimal := func(degrees float64) string { return strconv.FormatFloat(degrees, 'f', -1, 64) }
	switch mode {
	case IdM:
		return append(cells, r.ID)
	case IntV:
		return append(cells, decimal(r.Box.South), decimal(r.Box.North), decimal(r.Box.West), decimal(r.Box.East))
	case InPolygon:
		return append(cells, r.Shape.wkt())
	default:
		return append(cells, decimal(r.Point.Lat), decimal(r.Point.Lon))
	}
}

func (s *Shape) wkt() string {
	if s == nil || len(s.Parts) == 0 {
		return "MULTIPOLYGON EMPTY"
	}
	position := func(text []byte, p Point) []byte {
		return strconv.AppendFloat(append(strconv.AppendFloat(text, p.Lon, 'f', -1, 64), ' '), p.Lat, 'f', -1, 64)
	}
	ring := func(text []byte, r Ring) []byte { return appendList(text, r, position) }
	polygon := func(text []byte, p Polygon) []byte { return appendList(text, p, ring) }
	return string(appendList([]byte("MULTIPOLYGON"), s.Parts, polygon))
}

// appendList writes the items in brackets, with commas between.
func appendList[T Point | Ring | Polygon](text []byte, items []T, appendItem func([]byte, T) []byte) []byte {
	text = append(text, '(')
	for i, item := range items {
		if i > 0 {
			text = append(text, ',')
		}
		text = appendItem(text, item)
	}
	return append(text, ')')
}
