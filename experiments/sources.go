package experiments

import (
	"context"
	"crypto/sha256"
	"fmt"
	"io"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"example.org/velopir/datasets/userfile"
	"example.org/velopir/internal/harness/results"
	"example.org/velopir/internal/harness/spec"
	"example.org/velopir/internal/numeral"
	"example.org/velopir/velopir"
)

// source is a whole table that was read: one of the paper's, its stand-in or a user's file.
type source struct {
	table velopir.Table
	file  results.DataFile
}

type sourceKey struct {
	spec    string // empty for the paper's
	dataset string
	mode    velopir.Mode
}

func (t *tables) source(ctx context.Context, s spec.Spec, dataset string, mode velopir.Mode) (src *source, err error) {
	key := sourceKey{dataset: dataset, mode: mode}
	file, own := s.Files[dataset]
	if own {
		key.spec = s.Name
	}
	if t.sources[key] != nil {
		return t.sources[key], nil
	}
	if own {
		src, err = t.readUserFile(file, mode)
	} else {
		src, err = t.readPaperFile(ctx, dataset, mode)
	}
	if err != nil {
		return nil, err
	}
	src.file.Dataset, src.file.Mode = dataset, src.table.Mode
	t.sources[key] = src
	return src, nil
}

func (t *tables) readPaperFile(ctx context.Context, dataset string, mode velopir.Mode) (*source, error) {
	d, err := t.loader.Load(ctx, dataset, mode)
	if err != nil {
		return nil, err
	}
	src := &source{d.Table, results.DataFile{Data: spec.Real, File: d.File(), SHA256: d.SHA256}}
	if d.StandIn != nil {
		src.file.Data, src.file.SHA256 = spec.StandIn, fmt.Sprintf("%x", sha256.Sum256(fmt.Append(nil, d.Table)))
		t.standIns = append(t.standIns, d)
	}
	return src, nil
}

func (t *tables) readUserFile(file spec.File, mode velopir.Mode) (*source, error) {
	opened, err := os.Open(file.Path)
	if err != nil {
		return nil, err
	}
	defer func() { _ = opened.Close() }()
	o, hash := file.Options, sha256.New()
	read, err := userfile.Parse(io.TeeReader(opened, hash), file.Path, userfile.Options{
		Mode: mode, Key: o["key"], Value: o["value"], Lat: o["lat"], Lon: o["lon"],
		South: o["south"], North: o["north"], West: o["west"], East: o["east"], Encoding: o["encoding"], Delimiter: o["delimiter"], Header: o["header"],
		Quotes: userfile.Quotes(o["quotes"]), Sheet: o["sheet"], SkipBadRows: o["skip-bad-rows"] == "true",
	})
	if err != nil {
		return nil, fmt.Errorf("%w\nIn a spec, a flag such as --value is a key of the file, without the dashes", err)
	}
	name := filepath.Base(file.Path)
	if read.BoundingBoxes {
		t.remarks = append(t.remarks, fmt.Sprintf("Of the polygons in %s only the bounding boxes are used; mode %s looks up the polygons themselves.", name, velopir.InPolygon))
	}
	t.remarks = append(t.remarks, describe(name, read))
	return &source{read.Table, results.DataFile{Data: spec.Real, File: name, SHA256: fmt.Sprintf("%x", hash.Sum(nil))}}, nil
}

// describe says how a user's file was understood.
func describe(name string, file *userfile.File) string {
	var columns []string
	for _, column := range file.Columns {
		columns = append(columns, fmt.Sprintf("%s %q", column.Role, column.Name))
	}
	parts := []string{fmt.Sprintf("%s: %s in mode %s, with %s", name, numeral.Plural(len(file.Table.Rows), "row"), file.Table.Mode, strings.Join(columns, ", "))}
	for _, left := range file.LeftOut {
		parts = append(parts, left.String())
	}
	return strings.TrimSuffix(strings.Join(append(parts, file.Notes...), "; "), ".") + "."
}

// notes speaks of all the stand-ins at once.
func (t *tables) notes() []string {
	if len(t.standIns) == 0 {
		return t.remarks
	}
	var names, addresses []string
	for _, d := range t.standIns {
		addresses = append(addresses, d.URL)
		if !slices.Contains(names, d.Name) {
			names = append(names, d.Name)
		}
	}
	return append(t.remarks, fmt.Sprintf(
		"Generated stand-ins of the same shape take the place of %s: %v. A circuit's time does not depend on the data.\n"+
			"For the real data, allow downloads, or save these files in a folder and name it with --data:\n  %s",
		strings.Join(names, ", "), t.standIns[0].StandIn, strings.Join(addresses, "\n  ")))
}
