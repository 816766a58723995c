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

// matchPlace is matchColumns for a flag's value, which may also be a number from 1.
func matchPlace(names []string, name string) []int {
	places := matchColumns(names, name)
	number, err := strconv.Atoi(strings.TrimSpace(name))
	if len(places) == 0 && err == nil && 1 <= number && number <= len(names) {
		return []int{number - 1}
	}
	return places
}

func (b *builder) findColumn(flag, name string) (int, error) {
	if columns := matchPlace(b.names, name); len(columns) > 0 {
		return columns[0], b.refuseSeveral(flag, columns)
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
	case b.isJSON():
		return "property " + quote(name)
	default:
		return fmt.Sprintf("column %d (%s)", column+1, quote(name))
	}
}

func (b *builder) listColumns() string {
	names := quoteAll(b.names)
	switch {
	case len(b.names) == 0:
		return "the features have no properties"
	case names == "":
		return fmt.Sprintf("there is no header, so give columns by number, from 1 to %d%s", len(b.names), unlessGiven(b.options.Header, ", or the header's line with --header"))
	case len(b.names) == 1 && b.file.Delimiter != "":
		return "the only column is " + names + unlessGiven(b.options.Delimiter, ", so check --delimiter")
	}
	return "the columns are " + names
}
