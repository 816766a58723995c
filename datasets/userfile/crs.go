package userfile

import (
	"fmt"
	"regexp"
)

// degreeSystems matches WGS 84, and the systems that lie within about two metres of
// it: NAD83, ETRS89, GDA94, GDA2020, JGD2011, Korea 2000 and SIRGAS 2000.
var degreeSystems = regexp.MustCompile(`(?i)(CRS:?84h?|WGS ?84|\b(4326|4979|4269|4258|4283|7844|6668|4737|4674))$`)

func checkCRS(name string) error {
	if degreeSystems.MatchString(name) {
		return nil
	}
	return fmt.Errorf("the coordinates are in %s, not WGS 84 degrees; convert them, such as with ogr2ogr -t_srs EPSG:4326", quote(name))
}

// checkSRID lets 0 pass, which PostGIS writes for a system that it was not told.
func checkSRID(number string) error {
	if number == "0" {
		return nil
	}
	return checkCRS("EPSG:" + number)
}
