package userfile_test

import (
	"testing"

	"example.org/velopir/velopir"
)

func TestSpellings(t *testing.T) {
	var examples []example
	for _, header := range []string{
		"LAT,LON", "Latitude,Longitude", "lat,lng", "lat,long", "y,x", "y_coord,x_coord", "POINT_Y,POINT_X", "stop_lat,stop_lon",
		"decimalLatitude,decimalLongitude", "Latitude (°N),Longitude (°E)", "lat_deg,lon_deg", "LAT_WGS84,LON_WGS84",
		"Breite,Länge", "Station.Location.Lat,Station.Location.Lon", "широта,долгота",
	} {
		examples = append(examples, example{name: header, text: header + ",name,Latin,long_name,lat_error\n1,2,a,b,c,3", rows: "1 2=a"})
	}
	for _, header := range []string{
		"south,north,west,east", "ymin,ymax,xmin,xmax", "y_min,y_max,x_min,x_max", "MINY,MAXY,MINX,MAXX", "min_lat,max_lat,min_lon,max_lon",
		"latMin,latMax,lngMin,lngMax", "Lat1,Lat2,Long1,Long2", "bottom,top,left,right", "sw_lat,ne_lat,sw_lng,ne_lng", "lry,uly,ulx,lrx",
		"bbox_south,bbox_north,bbox_west,bbox_east", "southBoundLatitude,northBoundLatitude,westBoundLongitude,eastBoundLongitude",
	} {
		examples = append(examples, example{name: header, text: header + ",name,lat,lon\n1,2,3,4,a,5,6", rows: "1..2 3..4=a"})
	}
	check(t, examples)
}

const everything = "id,south,north,west,east,lat,lon,name\nk,1,2,3,4,5,6,a\n"

var columnExamples = []example{
	{name: "boxes first", text: everything, rows: "1..2 3..4=a", says: `the values are column 8 ("name")`},
	{name: "points by mode", text: everything, options: options{Mode: velopir.CoV}, rows: "5 6=a"},
	{name: "points by flag", text: everything, options: options{Lat: "LON", Lon: "6"}, rows: "6 5=a"},
	{name: "key", text: everything, options: options{Key: "ID"}, rows: "k=a"},
	{name: "position over key", text: everything, options: options{Key: "id", ByPosition: true}, rows: "1..2 3..4=a"},
	{name: "default key", text: "city,zip\na,007\n", rows: "007=a", says: `the identifiers are column 2 ("zip")`},
	{name: "several values", text: everything, options: options{Value: "name, id,6"}, rows: "1..2 3..4=a, k, 5"},
	{name: "a header with a comma", text: "id,a,\"a,b\"\nk,1,2", options: options{Value: "a,b"}, rows: "k=2"},
	{name: "the last name", text: ",state_name,county_name,lat,lon\n1,a,b,5,6", rows: "5 6=b"},
	{name: "no coordinate as the value", text: "id,x,y,count\nk,1,2,3", options: options{Key: "id"}, rows: "k=3"},
	{name: "unknown mode", text: everything, options: options{Mode: "near"}, fails: "unknown --mode"},
	{name: "unknown column", text: header + body, options: options{Value: "a"}, fails: `line 1: --value "a" names no column; the columns are "name", "lat", "lon"`},
	{name: "no positions", text: "id,value\na,b", options: options{ByPosition: true}, fails: "--lat and --lon"},
	{name: "no boxes", text: header + body, options: options{Mode: velopir.IntV}, fails: "found no boxes"},
	{name: "half a point", text: "name,lat,lgd\na,1,2", fails: "found no column for --lon"},
	{name: "most of a box", text: "name,south,north,west,ost\na,1,2,3,4", fails: "found no column for --east"},
	{name: "a box mended", text: "name,south,north,west,ost\na,1,2,3,4", options: options{East: "ost"}, rows: "1..2 3..4=a"},
	{name: "most of a box, and a point", text: "name,south,north,west,lat,lon\na,1,2,3,5,6", rows: "5 6=a", says: "a box lacks a column"},
	{name: "two latitudes", text: "lat,Latitude,lon\n1,2,3", fails: `line 1: the header is ambiguous: column 1 ("lat") and column 2 ("Latitude") could both be the lat; choose with --lat 1 or --lat 2`},
	{name: "two latitudes mended", text: "lat,lat,lon,name\n1,2,3,a", options: options{Lat: "2"}, rows: "2 3=a"},
	{name: "two places", text: "from_lat,from_lon,to_lat,to_lon\n1,2,3,4", fails: "ambiguous"},
	{name: "halves of two places", text: "from_lat,to_lon\n1,2", fails: "may not belong together"},
	{name: "two values", text: "id,name,name\nk,a,b", fails: "--value 2 or --value 3"},
	{name: "two unused headers", text: "id,name,n,n\nk,a,b,c", rows: "k=a"},
	{name: "one column twice", text: header + body, options: options{Lat: "lon"}, fails: "cannot be both --lat and --lon"},
	{name: "degrees over a grid", text: "x,y,lat,lon,name\n500000,5600000,1,2,a", rows: "1 2=a"},
	{name: "degrees and minutes apart", text: "lat_deg,lat_min,lon_deg,lon_min\n1,30,2,30", fails: `column 2 ("lat_min") seems to hold part`},
	{name: "directions that are no hemispheres", text: "lat,lat_dir,lon,lon_dir\n1,-,2,+", fails: "seems to hold part"},

	{name: "text stays text", text: "id,value\n00501,NA\nNA,1.50\nnull,\n", rows: "00501=NA | NA=1.50 | null=", says: "(line 4): the value is empty"},
	{name: "zeros kept from Excel", text: "id,value\n=\"007\",=1+1\n", rows: "007==1+1", says: `="text"`},
	{name: "no-break space in a key", text: "id,value\nNew\u00a0York,a\n", rows: "New\u00a0York=a", says: "no-break space"},
	{name: "a rounded key", text: "id,value\n1.23E+11,a\n", rows: "1.23E+11=a", says: "a spreadsheet has rounded"},
	{name: "repeated keys", text: "id,value\na,1\nA,2\n", rows: "a=1 | A=2"},
}

