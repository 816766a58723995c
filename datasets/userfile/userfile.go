// Package userfile turns a CSV, TSV, GeoJSON, JSON or .xlsx file, as people have it,
// into a velopir.Table. It detects the encoding, the delimiter, the header and the
// columns, and reports what it assumed and which rows it left out. Its errors name
// the line, the column and the flag of the velopir command that mends the fault;
// each flag is the field of Options with the same name.
//
// A file passes through five steps. Its bytes are unpacked (input.go) and decoded
// (decode.go, workbook.go). The text is cut into records (layout.go and scanner.go,
// or census.go for JSON). The columns are chosen (columns.go, place.go, defaults.go).
// Last, each record becomes a row or is left out (builder.go, coordinates.go, whole.go).
package userfile

import (
	"errors"
	"fmt"
	"io"
	"os"
	"slices"
	"strings"

	"example.org/velopir/internal/numeral"
	"example.org/velopir/velopir"
)

// The limits on a file. A value is limited by velopir.MaxValueBytes.
const (
	maxFileBytes = 1 << 30
	maxRows      = 5_000_000
	maxColumns   = 1 << 14
)

// Options settle what a file leaves open. The zero value detects everything.
// A column is given by its header, or by its number from 1.
type Options struct {
	// Mode, if empty, is IdM where Key is set and CoV where Lat or Lon is;
	// otherwise IntV if the file has boxes, else CoV if it has points, else IdM.
	// InPolygon fills each row's Shape, and its Box as IntV does. Nearest reads
	// points as CoV does.
	Mode velopir.Mode
	// PreferPolygons makes an empty Mode InPolygon where IntV would reduce the
	// file's polygons to their bounding boxes.
	PreferPolygons bool
	// ByPosition makes an empty Mode IntV if the file has boxes, else CoV, and
	// never IdM.
	ByPosition bool

	Key                      string // the column of identifiers
	Value                    string // the column of values, or several with commas between
	Lat, Lon                 string // the columns of a point
	South, North, West, East string // the columns of a box

	Match velopir.Match // which spellings of an identifier are the same

	Encoding  string // such as "cp949" or "latin1"
	Delimiter string // one character, or "tab"
	Header    string // the number of the header's line, or "none"
	Quotes    Quotes // if empty, QuotesNone only where the lines agree better so
	Sheet     string // of a workbook: its name, or its number from 1

	// SkipBadRows leaves out a row with a fault, which otherwise refuses the file.
	SkipBadRows bool
	// Searchable lets File.NearMiss look through the other columns later, for which
	// the file stays in memory.
	Searchable bool
}

// File is a table, and how it was understood.
type File struct {
	Table     velopir.Table
	Format    string // "CSV", "TSV", "GeoJSON", "JSON" or "XLSX"
	Encoding  string // such as "UTF-8"
	Delimiter string // such as ";" or "\t"; empty but for CSV and TSV
	Columns   []Column
	LeftOut   []LeftOut
	Notes     []string // assumptions that the user should see
	// BoundingBoxes says that the file's polygons were reduced to their bounding
	// boxes, so that a position near one can match too.
	BoundingBoxes bool
	// Skipped has the faults of the first 1,000 rows that SkipBadRows left out, each
	// with its line. LeftOut counts them all.
	Skipped []string
	// Warnings name the options that had no effect.
	Warnings []string

	source *builder // under Options.Searchable
}

// Column says what a column was used for.
type Column struct {
	// Role is key, value, lat, lon, south, north, west or east, or else point, box or
	// polygon for a column that holds a whole one. Several columns can make the value.
	// A hemisphere column holds a coordinate's N or S, or its E or W.
	Role string
	Name string // its header, or such as "column 3"
}

// LeftOut counts the rows that are missing from the table for one reason.
type LeftOut struct {
	Reason string // such as "no coordinates"
	Count  int
	Lines  []int // of the first few, from 1
}

// String is such as "2 rows (lines 4, 9): no coordinates".
func (l LeftOut) String() string {
	lines := strings.ReplaceAll(strings.Trim(fmt.Sprint(l.Lines), "[]"), " ", ", ")
	if l.Count > len(l.Lines) && len(l.Lines) == linesShown {
		lines += ", ..."
	}
	return fmt.Sprintf("%s (%s %s): %s", numeral.Plural(l.Count, "row"), numeral.Noun(len(l.Lines), "line"), lines, l.Reason)
}

// Read parses the file at path.
func Read(path string, options Options) (*File, error) {
	file, err := os.Open(path)
	if err != nil {
		return nil, err
	}
	defer func() { _ = file.Close() }()
	return Parse(file, path, options)
}

// Parse reads r to its end. The name starts each error.
func Parse(r io.Reader, name string, options Options) (*File, error) {
	b := &builder{options: options, file: &File{}}
	if err := b.parse(r); err != nil {
		return nil, fmt.Errorf("%s: %w", name, err)
	}
	return b.file, nil
}

func (b *builder) parse(r io.Reader) error {
	modes := velopir.Modes()
	if mode := b.options.Mode; mode != "" && !slices.Contains(modes, mode) {
		return fmt.Errorf("unknown --mode %q; choose from %s", mode, numeral.Join(modes, ", "))
	}
	if err := b.options.Quotes.check(); err != nil {
		return err
	}
	raw, err := b.readAll(r)
	if err != nil {
		return err
	}
	if strings.HasPrefix(raw, zipMagic) {
		err = b.readWorkbook(raw)
	} else {
		err = b.readText(raw)
	}
	if err != nil {
		return err
	}
	return b.finish()
}

func (b *builder) readText(raw string) error {
	text, err := b.decode(raw)
	text = stripFence(text)
	switch {
	case err != nil:
		return err
	case isBlank(text):
		return errors.New("the file is empty")
	case b.options.Delimiter == "" && looksLikeJSON(text):
		return b.readJSON(text)
	default:
		return b.readDelimited(text)
	}
}
