package velopir_test

import (
	"bytes"
	"context"
	"fmt"

	"example.org/velopir/velopir"
)

// ask takes the steps of a lookup, for an engine that needs no keys.
func ask(server *velopir.Server, target velopir.Target) velopir.Answer {
	ctx := context.Background()
	client := orExit(velopir.NewClient(server.Public()))
	query := orExit(client.Query(target))
	reply, _, err := orExit(server.Open(ctx, nil, nil)).Evaluate(ctx, query, velopir.Options{})
	return orExit(client.Decrypt(query, orExit(reply, err)))
}

// A ring inside another is a hole.
func Example_polygons() {
	shore := velopir.Ring{{Lat: 0, Lon: 0}, {Lat: 0, Lon: 8}, {Lat: 8, Lon: 0}}
	lake := velopir.Ring{{Lat: 1, Lon: 1}, {Lat: 1, Lon: 3}, {Lat: 3, Lon: 1}}
	server := orExit(velopir.NewServer(velopir.Table{Mode: velopir.InPolygon, Rows: []velopir.Row{
		{Shape: &velopir.Shape{Parts: []velopir.Polygon{{shore, lake}}}, Value: "island"},
	}}, velopir.Config{Engine: velopir.Tiles}))

	fmt.Println("on land:", ask(server, velopir.At(3, 3)).Values)
	fmt.Println("in the lake:", ask(server, velopir.At(1.5, 1.5)).Values)
	fmt.Println("at sea:", ask(server, velopir.At(6, 6)).Values)
	// Output:
	// on land: [island]
	// in the lake: []
	// at sea: []
}

// The three nearest points within 25 km are only two.
func Example_nearest() {
	server := orExit(velopir.NewServer(velopir.Table{Mode: velopir.Nearest, Nearest: 3, Within: 25_000, Rows: []velopir.Row{
		{Point: velopir.Point{Lat: 50.2, Lon: 6}, Value: "mill"},
		{Point: velopir.Point{Lat: 50.01, Lon: 6}, Value: "well"},
		{Point: velopir.Point{Lat: 51, Lon: 6}, Value: "tower"},
	}}, velopir.Config{Engine: velopir.Tiles}))

	answer := ask(server, velopir.At(50, 6))
	for i, value := range answer.Values {
		fmt.Printf("%s, %.0f m\n", value, answer.Metres[i])
	}
	// Output:
	// well, 1112 m
	// mill, 22239 m
}

// A table is compiled once, and any number of servers start from the stored bytes.
func ExampleReadServer() {
	compiled := orExit(velopir.NewServer(velopir.Table{Mode: velopir.IdM, Match: velopir.MatchLoose, Rows: []velopir.Row{
		{ID: "ZZ1 2AB", Value: "sorting office"},
	}}, velopir.Config{Engine: velopir.Tiles}))
	var file bytes.Buffer
	orExit(compiled.WriteTo(&file))

	server := orExit(velopir.ReadServer(&file, nil))
	fmt.Println(ask(server, velopir.ID("zz12ab")).Values)
	// Output: [sorting office]
}
