package userfile

import (
	"slices"
	"strconv"
	"strings"

	"example.org/velopir/velopir"
)

// mostSearched bounds the columns that NearMiss searches, as each search reads the file.
const mostSearched = 100

// NearMiss is a change of options under which a missing identifier is found.
type NearMiss struct {
	Key   string // what to give as Options.Key; empty if the key is right
	Loose bool   // whether Options.Match must become MatchLoose
}

// NearMiss looks, in the clear, for an identifier that the table lacks. It prefers
// the key's column to the others, which it searches only under Options.Searchable.
func (f *File) NearMiss(id string) (miss NearMiss, found bool) {
	if f.Table.Mode != velopir.IdM {
		return NearMiss{}, false
	}
	same := func(match velopir.Match) func(string) bool {
		wanted := match.Normalize(id)
		return func(cell string) bool { return match.Normalize(cell) == wanted }
	}
	asGiven, loosely := same(f.Table.Match), same(velopir.MatchLoose)
	if f.Table.Match != velopir.MatchLoose && slices.ContainsFunc(f.Table.Rows, func(row velopir.Row) bool { return loosely(row.ID) }) {
		return NearMiss{Loose: true}, true
	}
	b := f.source
	if b == nil {
		return NearMiss{}, false
	}
	for column := range min(len(b.names), mostSearched) {
		if column == b.key {
			continue
		}
		for cell := range b.cells(column) {
			if asGiven(cell) {
				return NearMiss{Key: b.flagFor(column)}, true
			}
			if !found && loosely(cell) {
				miss, found = NearMiss{Key: b.flagFor(column), Loose: true}, true
			}
		}
	}
	return miss, found
}

// flagFor names a column by its header, or by its number where the header would not do.
func (b *builder) flagFor(column int) string {
	if name := strings.TrimSpace(b.names[column]); name != "" && slices.Equal(matchColumns(b.names, name), []int{column}) {
		return name
	}
	return strconv.Itoa(column + 1)
}
