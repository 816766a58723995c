package userfile_test

import (
	"fmt"
	"log"
	"strings"

	"example.org/velopir/datasets/userfile"
)

func ExampleParse() {
	const text = "Harbours\nName;Longitude;Latitude\nNorth pier;4,25;52,5\nOld dock;;\n"
	file, err := userfile.Parse(strings.NewReader(text), "harbours.csv", userfile.Options{Value: "name"})
	if err != nil {
		log.Fatal(err)
	}
	row := file.Table.Rows[0]
	fmt.Println(file.Table.Mode, row.Point, row.Value)
	fmt.Println(file.LeftOut[0])
	// Output:
	// cov {52.5 4.25} North pier
	// 1 row (line 4): no coordinates
}

func ExampleParsePosition() {
	fmt.Println(userfile.ParsePosition(`52°30'N 4°15'W`))
	// Output: {52.5 -4.25} <nil>
}
