package results

import (
	"bytes"
	"cmp"
	"encoding/csv"
	"errors"
	"fmt"
	"math"
	"slices"
	"strings"

	"github.com/gocarina/gocsv"

	"example.org/velopir/internal/harness/spec"
)

// These columns came after the first release. They stand last, so that the others keep
// their places, and a file that lacks them gets their defaults. A new column joins the
// list of the experiments that fill it.
var (
	newerOfAll      = []string{"circuit", "code"}
	newerOfQueries  = []string{"K", "within", "public_bytes", "download_bytes", "data_bytes"}
	newerOfCommands = []string{"self_timed"}
	newerColumns    = slices.Concat(newerOfAll, newerOfQueries, newerOfCommands)
)

// columns lists the columns that a kind of experiment fills.
func columns(kind spec.Kind) []string {
	all, _ := cells(Sample{})
	all = slices.DeleteFunc(all, func(column string) bool { return slices.Contains(newerColumns, column) })
	traffic, phases, noise := slices.Index(all, "cmuxes"), slices.Index(all, "compile_seconds"), slices.Index(all, "noise_rms")
	switch kind {
	case spec.Command:
		return slices.Concat(all[:phases], newerColumns)
	case spec.Query:
		return slices.Concat(all[:phases], newerOfAll, newerOfQueries)
	case spec.Protocol:
		return slices.Concat(all[:noise], newerOfAll, newerOfQueries)
	case spec.Noise:
		return slices.Concat(all[:traffic], all[noise:], newerOfAll)
	}
	return slices.Concat(all[:traffic], newerOfAll)
}

// cells returns the name and the text of each of a sample's fields.
func cells(s Sample) (names, values []string) {
	text, err := gocsv.MarshalString([]Sample{s})
	rows, readErr := csv.NewReader(strings.NewReader(text)).ReadAll()
	if err = errors.Join(err, readErr); err != nil {
		panic(err) // only a field of a type that gocsv lacks can cause it
	}
	return rows[0], rows[1]
}

func encodeLine(fields []string) []byte {
	var line bytes.Buffer
	_ = csv.NewWriter(&line).WriteAll([][]string{fields}) // a buffer takes all
	return line.Bytes()
}

// cellsUnder returns a sample's cells in a header's order. A cell is empty if its column is
// unknown, or if the sample lacks its value.
func cellsUnder(header []string, s Sample) []string {
	names, values := cells(s)
	fields := make([]string, len(header))
	for i, column := range header {
		if at := slices.Index(names, column); at >= 0 && !s.lacks(column) {
			fields[i] = values[at]
		}
	}
	return fields
}

// sheet is a NAME.csv: its cells as they stand in the file, and the samples in them.
type sheet struct {
	header  []string
	rows    [][]string
	samples []Sample
}

// decodeSheet reads samples by the names of their columns. It drops a last line without
// its newline, which a crash or a run that is still writing leaves behind.
func decodeSheet(data []byte, record *Record) (sheet, error) {
	data = bytes.TrimPrefix(data[:bytes.LastIndexByte(data, '\n')+1], []byte("\ufeff"))
	lines, err := csv.NewReader(bytes.NewReader(data)).ReadAll()
	if err != nil || len(lines) == 0 {
		return sheet{}, err
	}
	s := sheet{header: lines[0], rows: lines[1:]}
	for _, column := range columns(record.Spec.Run) { // gocsv would let any column be missing
		at := slices.Index(s.header, column)
		if at < 0 && !slices.Contains(newerColumns, column) {
			return sheet{}, fmt.Errorf("line 1: the header lacks the column %s", column)
		}
		if slices.Contains(s.header[at+1:], column) {
			return sheet{}, fmt.Errorf("line 1: the header has the column %s twice", column)
		}
	}
	if err := gocsv.UnmarshalBytes(data, &s.samples); err != nil {
		return sheet{}, err
	}
	for i := range s.samples {
		sample := &s.samples[i]
		sample.Config, sample.Hardware = sample.Upgraded(), record.Machine.Hardware()
		sample.Code = cmp.Or(sample.Code, record.Build.ShortCode())
	}
	return s, checkSamples(s.samples, record.Spec)
}

func checkSamples(samples []Sample, of spec.Spec) error {
	seen := map[Slot]bool{}
	for i, s := range samples {
		_, isCommand := of.Commands[s.Engine]
		switch {
		case !s.Verified && !isCommand:
			return fmt.Errorf("line %d: the sample's answer was not verified", i+2)
		case !(s.Seconds >= 0) || math.IsInf(s.Seconds, 0) || s.Repeat < 1:
			return fmt.Errorf("line %d: repeat %d with %v seconds is no sample", i+2, s.Repeat, s.Seconds)
		case seen[s.Slot()]:
			return fmt.Errorf("line %d: repeat %d of %v is there twice", i+2, s.Repeat, s.Config)
		}
		seen[s.Slot()] = true
	}
	return nil
}

// widen adds the wanted columns that the sheet lacks, and returns its text. Every cell
// that it has stays as it is, also in a column that this program does not know.
func (s *sheet) widen(wanted []string) []byte {
	added := slices.DeleteFunc(slices.Clone(wanted), func(column string) bool { return slices.Contains(s.header, column) })
	s.header = append(s.header, added...)
	text := encodeLine(s.header)
	for i := range s.rows {
		if len(added) > 0 {
			s.rows[i] = append(s.rows[i], cellsUnder(added, s.samples[i])...)
		}
		text = append(text, encodeLine(s.rows[i])...)
	}
	return text
}
