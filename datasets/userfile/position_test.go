package userfile_test

import (
	"math"
	"strings"
	"testing"

	"example.org/velopir/datasets/userfile"
)

// Each is 33.51 south, 70.75 west.
var positions = []string{
	"-33.51,-70.75", " -33.51 , -70.75 ", "-33.51 -70.75", "(-33.51, -70.75)", "-33.51/-70.75", "-3.351e1,-7.075E+1",
	"-33,51;-70,75", "-33,51 -70,75", "-33,51, -70,75", "-33,51,-70,75", "−33.51,\u00a0–70.75\u200e", "－３３．５１，－７０．７５",
	"33.51S,70.75W", "33.51 s 70.75 w", "S33.51 W70.75", "33.51S70.75W", "70.75W 33.51S", "33.51° South, 70.75° West",
	`33°30'36"S 70°45'W`, `33° 30′ 36″ S, 70° 45′ 0″ W`, "33º30’36”S 70º45’00''W", "-33°30.6',-70°45'", "S 33 30.6 W 70 45",
	"-33:30:36,-70:45:00", "-33 30 36 -70 45 0", "33 30 36 S 70 45 W", "-33d30m36s -70d45m", "33d30m36sS 70d45m0sW", "33-30-36.0S 070-45-00W",
	`33 deg 30' 36" S, 70 deg 45' 0" W`,
	"[-33.51, -70.75]", "{-33.51,-70.75}", "-33.51-070.75/", "-3330.6-07045", "-333036-0704500+520.5CRSWGS_84/",
	"geo:-33.51,-70.75", "GEO:-33.51,-70.75,520;crs=wgs84;u=35", "geo:-33.51,-70.75?z=12", "geo:0,0?q=-33.51,-70.75(Home)",
	"https://maps.example.org/@-33.51,-70.75,17z", "https://maps.example.org/place/Alder/@-33,-70,9z/data=!3m1!4b1!8m2!3d-33.51!4d-70.75!16s",
	"https://maps.example.org/search/?api=1&query=-33.51%2C-70.75", "https://maps.example.org/search/-33.51,+-70.75?entry=tts",
	"https://maps.example.org/?ll=-33.51,-70.75&q=Alder", "https://example.org/maps?cp=-33.51~-70.75&lvl=9", "www.example.org/?lat=-33.51&lon=-70.75",
	"https://example.org/#map=17/-33.51/-70.75", "https://example.org/?mlat=-33.51&mlon=-70.75#map=5/-30/-70", "https://yandex.example/maps/?ll=-70.75%2C-33.51&z=9",
}

func TestPositions(t *testing.T) {
	for _, text := range positions {
		if p, err := userfile.ParsePosition(text); err != nil || math.Abs(p.Lat+33.51) > 1e-12 || p.Lon != -70.75 {
			t.Errorf("%q gave %v, %v", text, p, err)
		}
	}
	for text, want := range map[string][2]float64{
		"90,180": {90, 180}, "-90,-180": {-90, -180}, "-0°30',+5": {-0.5, 5}, "50,7 6,1": {50.7, 6.1}, "5N 6E": {5, 6}, "5,6E": {5, 6}, ".5,5.": {0.5, 5},
	} {
		if p, err := userfile.ParsePosition(text); err != nil || [2]float64{p.Lat, p.Lon} != want {
			t.Errorf("%q gave %v, %v; want %v", text, p, err, want)
		}
	}
}

var badPositions = map[string]string{
	"":                              "write a latitude and a longitude",
	"50.7":                          "write a latitude and a longitude",
	"50.7,":                         "write a latitude and a longitude",
	"50.7,6,100":                    "write a latitude and a longitude",
	"50 7 6":                        "write a latitude and a longitude",
	"50,7,6":                        "it could be 50, 7.6 or 50.7, 6",
	"https://maps.example.org/Ab3x": "never fetched",
	"geo:0,0?q=1+Elm+Street":        "holds no coordinates",
	"geo:5,6;crs=moon-2011":         "not WGS 84",
	"+40.5-074.25CRSEPSG:3857/":     "not WGS 84",
	"+4075-07415/":                  "under 60",
	"127,37":                        "swapped?",
	"50N,6N":                        "not a longitude",
	"0,181":                         "write -179",
	"0,1e999":                       "not a coordinate",
	"NaN,0":                         "not a coordinate",
	"0,Inf":                         "not a coordinate",
	"0x10,1_0":                      "not a coordinate",
	"-33S,70W":                      "both a sign and a hemisphere",
	"N33S,70W":                      "not a coordinate",
	"50°60'N,6E":                    "under 60",
	"50.5°30'N,6E":                  "only the last",
	`50°30"N,6E`:                    "not a coordinate",
	"0030N,00130E":                  "too many digits",
	"10-20,5":                       "not a coordinate",
	"5645000,356000":                "projected",
	"5 645 000;6 012":               "thousands separators",
}

func TestBadPositions(t *testing.T) {
	for text, want := range badPositions {
		if p, err := userfile.ParsePosition(text); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%q gave %v, %v; want an error with %q", text, p, err, want)
		}
	}
}
