package velopir_test

import (
	"slices"
	"testing"
	"unicode"

	"example.org/velopir/velopir"
)

func TestLooseMatching(t *testing.T) {
	groups := [][]string{
		{"01001", "1001", "1001.0", "'01001", "1001.00", " 10-01 "}, {"ZZ1 2AB", "zz12ab", "ZZ1\u00a02AB", "zz1\u20112ab", "zz1\u200b2ab"},
		{"0", "000", "0.0"}, {"10010"}, {"1001.05"}, {"1001.5"}, {"100"}, {"-"}, {"--"}, {"a'b"}, {"ab"}, {".0"},
	}
	group := map[string]int{}
	for i, spellings := range groups {
		form := velopir.MatchLoose.Normalize(spellings[0])
		if other, taken := group[form]; taken || form == "" {
			t.Errorf("%q and %q both become %q", spellings[0], groups[other][0], form)
		}
		group[form] = i
		for _, id := range spellings[1:] {
			if got := velopir.MatchLoose.Normalize(id); got != form || velopir.MatchExact.Normalize(id) == velopir.MatchExact.Normalize(spellings[0]) {
				t.Errorf("%q becomes %q, not %q, or matches %q even exactly", id, got, form, spellings[0])
			}
		}
	}
}

func TestTheMatchTravelsInThePublicParameters(t *testing.T) {
	table := velopir.Table{Mode: velopir.IdM, Encoding: velopir.Unsigned, Rows: []velopir.Row{
		{ID: "1001.0", Value: "1"}, {ID: "a", Value: "2"}, {ID: "A", Value: "2"}, {ID: "1001", Value: "3"},
	}}
	if exact := connect(t, table, velopir.Config{}); exact.server.Public().Format != 1 || len(table.Merged()) > 0 {
		t.Errorf("an exact table has the format %d and merges rows %v", exact.server.Public().Format, table.Merged())
	}
	table.Match = velopir.MatchLoose
	if got := table.Merged(); !slices.Equal(got, []int{1, 4}) {
		t.Errorf("rows %v are merged, want 1 and 4", got)
	}
	for _, engine := range velopir.Engines() {
		p := connect(t, table, velopir.Config{Engine: engine})
		p.expect(t, velopir.ID("01001"), velopir.Options{}, "1")
		if format := p.server.Public().Format; format != 2 {
			t.Errorf("%s: a client of format %d would match exactly, and miss", engine, format)
		}
	}
}

func TestEveryLetterMatchesItsOtherCase(t *testing.T) {
	for r := range rune(0x20000) {
		if other := unicode.SimpleFold(r); other != r && velopir.NormalizeID(string(r)) != velopir.NormalizeID(string(other)) {
			t.Errorf("%U does not match %U", r, other)
		}
	}
	if got := velopir.NormalizeID("ᏣᎳᎩ"); got != "ꮳꮃꭹ" {
		t.Errorf("Cherokee capitals become %q, which format 1 does not file them under", got)
	}
}
