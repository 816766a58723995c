package userfile

import (
	"fmt"
	"slices"
	"strings"

	"example.org/velopir/velopir"
)

// The headers that are taken for the key and the value, the likeliest first.
var (
	keyHeaders   = []string{"key", "id", "identifier", "code", "zip", "zipcode", "postcode", "postalcode"}
	valueHeaders = []string{"value", "service", "name", "title", "label", "place", "description"}
)

func isUsualHeader(cell string) bool {
	name := squash(cell)
	return slices.Contains(keyHeaders, name) || slices.Contains(valueHeaders, name) || pairHeaders[name] != "" || name == "bbox" || name == "wkt" || name == "geometry"
}

// chooseColumns settles the mode and each column's use. The sample holds the first
// rows, and shapes is what a GeoJSON file's geometries offer.
func (b *builder) chooseColumns(sample []record, shapes *census) (err error) {
	mode, err := b.choosePlace(sample, shapes)
	if err != nil {
		return err
	}
	b.file.Table = velopir.Table{Mode: b.settleMode(mode), Encoding: velopir.Text}
	b.key = -1
	if mode == velopir.IdM {
		if b.key, err = b.chooseKey(); err != nil {
			return err
		}
		b.use("key", b.key)
	}
	if b.values, err = b.chooseValues(); err != nil {
		return err
	}
	for _, column := range b.values {
		b.use("value", column)
	}
	return nil
}

func (b *builder) use(role string, column int) {
	name := strings.TrimSpace(b.names[column])
	if name == "" {
		name = b.label(column)
	}
	b.file.Columns = append(b.file.Columns, Column{role, name})
}

func (b *builder) chooseKey() (int, error) {
	if b.options.Key != "" {
		return b.findColumn("key", b.options.Key)
	}
	candidates := b.spareColumns()
	if len(candidates) == 0 {
		return 0, fmt.Errorf("%sno column holds identifiers; name one with --key; %s", b.where, b.listColumns())
	}
	key, err := b.preferColumn("key", candidates, keyHeaders)
	if key < 0 {
		key = candidates[0] // unless it is named as the value
		if name := squash(b.names[key]); len(candidates) > 1 && (name == "value" || name == "service") {
			key = candidates[1]
		}
	}
	b.note("the identifiers are %s; choose others with --key", b.label(key))
	return key, err
}

func (b *builder) chooseValues() ([]int, error) {
	names := []string{b.options.Value}
	if b.options.Value == "" {
		return b.defaultValue()
	}
	if len(matchColumns(b.names, b.options.Value)) == 0 {
		names = strings.Split(b.options.Value, ",")
	}
	columns := make([]int, len(names))
	for i, name := range names {
		var err error
		if columns[i], err = b.findColumn("value", name); err != nil {
			return nil, err
		}
	}
	return columns, nil
}

func (b *builder) defaultValue() ([]int, error) {
	candidates := slices.DeleteFunc(b.spareColumns(), func(column int) bool { return column == b.key })
	if len(candidates) == 0 {
		b.note("no column is left for the values, so the answer is the row's place in the file; name one with --value")
		return nil, nil
	}
	value, err := b.preferColumn("value", candidates, valueHeaders)
	if value < 0 {
		value = candidates[max(0, slices.IndexFunc(candidates, func(column int) bool {
			_, coordinate := spell(b.names[column]) // such as x_min, beside a key
			return !coordinate
		}))]
		for _, column := range candidates { // the last name, as tables run from state to county
			if strings.HasSuffix(squash(b.names[column]), "name") {
				value = column
			}
		}
	}
	b.note("the values are %s; choose others with --value", b.label(value))
	return []int{value}, err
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
		s, coordinate := spell(name)
		switch {
		case slices.Contains(b.place.columns, column), coordinate && s.doubt == plainly:
		case !isBlank(name):
			named = append(named, column)
		case column < extent || extent == 0: // not what a trailing delimiter leaves
			unnamed = append(unnamed, column)
		}
	}
	return append(named, unnamed...)
}
