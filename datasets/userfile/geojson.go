package userfile

import (
	"errors"
	"fmt"
	"slices"
	"strings"

	"github.com/tidwall/gjson"

	"example.org/velopir/velopir"
)

const geoJSON = "GeoJSON"

func (b *builder) readGeoJSON(text string) error {
	b.file.Format = geoJSON
	c := &census{text: text, line: 1, columns: map[string]int{}, modes: map[velopir.Mode]bool{}}
	c.features = make([]feature, 0, min(strings.Count(text, `"geometry"`), maxRows))
	if err := eachJSON(text, c.addDocument); err != nil {
		return err
	}
	if len(c.features) == 0 {
		return errors.New("the file has no features")
	}
	if b.names = c.names; c.hasIDs {
		name := "id"
		if len(matchColumns(c.names, name)) > 0 {
			name = "feature.id"
		}
		b.names = append(b.names, name)
	}
	if err := b.chooseColumns(nil, c); err != nil {
		return err
	}
	byGeometry := b.key < 0 && len(b.place.columns) == 0
	if byGeometry && c.crsError != nil {
		return c.crsError
	}
	b.file.Table.Rows = make([]velopir.Row, 0, len(c.features))
	used := slices.Concat(b.values, b.place.columns, []int{b.key})
	r := record{cells: make([]string, len(b.names))}
	for i, f := range c.features {
		r.line, r.feature = f.line, i+1
		err := c.fill(&r, f, used)
		switch {
		case err != nil:
		case byGeometry:
			err = b.addFeature(&r, f)
		default:
			err = b.add(&r)
		}
		if err != nil {
			return err
		}
	}
	return nil
}

// fill sets only the cells that are used, so that a feature costs no more than its text.
func (c *census) fill(r *record, f feature, used []int) error {
	for _, column := range used {
		if column >= 0 {
			r.cells[column] = ""
		}
	}
	if c.hasIDs {
		r.cells[len(c.names)] = f.id
	}
	if f.properties == "" {
		return nil
	}
	return each(gjson.Parse(f.properties), func(name string, value gjson.Result) error {
		if column := c.columns[name]; slices.Contains(used, column) {
			if r.cells[column] != "" {
				return fmt.Errorf("%s: the property %s is given twice", r.name(), quote(name))
			}
			r.cells[column] = jsonText(value)
		}
		return nil
	})
}

func (b *builder) addFeature(r *record, f feature) error {
	var s shape
	err := eachGeometry(gjson.Parse(f.geometry), 0, s.addGeometry)
	if err == nil && len(s.rings) > 0 {
		err = s.setWritten(gjson.Parse(f.bbox))
	}
	if err != nil {
		return fmt.Errorf("%s, geometry: %w", r.name(), err)
	}
	return b.addShape(r, &s)
}
