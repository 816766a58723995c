package velopir

import (
	"cmp"
	"strings"
	"unicode"
	"unicode/utf8"

	"golang.org/x/text/cases"
	"golang.org/x/text/unicode/norm"
)

// Match says which spellings of an identifier are the same.
type Match string

// The ways to match identifiers.
const (
	// MatchExact, the default, compares what NormalizeID returns.
	MatchExact Match = "exact"
	// MatchLoose also ignores what spreadsheets and typists change: spaces of any kind,
	// hyphens, a leading apostrophe, leading zeros and a closing ".0".
	MatchLoose Match = "loose"
)

// Matches lists the ways to match identifiers, the default first.
func Matches() []Match { return []Match{MatchExact, MatchLoose} }

// NormalizeID returns the form in which identifiers are compared: without outer
// spaces, case-folded and in Unicode's NFC.
func NormalizeID(id string) string {
	id = strings.TrimSpace(id)
	if !strings.ContainsFunc(id, func(r rune) bool { return r >= utf8.RuneSelf }) {
		return strings.ToLower(id)
	}
	return norm.NFC.String(strings.Map(lowerCherokee, cases.Fold().String(norm.NFD.String(id))))
}

// lowerCherokee makes up for cases.Fold, which swaps the two cases of Cherokee. The
// small letters are the ones to keep: format 1 files the usual capitals under them.
func lowerCherokee(r rune) rune {
	if unicode.Is(unicode.Cherokee, r) {
		return unicode.ToLower(r)
	}
	return r
}

// Normalize returns the form in which identifiers are compared under m. It is empty
// only where NormalizeID's is.
func (m Match) Normalize(id string) string {
	if m != MatchLoose {
		return NormalizeID(id)
	}
	bare := strings.TrimLeft(strings.Map(dropSeparator, id), "'’")
	if point := strings.LastIndex(bare, ".0"); point > 0 && strings.Trim(bare[point+1:], "0") == "" {
		bare = bare[:point]
	}
	for len(bare) > 1 && bare[0] == '0' {
		bare = bare[1:]
	}
	if bare == "" { // nothing but what is ignored, such as "-"
		bare = id
	}
	return NormalizeID(bare)
}

func dropSeparator(r rune) rune {
	const softHyphenAndZeroWidthSpaces = "\u00ad\u200b\u2060\ufeff"
	if unicode.In(r, unicode.White_Space, unicode.Dash) || strings.ContainsRune(softHyphenAndZeroWidthSpaces, r) {
		return -1
	}
	return r
}

// Merged lists the rows, from 1, whose identifier the table's Match takes for a
// different one.
func (t *Table) Merged() (rows []int) {
	if t.Mode != IdM || cmp.Or(t.Match, MatchExact) == MatchExact {
		return nil
	}
	first, shared := make(map[string]string, len(t.Rows)), map[string]bool{}
	for i := range t.Rows {
		loose, exact := t.Match.Normalize(t.Rows[i].ID), NormalizeID(t.Rows[i].ID)
		if earlier, seen := first[loose]; !seen {
			first[loose] = exact
		} else if earlier != exact {
			shared[loose] = true
		}
	}
	for i := 0; i < len(t.Rows) && len(shared) > 0; i++ {
		if shared[t.Match.Normalize(t.Rows[i].ID)] {
			rows = append(rows, i+1)
		}
	}
	return rows
}
