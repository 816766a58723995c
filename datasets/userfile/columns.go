package userfile

import (
	"strconv"
	"strings"

	"example.org/velopir/velopir"
)

// chooseColumns settles the mode and each column's use. The sample holds the first
// rows, and shapes is what a GeoJSON file's geometries offer.
func (b *builder) chooseColumns(sample []record, shapes *census) (err error) {
	mode, err := b.choosePlace(sample, shapes)
	if err != nil {
		return err
	}
	b.file.Table = velopir.Table{Mode: b.settleMode(mode), Encoding: velopir.Text}
	b.notePolygons(sample)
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
	return b.defaultKey()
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

// findKey reads the file once for each column, and so gives up on very wide ones.
func (b *builder) findKey(matches func(cell string) bool) string {
	const mostSearched = 100
	for column, name := range b.names[:min(len(b.names), mostSearched)] {
		if column == b.key {
			continue
		}
		for cell := range b.cells(column) {
			if isBlank(cell) || !matches(cell) {
				continue
			}
			if len(matchColumns(b.names, name)) == 1 {
				return strings.TrimSpace(name)
			}
			return strconv.Itoa(column + 1)
		}
	}
	return ""
}
