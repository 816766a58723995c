package userfile

import (
	"cmp"
	"errors"
	"fmt"
	"strings"

	"github.com/tidwall/gjson"

	"example.org/velopir/internal/numeral"
	"example.org/velopir/velopir"
)

// feature holds pieces of the file's text, to be read once the columns are known.
// A flat object is a feature that is all properties.
type feature struct {
	line, number                   int32
	id, properties, geometry, bbox string
}

// census is a first pass over a JSON file. Properties are its columns.
type census struct {
	features []feature
	names    []string
	columns  map[string]int
	modes    map[velopir.Mode]bool // for which there is a geometry
	hasIDs   bool
	geoJSON  bool  // not every object is flat
	crsError error // counts only if the geometries are used

	text                 string
	line, offset, number int // of the latest feature
	reject               func(line int, err error) error
}

// takeCensus hands each malformed feature to reject, and stops if that returns an error.
func takeCensus(text string, reject func(line int, err error) error) (*census, error) {
	// RFC 8142 puts a separator before each value.
	text = mendNonNumbers(strings.ReplaceAll(text, "\x1e", " "))
	c := &census{text: text, line: 1, columns: map[string]int{}, modes: map[velopir.Mode]bool{}, reject: reject}
	expected := cmp.Or(strings.Count(text, `"geometry"`), strings.Count(text, "{"))
	c.features = make([]feature, 0, min(expected, maxRows))
	return c, eachJSON(text, c.addDocument, reject)
}

func (c *census) offers(mode velopir.Mode) bool { return c != nil && c.modes[mode] }

// addDocument takes a FeatureCollection, a feature, a geometry, a flat object, or an
// array of the last three.
func (c *census) addDocument(value gjson.Result) error {
	if value.IsArray() {
		return each(value, c.addFeature)
	}
	var o object
	err := o.read(value)
	if err := refuseForeignJSON(value, &o, c.number == 0 && isBlank(c.text[value.Index+len(value.Raw):])); err != nil {
		return err
	}
	if !o.features.IsArray() {
		return c.addFeature("", value)
	}
	if err != nil {
		return fmt.Errorf("line %d: %w", lineAt(c.text, value.Index), err)
	}
	c.geoJSON, c.crsError = true, cmp.Or(c.crsError, o.checkCRS())
	return each(o.features, c.addFeature)
}

func (c *census) addFeature(_ string, value gjson.Result) error {
	if len(c.features) == maxRows {
		return errTooManyRows
	}
	c.line += countBreaks(c.text[c.offset:value.Index])
	c.offset = value.Index
	c.number++
	if err := c.survey(value); err != nil {
		r := record{line: c.line, feature: c.number, flat: !c.geoJSON}
		return c.reject(c.line, fmt.Errorf("%s: %w", r.name(), err))
	}
	return nil
}

func (c *census) survey(value gjson.Result) error {
	o, err := c.asFeature(value)
	if err != nil {
		return err
	}
	if !o.properties.IsObject() {
		if raw := jsonText(o.properties); raw != "" && raw != "[]" { // PHP writes an empty object as []
			return fmt.Errorf("the properties %s are not an object", quote(raw))
		}
		o.properties = gjson.Result{}
	}
	err = cmp.Or(each(o.properties, c.addName), eachGeometry(o.geometry, 0, func(_ object, kind geometryKind) error {
		c.modes[kind.mode] = true
		return nil
	}))
	if err != nil {
		return err
	}
	f := feature{int32(c.line), int32(c.number), jsonText(o.id), o.properties.Raw, o.geometry.Raw, o.bbox.Raw}
	c.features = append(c.features, f)
	c.hasIDs = c.hasIDs || f.id != ""
	c.crsError = cmp.Or(c.crsError, o.checkCRS())
	return nil
}

// asFeature puts a feature round a bare geometry or a flat object.
func (c *census) asFeature(value gjson.Result) (o object, err error) {
	err = o.read(value)
	kind := strings.ToLower(strings.TrimSpace(o.kind.Str))
	_, isGeometry := geometryKinds[kind]
	switch {
	case !value.IsObject():
		return o, fmt.Errorf("%s is not an object; write each row as an object, or %s", quote(value.Raw), exportGeoJSON)
	case isGeometry && o.coordinates.Exists(), o.geometries.Exists():
		o.geometry = value
	case kind == "feature", o.geometry.IsObject(), o.geometry.Exists() && o.properties.Exists():
	case c.geoJSON:
		return o, errors.New("this is not a GeoJSON Feature or geometry, as those before it are")
	default:
		return object{properties: value}, nil
	}
	c.geoJSON = true
	if !o.properties.Exists() && kind != "feature" && o.geometry.Raw != value.Raw {
		o.properties, o.id = value, gjson.Result{} // a flat object with a geometry among its members
	}
	return o, err
}

func (c *census) addName(name string, value gjson.Result) error {
	if _, known := c.columns[name]; known || name == "geometry" && value.IsObject() {
		return nil
	}
	if len(c.names) == maxColumns {
		return fmt.Errorf("the file has more than the limit of %s different properties", numeral.Count(maxColumns))
	}
	c.columns[name] = len(c.names)
	c.names = append(c.names, name)
	return nil
}
