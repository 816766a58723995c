package userfile

import (
	"fmt"
	"hash/maphash"
	"slices"
	"strings"
)

// The headers that are taken for the key and the value, the likeliest first.
var (
	keyHeaders   = []string{"key", "id", "identifier", "code", "zip", "zipcode", "postcode", "postalcode"}
	valueHeaders = []string{"value", "service", "name", "title", "label", "place", "description"}
)

// mostTried bounds the columns that are tried as a default, as each try reads the file.
const mostTried = 20

func isUsualHeader(cell string) bool {
	name := squash(cell)
	return slices.Contains(keyHeaders, name) || slices.Contains(valueHeaders, name) || basicPairHeaders[name] || name == "bbox" || name == "wkt" || name == "geometry"
}

func (b *builder) defaultKey() (int, error) {
	candidates := b.spareColumns()
	if len(candidates) > 1 {
		candidates = slices.DeleteFunc(candidates, func(column int) bool { return slices.Contains(valueHeaders[:2], squash(b.names[column])) })
	}
	key, err := b.firstFit("key", candidates, b.keyFault, func(candidates []int) (int, error) {
		key, err := b.preferColumn("key", candidates, keyHeaders)
		if key < 0 {
			key = candidates[0]
		}
		return key, err
	})
	if key < 0 {
		return 0, fmt.Errorf("%sno column holds identifiers that mostly differ; name one with --key; %s", b.where, b.listColumns())
	}
	b.note("the identifiers are %s; choose others with --key", b.label(key))
	return key, err
}

func (b *builder) defaultValue() ([]int, error) {
	candidates := slices.DeleteFunc(b.spareColumns(), func(column int) bool { return column == b.key })
	value, err := b.firstFit("value", candidates, b.valueFault, b.likeliestValue)
	if value < 0 {
		b.note("no column is left for the values, so the answer is the row's place in the file; name one with --value")
		return nil, nil
	}
	b.note("the values are %s; choose others with --value", b.label(value))
	return []int{value}, err
}

func (b *builder) likeliestValue(candidates []int) (int, error) {
	value, err := b.preferColumn("value", candidates, valueHeaders)
	if value >= 0 {
		return value, err
	}
	for _, column := range slices.Backward(candidates) { // the last name, as tables run from state to county
		if strings.HasSuffix(squash(b.names[column]), "name") {
			return column, nil
		}
	}
	return candidates[max(0, slices.IndexFunc(candidates, func(column int) bool {
		return !basicForms.isCoordinate(b.names[column]) // such as x_min, beside a key
	}))], nil
}

// firstFit takes the likeliest of the candidates that has no fault, or returns -1.
func (b *builder) firstFit(role string, candidates []int, fault func(column int) string, likeliest func([]int) (int, error)) (int, error) {
	for range min(len(candidates), mostTried) {
		column, err := likeliest(candidates)
		if err != nil {
			return column, err
		}
		why := fault(column)
		if why == "" {
			return column, nil
		}
		b.note("%s is not the %s, as it %s", b.label(column), role, why)
		candidates = slices.DeleteFunc(candidates, func(other int) bool { return other == column })
	}
	return -1, nil
}

// keyFault goes through every row, as the first rows of a sorted file mislead.
func (b *builder) keyFault(column int) string {
	seed := maphash.MakeSeed()
	hashes := make([]uint64, 0, b.expectedRows)
	for cell := range b.cells(column) {
		if !isBlank(cell) {
			hashes = append(hashes, maphash.String(seed, cell))
		}
	}
	slices.Sort(hashes)
	if 2*len(slices.Compact(hashes)) < len(hashes) {
		return "mostly repeats"
	}
	return ""
}

func (b *builder) valueFault(column int) string {
	// R and pandas write their row numbers under no header, which pandas reads back as "Unnamed: 0".
	name := squash(b.names[column])
	index := (name == "" || name == "unnamed0") && slices.ContainsFunc(b.names, func(name string) bool { return !isBlank(name) })
	rows, empty := 0, 0
	for cell := range b.cells(column) {
		rows++
		if isBlank(cell) {
			empty++
		}
		index = index && strings.Trim(cell, "0123456789") == ""
		if !index && 2*(rows-empty) >= b.expectedRows {
			return ""
		}
	}
	switch {
	case 2*empty > rows:
		return "is mostly empty"
	case index && rows > 0:
		return "only numbers the rows"
	}
	return ""
}

// preferColumn returns the candidate that has the earliest of the headers, or -1.
func (b *builder) preferColumn(flag string, candidates []int, headers []string) (int, error) {
	byHeader := map[string][]int{}
	for _, column := range candidates {
		name := squash(b.names[column])
		byHeader[name] = append(byHeader[name], column)
	}
	for _, header := range headers {
		if found := byHeader[header]; len(found) > 0 {
			return found[0], b.refuseSeveral(flag, found)
		}
	}
	return -1, nil
}

// spareColumns lists those that hold no coordinates, the named before the unnamed.
func (b *builder) spareColumns() []int {
	var named, unnamed []int
	header := record{cells: b.names}
	extent := header.extent()
	for column, name := range b.names {
		s, coordinate := basicForms.spell(name)
		switch {
		case slices.Contains(b.place.used(), column), coordinate && s.doubt == plainly:
		case !isBlank(name):
			named = append(named, column)
		case column < extent || extent == 0: // not what a trailing delimiter leaves
			unnamed = append(unnamed, column)
		}
	}
	return append(named, unnamed...)
}
