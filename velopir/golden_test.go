package velopir

import (
	"bytes"
	"encoding"
	"encoding/json"
	"fmt"
	"os"
	"path/filepath"
	"reflect"
	"testing"
)

// goldenLookup is a lookup whose messages are kept in testdata/format1. Those files
// are never written again: every release must read them.
type goldenLookup struct {
	engine Engine
	params Params
	table  Table
	target Target
	want   string
}

var (
	goldenNames = Table{Mode: IdM, Rows: []Row{{ID: "Zürich", Value: "Grüezi"}, {ID: "Seoul", Value: "안녕"}}}
	goldenBoxes = Table{Mode: IntV, Encoding: Unsigned, LocationBits: 4, Rows: []Row{
		{Box: Box{South: 0, North: 1, West: 2, East: 3}, Value: "1"}, {Box: Box{South: -2, North: -1, West: 0, East: 2}, Value: "6"},
	}}
	goldenLookups = []goldenLookup{
		{Direct, Modern, goldenNames, ID("zürich"), "Grüezi"},
		{Direct, Paper, goldenNames, ID("Seoul"), "안녕"},
		{Gates, Paper, goldenBoxes, At(-1.5, 0.5), "6"},
	}
)

func (g goldenLookup) file(suffix string) string {
	return fmt.Sprintf("%s-%s.%s", g.engine, g.params, suffix)
}

type marshalled interface {
	encoding.BinaryMarshaler
	encoding.BinaryUnmarshaler
}

func goldenBytes(tb testing.TB, name string) []byte {
	tb.Helper()
	data, err := os.ReadFile(filepath.Join("testdata", "format1", name))
	if err != nil {
		tb.Fatal(err)
	}
	return data
}

// unmarshalExactly also checks that the message is written as it was read.
func unmarshalExactly(tb testing.TB, m marshalled, data []byte) {
	tb.Helper()
	if err := m.UnmarshalBinary(data); err != nil {
		tb.Fatal(err)
	}
	if again, err := m.MarshalBinary(); err != nil || !bytes.Equal(again, data) {
		tb.Fatalf("a %T is not written as it was read; error %v", m, err)
	}
}

// client returns the client as it was when it had made the query.
func (g goldenLookup) client(tb testing.TB) (*Client, *Query) {
	tb.Helper()
	var public Public
	if err := json.Unmarshal(goldenBytes(tb, g.file("json")), &public); err != nil {
		tb.Fatal(err)
	}
	key, query := new(SecretKey), new(Query)
	unmarshalExactly(tb, key, goldenBytes(tb, string(g.params)+".key"))
	unmarshalExactly(tb, query, goldenBytes(tb, g.file("query")))
	client, err := NewClientWithKey(public, key)
	if err != nil {
		tb.Fatal(err)
	}
	if query.location, err = public.locate(g.target); err != nil {
		tb.Fatal(err)
	}
	query.owner, query.key = key, key.key
	return client, query
}

// session is today's server, for the golden client.
func (g goldenLookup) session(tb testing.TB, client *Client) *Session {
	tb.Helper()
	server, err := NewServer(g.table, Config{Engine: g.engine, Params: g.params})
	if err != nil {
		tb.Fatal(err)
	}
	server.public.TableVersion = client.public.TableVersion // how it is derived is no part of the format
	if !reflect.DeepEqual(server.public, client.public) {
		tb.Fatalf("the table is now described as %+v, not %+v", server.public, client.public)
	}
	var pk *PublicKey
	if g.engine == Gates {
		pk = new(PublicKey)
		unmarshalExactly(tb, pk, goldenBytes(tb, g.file("publickey")))
	}
	session, err := server.Open(tb.Context(), client.EvaluationKey(), pk)
	if err != nil {
		tb.Fatal(err)
	}
	tb.Cleanup(func() { _ = session.Close() })
	return session
}
