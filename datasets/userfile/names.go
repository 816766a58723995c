package userfile

import (
	"fmt"
	"strconv"
	"strings"

	"example.org/velopir/velopir"
)

// matchColumns lists the headers that equal name: exactly, else but for case, else
// but for punctuation too.
func matchColumns(headers []string, name string) (columns []int) {
	for _, form := range []func(string) string{strings.TrimSpace, velopir.NormalizeID, squash} {
		want := form(name)
		if want == "" {
			break
		}
		for column, header := range headers {
			if form(header) == want {
				columns = append(columns, column)
			}
		}
		if len(columns) > 0 {
			break
		}
	}
	return columns
}

// findColumn resolves a flag's value: a header, or else a number from 1.
func (b *builder) findColumn(flag, name string) (int, error) {
	if columns := matchColumns(b.names, name); len(columns) > 0 {
		return columns[0], b.refuseSeveral(flag, columns)
	}
	if number, err := strconv.Atoi(strings.TrimSpace(name)); err == nil && 1 <= number && number <= len(b.names) {
		return number - 1, nil
	}
	return 0, fmt.Errorf("%s--%s %s names no column; %s", b.where, flag, quote(name), b.listColumns())
}

func (b *builder) refuseSeveral(flag string, columns []int) error {
	if len(columns) < 2 {
		return nil
	}
	return fmt.Errorf("%sthe header is ambiguous: %s and %s could both be the %s; choose with --%[4]s %d or --%[4]s %[6]d",
		b.where, b.label(columns[0]), b.label(columns[1]), flag, columns[0]+1, columns[1]+1)
}

// label is such as: column 3 ("lat").
func (b *builder) label(column int) string {
	switch name := strings.TrimSpace(b.names[column]); {
	case name == "":
		return fmt.Sprintf("column %d", column+1)
	case b.file.Format == geoJSON:
		return "property " + quote(name)
	default:
		return fmt.Sprintf("column %d (%s)", column+1, quote(name))
	}
}

func (b *builder) listColumns() string {
	const shown = 40
	var names []string
	for _, name := range b.names {
		if !isBlank(name) {
			names = append(names, quote(name))
		}
	}
	switch {
	case len(b.names) == 0:
		return "the features have no properties"
	case len(names) == 0:
		return fmt.Sprintf("no header was found, so give columns by number, from 1 to %d, or the header's line with --header", len(b.names))
	case len(b.names) == 1 && b.file.Format != geoJSON:
		return "the only column is " + names[0] + ", so check --delimiter"
	case len(names) > shown:
		names = append(names[:shown], "...")
	}
	return "the columns are " + strings.Join(names, ", ")
}
