package userfile

import (
	"cmp"
	"errors"
	"fmt"
	"strings"

	"github.com/tidwall/gjson"

	"example.org/velopir/velopir"
)

// feature holds pieces of the file's text, to be read once the columns are known.
type feature struct {
	line                           int
	id, properties, geometry, bbox string
}

// census is a first pass over a GeoJSON file. Properties are its columns.
type census struct {
	features []feature
	names    []string
	columns  map[string]int
	modes    map[velopir.Mode]bool // for which there is a geometry
	hasIDs   bool
	crsError error // counts only if the geometries are used

	text         string
	line, offset int // of the latest feature
}

func (c *census) offers(mode velopir.Mode) bool { return c != nil && c.modes[mode] }

// addDocument takes a FeatureCollection, an array of features, a feature or a geometry.
func (c *census) addDocument(value gjson.Result) error {
	features := value
	if !value.IsArray() {
		var o object
		if err := o.read(value); err != nil {
			return fmt.Errorf("line %d: %w", lineAt(c.text, value.Index), err)
		}
		if !o.features.IsArray() {
			return c.addFeature("", value)
		}
		features, c.crsError = o.features, cmp.Or(c.crsError, o.checkCRS())
	}
	return each(features, c.addFeature)
}

func (c *census) addFeature(_ string, value gjson.Result) error {
	if len(c.features) == maxRows {
		return errTooManyRows
	}
	c.line, c.offset = c.line+countBreaks(c.text[c.offset:value.Index]), value.Index
	if err := c.survey(value); err != nil {
		return fmt.Errorf("line %d, feature %d: %w", c.line, len(c.features)+1, err)
	}
	return nil
}

func (c *census) survey(value gjson.Result) error {
	var o object
	if err := o.read(value); err != nil {
		return err
	}
	switch {
	case o.coordinates.Exists() || o.geometries.Exists():
		o.geometry = value
	case !o.geometry.Exists() && !strings.EqualFold(o.kind.Str, "Feature"):
		return errors.New("this is JSON, but not a GeoJSON FeatureCollection, Feature or geometry; " + exportGeoJSON)
	}
	if !o.properties.IsObject() {
		if raw := jsonText(o.properties); raw != "" && raw != "[]" { // PHP writes an empty object as []
			return fmt.Errorf("the properties %s are not an object", quote(raw))
		}
		o.properties = gjson.Result{}
	}
	err := cmp.Or(each(o.properties, c.addName), eachGeometry(o.geometry, 0, func(_ object, kind geometryKind) error {
		c.modes[kind.mode] = true
		return nil
	}))
	if err == nil {
		f := feature{c.line, jsonText(o.id), o.properties.Raw, o.geometry.Raw, o.bbox.Raw}
		c.features, c.hasIDs, c.crsError = append(c.features, f), c.hasIDs || f.id != "", cmp.Or(c.crsError, o.checkCRS())
	}
	return err
}

func (c *census) addName(name string, _ gjson.Result) error {
	if _, known := c.columns[name]; known {
		return nil
	}
	if len(c.names) == maxColumns {
		return fmt.Errorf("the file has more than the limit of %d different properties", maxColumns)
	}
	c.columns[name], c.names = len(c.names), append(c.names, name)
	return nil
}