func TestColumns(t *testing.T) { check(t, columnExamples) }

const edges = "name,south,north,west,east\na,"

var coordinateExamples = []example{
	{name: "degrees and minutes", text: header + "a,1°30'N,2°30'00\"W\nb,\"3°00'00\"\"S\",E4", rows: "1.5 -2.5=a | -3 4=b"},
	{name: "the ends", text: header + "a,90,180\nb,-90,-180", rows: "90 180=a | -90 -180=b"},
	{name: "0 to 360", text: header + "a,1,350.1", rows: "1 -9.9=a", says: "moved by 360°"},
	{name: "null island", text: header + "a,0,0", rows: "0 0=a", says: "unknown place"},
	{name: "missing", text: header + body + "c,NA,NULL\nd,5,\n", rows: points, says: "(line 4): no coordinates 1 row (line 5): a coordinate is missing"},
	{name: "malformed", text: header + body + "c,5,6.7.8", fails: `line 4, column 3 ("lon"): "6.7.8" is not a coordinate`},
	{name: "malformed beside missing", text: header + "c,,#DIV/0!", fails: "line 2, column 3"},
	{name: "swapped", text: header + "a,127,37", fails: `line 2, column 2 ("lat"): latitude "127" is past 90; are latitude and longitude swapped? Name them with --lat and --lon`},
	{name: "swapped hemispheres", text: header + "a,6E,50N", fails: "swapped?"},
	{name: "projected", text: "name,x,y\na,356000,5645000", fails: "projected"},
	{name: "thousands separators", text: "name;lat;lon\na;50.767.800;6.091.499", fails: "thousands separators"},
	{name: "accounting", text: header + "a,(24.01),5", fails: "write a minus before it"},

	{name: "west > east", text: edges + "1,2,177,-178", rows: "1..2 177..-178=a", says: "crosses the antimeridian"},
	{name: "past 180", text: edges + "1,2,177,182", rows: "1..2 177..-178=a"},
	{name: "before -180", text: edges + "1,2,-183,-178", rows: "1..2 177..-178=a"},
	{name: "from 180", text: edges + "1,2,180,190", rows: "1..2 -180..-170=a"},
	{name: "up to -180", text: edges + "1,2,170,-180", rows: "1..2 170..180=a"},
	{name: "across Greenwich in 0 to 360", text: edges + "1,2,350,10", rows: "1..2 -10..10=a"},
	{name: "the globe", text: edges + "-90,90,0,360", rows: "-90..90 -180..180=a"},
	{name: "the long way round", text: edges + "1,2,10,5", rows: "1..2 10..5=a", says: "wider than half the globe"},
	{name: "no area", text: edges + "1,1,3,4", rows: "1..1 3..4=a", says: "no area"},
	{name: "upside down", text: edges + "2,1,3,4", fails: `line 2, column 2 ("south"): the southern edge 2`},
	{name: "corners", text: "name,lat1,lon1,lat2,lon2\na,2,4,1,3\nb,1,177,2,-178", rows: "1..2 3..4=a | 1..2 177..-178=b", says: "1 row (line 2): the first corner"},

	{name: "a pair", text: "name,Location\na,\"(1.5, 2.5)\"\nb,3S 4E\nc,", rows: points, says: "read as latitude, longitude"},
	{name: "a pair, longitude first", text: "name;lon/lat\na;[2.5,1.5]\nb;4 -3", rows: points},
	{name: "a pair by flags", text: "name;where\na;1.5,2.5\nb;-3,4", options: options{Lat: "where", Lon: "where"}, rows: points},
	{name: "a location that is an address", text: "id,location\na,1 Main Street", rows: "a=1 Main Street"},
	{name: "bbox", text: "name;bbox\na;[3, 1, 4, 2]", rows: "1..2 3..4=a", says: "west, south, east, north"},
	{name: "WKT points", text: "name,geom\na,POINT (2.5 1.5)\nb,SRID=4326;Point Z(4 -3 9)\nc,POINT EMPTY", rows: points, says: "(line 4): no coordinates"},
	{name: "WKT polygons", text: "WKT;name\nMULTIPOLYGON (((177 1,180 1,180 2)), ((-180 1,-178 3,-180 2)));a", rows: "1..3 177..-178=a", says: "bounding box"},
	{name: "WKT cut short", text: "WKT;name\nPOLYGON ((1 1,2 1,2 2;a", fails: "brackets do not pair up"},
	{name: "WKT projected", text: "WKT,name\nSRID=3857;POINT(1 2),a", fails: `"EPSG:3857"`},
}

func TestCoordinates(t *testing.T) { check(t, coordinateExamples) }
