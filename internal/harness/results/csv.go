package results

import (
	"bytes"
	"encoding/csv"
	"errors"
	"fmt"
	"math"
	"slices"
	"strings"

	"github.com/gocarina/gocsv"

	"example.org/velopir/internal/harness/spec"
)

// columns lists the columns that a kind of experiment fills.
func columns(kind spec.Kind) []string {
	all, _ := cells(Sample{})
	traffic, phases, noise := slices.Index(all, "cmuxes"), slices.Index(all, "compile_seconds"), slices.Index(all, "noise_rms")
	switch kind {
	case spec.Query:
		return all[:phases]
	case spec.Protocol:
		return all[:noise]
	case spec.Noise:
		return slices.Concat(all[:traffic], all[noise:])
	}
	return all[:traffic]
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

func encodeSample(s Sample, kind spec.Kind) []byte {
	names, values := cells(s)
	var fields []string
	for _, column := range columns(kind) {
		fields = append(fields, values[slices.Index(names, column)])
	}
	return encodeLine(fields)
}

// wholeLines drops a last line without its newline, which a crash or a run that
// is still writing leaves behind.
func wholeLines(data []byte) []byte { return data[:bytes.LastIndexByte(data, '\n')+1] }

// decodeSamples reads whole lines by the names of their columns. gocsv lets any
// missing column pass, so those that every release has written are checked here.
func decodeSamples(data []byte, kind spec.Kind) ([]Sample, error) {
	if data = bytes.TrimPrefix(data, []byte("\ufeff")); len(data) == 0 {
		return nil, nil
	}
	header, err := csv.NewReader(bytes.NewReader(data)).Read()
	if err != nil {
		return nil, err
	}
	for _, column := range columns(kind) {
		if !slices.Contains(header, column) && column != "circuit" {
			return nil, fmt.Errorf("line 1: the header lacks the column %s", column)
		}
	}
	var samples []Sample
	if err := gocsv.UnmarshalBytes(data, &samples); err != nil {
		return nil, err
	}
	type identity struct {
		spec.Config
		repeat int
	}
	seen := map[identity]bool{}
	for i, s := range samples {
		samples[i].Config = s.Upgraded()
		id := identity{s.Config, s.Repeat}
		switch {
		case !s.Verified:
			return nil, fmt.Errorf("line %d: the sample's answer was not verified", i+2)
		case !(s.Seconds >= 0) || math.IsInf(s.Seconds, 0) || s.Repeat < 1:
			return nil, fmt.Errorf("line %d: repeat %d with %v seconds is no sample", i+2, s.Repeat, s.Seconds)
		case seen[id]:
			return nil, fmt.Errorf("line %d: repeat %d of %v is there twice", i+2, s.Repeat, s.Config)
		}
		seen[id] = true
	}
	return samples, nil
}
