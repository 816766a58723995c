package velopir_test

import (
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"log"

	"example.org/velopir/velopir"
)

// A client learns its time zone, and the server does not learn where it is.
func Example() {
	ctx := context.Background()
	server, err := velopir.NewServer(velopir.Table{Mode: velopir.IntV, Rows: []velopir.Row{
		{Box: velopir.Box{South: 37.4, North: 37.7, West: 126.8, East: 127.2}, Value: "Asia/Seoul"},
		{Box: velopir.Box{South: -19.5, North: -16, West: 176.8, East: -178}, Value: "Pacific/Fiji"},
	}}, velopir.Config{})
	if err != nil {
		log.Fatal(err)
	}
	session, err := server.Open(ctx, nil, nil) // the direct engine needs no keys
	if err != nil {
		log.Fatal(err)
	}
	client, err := velopir.NewClient(server.Public())
	if err != nil {
		log.Fatal(err)
	}
	query, err := client.Query(velopir.At(-17, -179))
	if err != nil {
		log.Fatal(err)
	}
	reply, _, err := session.Evaluate(ctx, query, velopir.Options{})
	if err != nil {
		log.Fatal(err)
	}
	answer, err := client.Decrypt(query, reply)
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(answer.Values)
	// Output: [Pacific/Fiji]
}

// orExit keeps the further examples short.
func orExit[T any](value T, err error) T {
	if err != nil {
		log.Fatal(err)
	}
	return value
}

// The paper's protocol bootstraps gates, with keys that the client sends once.
func Example_gates() {
	ctx := context.Background()
	server := orExit(velopir.NewServer(velopir.Table{Mode: velopir.IdM, Encoding: velopir.Unsigned, Rows: []velopir.Row{
		{ID: "north", Value: "12"}, {ID: "south", Value: "0"},
	}}, velopir.Config{Engine: velopir.Gates, Params: velopir.Paper}))
	client := orExit(velopir.NewClient(server.Public()))
	session := orExit(server.Open(ctx, client.EvaluationKey(), client.PublicKey()))

	for _, id := range []string{"North", "south", "east"} {
		query := orExit(client.Query(velopir.ID(id)))
		reply, stats, err := session.Evaluate(ctx, query, velopir.Options{Level: velopir.LevelAll})
		answer := orExit(client.Decrypt(query, orExit(reply, err)))
		fmt.Println(id, answer.Found(), answer.Values, "after", stats.Bootstraps, "bootstraps")
	}
	if err := session.Close(); err != nil {
		log.Fatal(err)
	}
	// Output:
	// North true [12] after 16 bootstraps
	// south true [0] after 16 bootstraps
	// east false [] after 16 bootstraps
}

// Between two processes, Public travels as JSON and the rest in the wire format.
func Example_overANetwork() {
	ctx := context.Background()
	server := orExit(velopir.NewServer(velopir.Table{Mode: velopir.IdM, Rows: []velopir.Row{
		{ID: "007", Value: "left"}, {ID: "7", Value: "right"},
	}}, velopir.Config{}))
	session := orExit(server.Open(ctx, nil, nil))
	description := orExit(json.Marshal(server.Public()))
	respond := func(request []byte) []byte {
		var query velopir.Query
		if err := query.UnmarshalBinary(request); err != nil {
			log.Fatal(err)
		}
		reply, _, err := session.Evaluate(ctx, &query, velopir.Options{})
		return orExit(orExit(reply, err).MarshalBinary())
	}

	var public velopir.Public
	if err := json.Unmarshal(description, &public); err != nil {
		log.Fatal(err)
	}
	client := orExit(velopir.NewClient(public))
	query := orExit(client.Query(velopir.ID("007")))
	var reply velopir.Reply
	if err := reply.UnmarshalBinary(respond(orExit(query.MarshalBinary()))); err != nil {
		log.Fatal(err)
	}
	fmt.Println(orExit(client.Decrypt(query, &reply)).Values)
	// Output: [left]
}

func ExampleOverlap() {
	ctx := context.Background()
	table := velopir.Table{Mode: velopir.IntV, Rows: []velopir.Row{
		{Box: velopir.Box{South: 41.8, North: 42, West: 12.3, East: 12.7}, Value: "Rome"},
		{Box: velopir.Box{South: 41.9, North: 41.908, West: 12.445, East: 12.459}, Value: "Vatican"},
	}}
	for _, rule := range []velopir.Overlap{velopir.OverlapSmallest, velopir.OverlapFirst, velopir.OverlapAll, velopir.OverlapError} {
		server := orExit(velopir.NewServer(table, velopir.Config{Overlap: rule}))
		client := orExit(velopir.NewClient(server.Public()))
		query := orExit(client.Query(velopir.At(41.903, 12.453)))
		reply, _, err := orExit(server.Open(ctx, nil, nil)).Evaluate(ctx, query, velopir.Options{})
		answer, err := client.Decrypt(query, orExit(reply, err))
		if ambiguous, ok := errors.AsType[*velopir.AmbiguousError](err); ok {
			fmt.Println(rule, "rows", ambiguous.Rows)
			continue
		}
		fmt.Println(rule, orExit(answer, err).Values)
	}
	// Output:
	// smallest [Vatican]
	// first [Rome]
	// all [Rome Vatican]
	// error rows [1 2]
}

func ExampleTable_Blurred() {
	table := velopir.Table{Mode: velopir.CoV, Rows: []velopir.Row{
		{Point: velopir.Point{Lat: 50, Lon: 6}, Value: "north gate"},
		{Point: velopir.Point{Lat: 49.999, Lon: 6}, Value: "south gate"},
	}}
	for _, bits := range []int{16, table.DefaultLocationBits()} {
		fmt.Printf("%d bits: a step of %.2g degrees merges rows %v\n", bits, velopir.Resolution(bits), table.Blurred(bits))
	}
	// Output:
	// 16 bits: a step of 0.0078 degrees merges rows [1 2]
	// 32 bits: a step of 1.2e-07 degrees merges rows []
}

func ExamplePublic_Sizes() {
	server := orExit(velopir.NewServer(velopir.Table{Mode: velopir.IntV, LocationBits: 16, Rows: []velopir.Row{
		{Box: velopir.Box{South: 48.8, North: 48.9, West: 2.2, East: 2.5}, Value: "Paris"},
	}}, velopir.Config{}))
	fmt.Printf("%+v\n", orExit(server.Public().Sizes()))
	// Output: {EvaluationKey:0 PublicKey:0 Query:524384 Reply:8288}
}
