package velopir_test

import (
	"errors"
	"math"
	"slices"
	"strings"
	"testing"

	"example.org/velopir/velopir"
)

func TestWhatDoesNotFitIsAnErrorNamingTheRow(t *testing.T) {
	for _, c := range []struct {
		mode  velopir.Mode
		spoil func(table *velopir.Table, row *velopir.Row)
		want  string
	}{
		{velopir.IdM, func(t *velopir.Table, r *velopir.Row) { t.ValueBits, r.Value = 22, "4194304" }, "needs 23 bits, but l_S is 22"},
		{velopir.IdM, func(t *velopir.Table, r *velopir.Row) { t.Encoding, t.ValueBits, r.Value = velopir.Text, 8, "ab" }, "needs 16 bits"},
		{velopir.IdM, func(_ *velopir.Table, r *velopir.Row) { r.Value = "-1" }, "not a whole number"},
		{velopir.IdM, func(_ *velopir.Table, r *velopir.Row) { r.Value = strings.Repeat("1", velopir.MaxValueBytes+1) }, "the limit is 65536"},
		{velopir.IdM, func(_ *velopir.Table, r *velopir.Row) { r.ID = " " }, "empty"},
		{velopir.IdM, func(_ *velopir.Table, r *velopir.Row) { r.ID = "\xff" }, "UTF-8"},
		{velopir.CoV, func(_ *velopir.Table, r *velopir.Row) { r.Point.Lon = 3.75 }, "does not fit l_I = 4"},
		{velopir.CoV, func(_ *velopir.Table, r *velopir.Row) { r.Point.Lat = math.NaN() }, "latitude NaN"},
		{velopir.IntV, func(_ *velopir.Table, r *velopir.Row) { r.Box.North = 90.5 }, "not within ±90"},
		{velopir.IntV, func(_ *velopir.Table, r *velopir.Row) { r.Box.South = 2 }, "lies north of"},
	} {
		for _, engine := range velopir.Engines() {
			table := smallTable(c.mode)
			table.Rows[1].Name = "line 9"
			c.spoil(&table, &table.Rows[1])
			_, err := velopir.NewServer(table, velopir.Config{Engine: engine})
			if _, ok := errors.AsType[*velopir.RowError](err); !ok || !strings.HasPrefix(err.Error(), "row 2 (line 9): ") || !strings.Contains(err.Error(), c.want) {
				t.Errorf("%s: got %v, want row 2 and %q", engine, err, c.want)
			}
		}
	}
}

func TestBadChoicesNameTheValidOnes(t *testing.T) {
	for want, config := range map[string]velopir.Config{
		"direct, gates":           {Engine: "quick"},
		"modern, paper":           {Params: "toy"},
		"smallest, first, all":    {Overlap: "last"},
		"needs the direct engine": {Engine: velopir.Gates, Overlap: velopir.OverlapAll},
	} {
		if _, err := velopir.NewServer(smallTable(velopir.IntV), config); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%+v: got %v, want %q", config, err, want)
		}
	}
	if _, err := velopir.NewServer(velopir.Table{Mode: velopir.IdM}, velopir.Config{}); err == nil || !strings.Contains(err.Error(), "no rows") {
		t.Errorf("an empty table: got %v", err)
	}
}

func TestAQueryForAnotherVersionOfTheTableIsRefused(t *testing.T) {
	changed := smallTable(velopir.IntV)
	changed.Rows[0].Value = "4"
	query, _, _ := connect(t, smallTable(velopir.IntV), velopir.Config{}).exchange(t, velopir.At(0, 0), velopir.Options{})
	if _, _, err := connect(t, changed, velopir.Config{}).session.Evaluate(t.Context(), query, velopir.Options{}); !errors.Is(err, velopir.ErrWrongTable) {
		t.Errorf("got %v", err)
	}
}

func TestBlurredNamesTheRowsThatACoarseGridLoses(t *testing.T) {
	table := velopir.Table{Rows: []velopir.Row{
		{Point: velopir.Point{Lat: 10, Lon: 10}, Box: velopir.Box{South: 10, North: 11, West: 10, East: 11}},
		{Point: velopir.Point{Lat: 20, Lon: 20}, Box: velopir.Box{South: 20, North: 20.001, West: 20, East: 21}},
		{Point: velopir.Point{Lat: 10.001, Lon: 10}, Box: velopir.Box{South: 0, North: 1, West: 0, East: 1}},
		{Point: velopir.Point{Lat: 20, Lon: 20}, Box: velopir.Box{South: 0, North: 1, West: 0, East: 1}},
	}}
	for mode, want := range map[velopir.Mode][]int{velopir.IntV: {2}, velopir.CoV: {1, 3}} {
		table.Mode = mode
		if coarse, fine := table.Blurred(16), table.Blurred(table.DefaultLocationBits()); !slices.Equal(coarse, want) || len(fine) != 0 {
			t.Errorf("%s: rows %v at 16 bits and %v by default; want %v and none", mode, coarse, fine, want)
		}
	}
}
