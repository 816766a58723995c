package userfile

import (
	"fmt"
	"slices"
	"strings"
)

// findRoles sets b.place if it finds a column for each role, and otherwise returns
// the flags of those that lack one.
func (b *builder) findRoles(roles []role, sample []record, within reach) (missing []string, err error) {
	if roles[0] == lat && b.options.Lat != "" && b.options.Lat == b.options.Lon {
		return nil, b.usePairColumn(b.options.Lat, sample)
	}
	spellings, found := make([]spelling, len(b.names)), map[role][]int{}
	for column, name := range b.names {
		s, ok := within.spell(name)
		spellings[column] = s
		switch rivals := found[s.role]; {
		case !ok:
		case len(rivals) == 0 || s.doubt < spellings[rivals[0]].doubt:
			found[s.role] = []int{column}
		case s.doubt == spellings[rivals[0]].doubt:
			found[s.role] = append(rivals, column)
		}
	}
	var guessed []spelling
	for _, r := range roles {
		switch name := b.options.column(r); {
		case name != "":
			column, err := b.findColumn(r.String(), name)
			if err != nil {
				return nil, err
			}
			found[r] = []int{column}
		case len(found[r]) == 0:
			missing = append(missing, "--"+r.String())
		default:
			guessed = append(guessed, spellings[found[r][0]])
		}
	}
	if len(missing) > 0 {
		return missing, nil
	}
	return nil, b.useRoles(roles, found, guessed, sample)
}

func (b *builder) useRoles(roles []role, found map[role][]int, guessed []spelling, sample []record) error {
	for _, r := range roles {
		column := found[r][0]
		if err := b.refuseSeveral(r.String(), found[r]); err != nil {
			return err
		}
		if earlier := slices.Index(b.place.columns, column); earlier >= 0 {
			return fmt.Errorf("%s%s cannot be both --%v and --%v", b.where, b.label(column), roles[earlier], r)
		}
		b.place.columns = append(b.place.columns, column)
		b.use(r.String(), column)
	}
	b.findHemispheres(sample)
	for _, s := range guessed {
		if s.qualifier != guessed[0].qualifier || (s.doubt == loosely) != (guessed[0].doubt == loosely) {
			return fmt.Errorf("%sthe header is ambiguous: %s and %s may not belong together; name them with --%v and --%v",
				b.where, b.label(found[guessed[0].role][0]), b.label(found[s.role][0]), guessed[0].role, s.role)
		}
		b.place.corners = b.place.corners || s.corner
	}
	if len(guessed) == 0 {
		return nil
	}
	if guessed[0].doubt == loosely {
		b.note("%s was taken as a latitude and %s as a longitude; if that is wrong, give --%v and --%v",
			b.label(b.place.columns[0]), b.label(b.place.columns[len(roles)/2]), roles[0], roles[len(roles)/2])
	}
	return b.refuseSplitDegrees()
}

// partWords follow an axis in the header of a column that holds part of a coordinate.
var partWords = wordSet("min m minutes sec s seconds ns ew dir direction hem hemisphere ref")

// refuseSplitDegrees keeps lat_deg from being read without the lat_min beside it,
// or without a lat_dir that holds no hemispheres.
func (b *builder) refuseSplitDegrees() error {
	if len(b.place.columns) != 2 {
		return nil
	}
	wholeDegrees := strings.Contains(squash(b.names[b.place.columns[0]]), "deg")
	for column, name := range b.names {
		words := splitWords(name)
		if len(words) != 2 || !partWords[words[1]] || words[1] == "min" && !wholeDegrees || slices.Contains(b.place.used(), column) {
			continue
		}
		if s, ok := axisWords[words[0]]; ok && s.doubt == plainly {
			return fmt.Errorf("%s%s seems to hold part of a coordinate; join the parts in one column, or confirm the columns with --lat and --lon", b.where, b.label(column))
		}
	}
	return nil
}
