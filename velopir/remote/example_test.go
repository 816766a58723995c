package remote_test

import (
	"context"
	"errors"
	"fmt"
	"log"
	"log/slog"
	"net/http"
	"net/http/httptest"

	"example.org/velopir/velopir"
	"example.org/velopir/velopir/remote"
)

func districts(name string) (remote.Table, error) {
	server, err := velopir.NewServer(velopir.Table{Mode: velopir.IntV, Rows: []velopir.Row{
		{Box: velopir.Box{South: 48.8, North: 48.9, West: 2.3, East: 2.4}, Value: name},
	}}, velopir.Config{})
	return remote.Table{Server: server}, err
}

func check(err error) {
	if err != nil {
		log.Fatal(err)
	}
}

// A handler beside a program's own routes, and a client of it.
func Example() {
	table, err := districts("old town")
	check(err)
	handler, err := remote.NewHandler(table, remote.HandlerOptions{Token: "sesame"})
	check(err)
	routes := http.NewServeMux()
	routes.Handle("/places/", handler)
	server := httptest.NewTLSServer(routes)
	defer server.Close()

	client, err := remote.NewClient(server.URL+"/places", remote.ClientOptions{HTTP: server.Client(), Token: "sesame", Retries: 5})
	check(err)
	result, err := client.Lookup(context.Background(), velopir.At(48.86, 2.35))
	check(err)
	fmt.Println(result.Answer.Values)
	// Output: [old town]
}

// Clients follow a new table by themselves.
func ExampleHandler_Reload() {
	handler, err := remote.NewHandler(remote.Table{}, remote.HandlerOptions{Log: slog.New(slog.DiscardHandler)})
	check(err)
	server := httptest.NewServer(http.StripPrefix("/places/", handler))
	defer server.Close()
	client, err := remote.NewClient(server.URL+"/places", remote.ClientOptions{})
	check(err)

	for _, name := range []string{"old town", "new town"} {
		check(handler.Reload(func() (remote.Table, error) { return districts(name) }))
		result, err := client.Lookup(context.Background(), velopir.At(48.86, 2.35))
		check(err)
		fmt.Println(result.Answer.Values)
	}
	// Output:
	// [old town]
	// [new town]
}

// A client that pins the engine makes no key for a server with another.
func ExampleClientOptions() {
	table, err := districts("old town")
	check(err)
	handler, err := remote.NewHandler(table, remote.HandlerOptions{})
	check(err)
	server := httptest.NewServer(handler)
	defer server.Close()

	client, err := remote.NewClient(server.URL, remote.ClientOptions{Engine: velopir.Gates})
	check(err)
	_, err = client.Lookup(context.Background(), velopir.At(48.86, 2.35))
	fmt.Println(errors.Is(err, remote.ErrNotAccepted), err)
	// Output: true the server's engine, direct, is not accepted: the client asks for gates
}
