package userfile_test

import (
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"reflect"
	"strings"
	"testing"
	"testing/iotest"

	"example.org/velopir/datasets/userfile"
	"example.org/velopir/velopir"
)

type options = userfile.Options

// example is a file with the rows that it must give, or else a part of its error.
type example struct {
	name, text string
	options    options
	rows       string // as show writes them
	says       string // a part of the notes, the rows left out and the warnings
	fails      string
}

func show(table velopir.Table) string {
	var rows []string
	for _, row := range table.Rows {
		place := map[velopir.Mode]string{
			velopir.IdM:       row.ID,
			velopir.InPolygon: showShape(row.Shape),
			velopir.Nearest:   fmt.Sprintf("near %.9g %.9g", row.Point.Lat, row.Point.Lon),
			velopir.CoV:       fmt.Sprintf("%.9g %.9g", row.Point.Lat, row.Point.Lon),
			velopir.IntV:      fmt.Sprintf("%.9g..%.9g %.9g..%.9g", row.Box.South, row.Box.North, row.Box.West, row.Box.East),
		}[table.Mode]
		rows = append(rows, place+"="+row.Value)
	}
	return strings.Join(rows, " | ")
}

func check(t *testing.T, examples []example) {
	t.Helper()
	for _, e := range examples {
		t.Run(e.name, func(t *testing.T) {
			file, err := userfile.Parse(strings.NewReader(e.text), "f", e.options)
			if e.fails != "" {
				if err == nil || !strings.Contains(err.Error(), e.fails) || !strings.HasPrefix(err.Error(), "f: ") {
					t.Fatalf("got %+v, %v; want an error with %q", file, err, e.fails)
				}
				return
			}
			if err != nil {
				t.Fatal(err)
			}
			if got := show(file.Table); got != e.rows {
				t.Errorf("got rows %q, want %q", got, e.rows)
			}
			if said := fmt.Sprint(file.Notes, file.LeftOut, file.Skipped, file.Warnings); !strings.Contains(said, e.says) {
				t.Errorf("said %s, want %q", said, e.says)
			}
		})
	}
}

func TestFileSaysWhatWasUnderstood(t *testing.T) {
	text := "Lng;Name;Lat\r\n\r\n2,5;\"a\r\nb\";1,5\r\n;c;\r\n4;d;3\r\n"
	got, err := userfile.Parse(strings.NewReader(text), "f", options{Value: "name"})
	want := &userfile.File{
		Table: velopir.Table{Mode: velopir.CoV, Encoding: velopir.Text, Rows: []velopir.Row{
			{Point: velopir.Point{Lat: 1.5, Lon: 2.5}, Value: "a\nb", Name: "line 3"},
			{Point: velopir.Point{Lat: 3, Lon: 4}, Value: "d", Name: "line 6"},
		}},
		Format: "CSV", Encoding: "UTF-8", Delimiter: ";",
		Columns: []userfile.Column{{Role: "lat", Name: "Lat"}, {Role: "lon", Name: "Lng"}, {Role: "value", Name: "Name"}},
		LeftOut: []userfile.LeftOut{{Reason: "no coordinates", Count: 1, Lines: []int{5}}},
		Notes:   []string{"1 row (line 3): a cell in quotes runs over several lines"},
	}
	if err != nil || !reflect.DeepEqual(got, want) {
		t.Errorf("got %+v, %v\nwant %+v", got, err, want)
	}
}

func TestLimits(t *testing.T) {
	longest := strings.Repeat("v", velopir.MaxValueBytes)
	check(t, []example{
		{name: "longest value", text: "id,value\na," + longest, rows: "a=" + longest},
		{name: "long value", text: "id,value\na,v" + longest, fails: `line 2, column 2 ("value"): the text has 65,537 bytes`},
		{name: "long key", text: "id,value\nv" + longest + ",a", fails: "choose another --key"},
		{name: "columns", text: "id" + strings.Repeat(",c", 16384), options: options{Delimiter: ","}, fails: "the limit is 16,384 columns"},
		{name: "columns, delimiter detected", text: "id" + strings.Repeat(",c", 16384) + "\n1,2", fails: "the limit is 16,384 columns"},
		{name: "rows", text: "id\n" + strings.Repeat("a\n", 5_000_000+1), fails: "limit of 5,000,000 rows"},
		{name: "rows listed", text: "id,value\na,b\n" + strings.Repeat(",x\n", 7), rows: "a=b", says: "7 rows (lines 3, 4, 5, 6, 7, ...): no key"},
	})
}

func TestReadRefusesWhatItCannotRead(t *testing.T) {
	dir := t.TempDir()
	if _, err := userfile.Read(filepath.Join(dir, "absent.csv"), options{}); !errors.Is(err, fs.ErrNotExist) {
		t.Errorf("an absent file gave %v", err)
	}
	if _, err := userfile.Read(dir, options{}); err == nil || !strings.Contains(err.Error(), "a folder") {
		t.Errorf("a folder gave %v", err)
	}
	if _, err := userfile.Parse(iotest.TimeoutReader(strings.NewReader("id,value\na,b\n")), "f", options{}); !errors.Is(err, iotest.ErrTimeout) {
		t.Errorf("a read that broke off gave %v", err)
	}
	sparse := filepath.Join(dir, "large.csv")
	if err := errors.Join(os.WriteFile(sparse, nil, 0o600), os.Truncate(sparse, 1<<30+1)); err != nil {
		t.Fatal(err)
	}
	if _, err := userfile.Read(sparse, options{}); err == nil || !strings.Contains(err.Error(), "limit of 1 GiB") {
		t.Errorf("a large file gave %v", err)
	}
}
