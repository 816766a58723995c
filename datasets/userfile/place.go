package userfile

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"example.org/velopir/velopir"
)

// placement says where a row's coordinates are.
type placement struct {
	// columns has one for each of the mode's roles, or one that holds them all,
	// or none for GeoJSON's geometry.
	columns     []int
	corners     bool         // the edges come in either order
	hemispheres []hemisphere // one for each role

	// These are about a single column.
	form      cellForm
	pair      pairHeader
	addresses bool // its cells are addresses that end in their positions
}

// used lists the columns of coordinates and those of their hemispheres.
func (p *placement) used() []int {
	used := slices.Clone(p.columns)
	for _, h := range p.hemispheres {
		if h.column >= 0 {
			used = append(used, h.column)
		}
	}
	return used
}

var modeRoles = map[velopir.Mode][]role{velopir.IntV: {south, north, west, east}, velopir.CoV: {lat, lon}}

func (o Options) column(r role) string {
	return [...]string{o.Lat, o.Lon, o.South, o.North, o.West, o.East}[r]
}

// placeMode is IntV for the modes that read areas, and CoV for those that read points.
func placeMode(mode velopir.Mode) velopir.Mode {
	switch mode {
	case velopir.InPolygon:
		return velopir.IntV
	case velopir.Nearest:
		return velopir.CoV
	default:
		return mode
	}
}

// modes lists those that the options allow, in the order in which they are tried.
func (o Options) modes() []velopir.Mode {
	switch {
	case o.Mode == velopir.Nearest:
		return []velopir.Mode{velopir.CoV}
	case o.Mode != "":
		return []velopir.Mode{o.Mode}
	case o.Key != "" && !o.ByPosition:
		return []velopir.Mode{velopir.IdM}
	case cmp.Or(o.South, o.North, o.West, o.East) != "":
		return []velopir.Mode{velopir.IntV}
	case cmp.Or(o.Lat, o.Lon) != "":
		return []velopir.Mode{velopir.CoV}
	case o.ByPosition:
		return []velopir.Mode{velopir.IntV, velopir.CoV}
	}
	return []velopir.Mode{velopir.IntV, velopir.CoV, velopir.IdM}
}

func (b *builder) choosePlace(sample []record, shapes *census) (velopir.Mode, error) {
	var partial error // some of a mode's columns were found
	modes := b.options.modes()
	for _, mode := range modes {
		if mode == velopir.IdM && partial != nil {
			return "", fmt.Errorf("%w; or look up identifiers with --key", partial)
		} else if mode == velopir.IdM {
			return mode, nil
		}
		if mode == velopir.InPolygon {
			return mode, b.choosePolygons(sample, shapes)
		}
		roles := modeRoles[mode]
		named := slices.ContainsFunc(roles, func(r role) bool { return b.options.column(r) != "" })
		if !named && shapes.offers(mode) {
			b.file.Columns = append(b.file.Columns, Column{wholeRoles[mode], "geometry"})
			return mode, nil
		}
		if !named && mode == velopir.IntV && shapes.offers(velopir.CoV) && len(modes) > 1 {
			continue // a geometry counts for more than properties
		}
		missing, err := b.findRoles(roles, sample)
		if err != nil || len(missing) == 0 || !named && b.chooseWhole(mode, sample) {
			if err == nil && partial != nil {
				b.note("points are used, as a box lacks a column: %v", partial)
			}
			return mode, err
		}
		if 2*len(missing) <= len(roles) && (named || len(missing) == 1) {
			partial = fmt.Errorf("%sfound no column for %s; name it with that flag; %s", b.where, strings.Join(missing, " or "), b.listColumns())
		}
	}
	return "", cmp.Or(partial, b.noPlace(modes))
}

// chooseWhole tells whether one column holds what the mode needs. Where the mode is
// open, columns of latitude and longitude count for more than polygons in WKB or GeoJSON.
func (b *builder) chooseWhole(mode velopir.Mode, sample []record) bool {
	var axes [2]bool
	for _, name := range b.names {
		if s, ok := spell(name); ok && s.role <= lon {
			axes[s.role] = true
		}
	}
	pointsFirst := b.options.Mode == "" && mode == velopir.IntV && axes[lat] && axes[lon]
	column, form := b.findWhole(mode, sample, func(form cellForm) bool { return !pointsFirst || form == wellKnownText || form == fourEdges })
	if column >= 0 {
		b.useWhole(mode, column, form, sample)
	}
	return column >= 0
}

// notePolygons points at polygons that other columns of coordinates have outranked.
func (b *builder) notePolygons(sample []record) {
	if mode := b.file.Table.Mode; !b.options.PreferPolygons || b.options.Mode != "" || mode == velopir.InPolygon || mode == velopir.IdM {
		return
	}
	if column, _ := b.findWhole(velopir.InPolygon, sample, cellForm.isGeometry); column >= 0 {
		b.note("%s holds polygons, which --mode polygon looks up", b.label(column))
	}
}

func (b *builder) choosePolygons(sample []record, shapes *census) error {
	if shapes.offers(velopir.IntV) {
		b.file.Columns = append(b.file.Columns, Column{wholeRoles[velopir.InPolygon], "geometry"})
	} else if !b.chooseWhole(velopir.InPolygon, sample) {
		return fmt.Errorf("%sfound no polygons, as GeoJSON, WKT or WKB; %s", b.where, b.listColumns())
	}
	return nil
}

// settleMode turns the mode by which the columns were found into the table's.
func (b *builder) settleMode(found velopir.Mode) velopir.Mode {
	fromPolygons := found == velopir.IntV && (len(b.place.columns) == 0 || b.place.form.isGeometry())
	if b.options.Mode == "" && b.options.PreferPolygons && fromPolygons {
		b.file.Columns[0].Role = wholeRoles[velopir.InPolygon]
		return velopir.InPolygon
	}
	return cmp.Or(b.options.Mode, found)
}

func (b *builder) noPlace(modes []velopir.Mode) error {
	var wanted []string
	for _, mode := range modes {
		wanted = append(wanted, map[velopir.Mode]string{
			velopir.IntV: "boxes (name their columns with --south, --north, --west and --east)",
			velopir.CoV:  "points (name their columns with --lat and --lon)",
		}[mode])
	}
	return fmt.Errorf("%sfound no %s; %s", b.where, strings.Join(wanted, " and no "), b.listColumns())
}
