package userfile

import (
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
	b.notePassedOver(sample, shapes)
	b.warnOfUnreadHemispheres(sample)
	b.key = -1
	if mode == velopir.IdM {
		if b.key, err = b.chooseKey(); err != nil {
			return err
		}
		b.use("key", b.key)
		b.file.Table.Match = b.options.Match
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
	b.file.Columns = append(b.file.Columns, Column{role, strings.Clone(name)})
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
