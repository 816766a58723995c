package userfile

import (
	"errors"
	"fmt"
	"iter"
	"slices"
	"strings"

	"github.com/tidwall/gjson"

	"example.org/velopir/velopir"
)

// The formats that are JSON.
const (
	geoJSON  = "GeoJSON"
	flatJSON = "JSON" // objects whose members are the columns
)

func (b *builder) isJSON() bool { return b.file.Format == geoJSON || b.file.Format == flatJSON }

func (b *builder) readJSON(text string) error {
	c, err := takeCensus(text, b.reject)
	if err != nil {
		return err
	}
	if len(c.features) == 0 && len(b.file.Skipped) == 0 {
		return errors.New("the file has no features")
	}
	b.file.Format = flatJSON
	if c.geoJSON {
		b.file.Format = geoJSON
	}
	if len(c.features) == 0 {
		return nil
	}
	b.names, b.cells, b.expectedRows = c.names, c.cells, len(c.features)
	if c.hasIDs {
		name := "id"
		if len(matchColumns(c.names, name)) > 0 {
			name = "feature.id"
		}
		b.names = append(b.names, name)
	}
	if err := b.chooseColumns(c.sample(), c); err != nil {
		return err
	}
	if b.byGeometry() && c.crsError != nil {
		return c.crsError
	}
	return b.addFeatures(c)
}

func (b *builder) byGeometry() bool { return b.key < 0 && len(b.place.columns) == 0 }

func (b *builder) addFeatures(c *census) error {
	b.file.Table.Rows = make([]velopir.Row, 0, len(c.features))
	used := slices.Concat(b.values, b.place.used(), []int{b.key})
	r := record{cells: make([]string, len(b.names))}
	for _, f := range c.features {
		err := c.fill(&r, f, used)
		switch {
		case err != nil:
		case b.byGeometry():
			err = b.addFeature(&r, f)
		default:
			err = b.add(&r)
		}
		if err := b.reject(r.line, err); err != nil {
			return err
		}
	}
	return nil
}

// fill sets only the cells that are used, so that a feature costs no more than its text.
func (c *census) fill(r *record, f feature, used []int) error {
	r.line, r.feature, r.flat = int(f.line), int(f.number), !c.geoJSON
	for _, column := range used {
		if column >= 0 {
			r.cells[column] = ""
		}
	}
	if c.hasIDs {
		r.cells[len(c.names)] = f.id
	}
	return c.eachProperty(f, func(column int, value gjson.Result) error {
		if !slices.Contains(used, column) {
			return nil
		}
		if r.cells[column] != "" {
			return fmt.Errorf("%s: the property %s is given twice", r.name(), quote(c.names[column]))
		}
		r.cells[column] = jsonText(value)
		return nil
	})
}

func (c *census) eachProperty(f feature, visit func(column int, value gjson.Result) error) error {
	if f.properties == "" {
		return nil
	}
	return each(gjson.Parse(f.properties), func(name string, value gjson.Result) error {
		if column, known := c.columns[name]; known {
			return visit(column, value)
		}
		return nil
	})
}

// sample gives the first features' properties as records.
func (c *census) sample() []record {
	sample := make([]record, min(len(c.features), sampleRecords))
	for i := range sample {
		cells := make([]string, len(c.names))
		_ = c.eachProperty(c.features[i], func(column int, value gjson.Result) error { // this cannot fail
			cells[column] = jsonText(value)
			return nil
		})
		sample[i].cells = cells
	}
	return sample
}

func (c *census) cells(column int) iter.Seq[string] {
	return func(yield func(string) bool) {
		r, used := record{cells: make([]string, len(c.names)+1)}, []int{column}
		for _, f := range c.features {
			if c.fill(&r, f, used) == nil && !yield(r.cells[column]) {
				return
			}
		}
	}
}

func (b *builder) addFeature(r *record, f feature) error {
	s, err := parseGeometry(f.geometry, f.bbox)
	if err != nil {
		return fmt.Errorf("%s, geometry: %w", r.name(), err)
	}
	return b.addShape(r, &s)
}

// parseGeometry takes valid JSON: a geometry, and the bbox of its feature if it has one.
func parseGeometry(geometry, bbox string) (s shape, err error) {
	err = eachGeometry(gjson.Parse(strings.TrimSpace(geometry)), 0, s.addGeometry)
	if err == nil && len(s.rings) > 0 {
		err = s.setWritten(gjson.Parse(bbox))
	}
	return s, err
}
