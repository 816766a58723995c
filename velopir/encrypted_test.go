package velopir_test

import (
	"context"
	"errors"
	"reflect"
	"testing"

	"example.org/velopir/velopir"
)

var levels = []velopir.Level{velopir.LevelNone, velopir.LevelOutermost, velopir.LevelOuterMid, velopir.LevelAll}

// parties is a client with a session open on a server.
type parties struct {
	server  *velopir.Server
	client  *velopir.Client
	session *velopir.Session
}

func connect(tb testing.TB, table velopir.Table, config velopir.Config) parties {
	tb.Helper()
	server, err := velopir.NewServer(table, config)
	if err != nil {
		tb.Fatal(err)
	}
	client, err := velopir.NewClient(server.Public())
	if err != nil {
		tb.Fatal(err)
	}
	session, err := server.Open(tb.Context(), client.EvaluationKey(), client.PublicKey())
	if err != nil {
		tb.Fatal(err)
	}
	tb.Cleanup(func() {
		if err := session.Close(); err != nil {
			tb.Error(err)
		}
	})
	return parties{server, client, session}
}

func (p parties) exchange(tb testing.TB, target velopir.Target, options velopir.Options) (*velopir.Query, *velopir.Reply, velopir.Stats) {
	tb.Helper()
	query, err := p.client.Query(target)
	if err != nil {
		tb.Fatal(err)
	}
	reply, stats, err := p.session.Evaluate(tb.Context(), query, options)
	if err != nil {
		tb.Fatal(err)
	}
	return query, reply, stats
}

func (p parties) lookUp(tb testing.TB, target velopir.Target, options velopir.Options) (velopir.Answer, error) {
	tb.Helper()
	query, reply, _ := p.exchange(tb, target, options)
	return p.client.Decrypt(query, reply)
}

func (p parties) expect(tb testing.TB, target velopir.Target, options velopir.Options, want ...string) {
	tb.Helper()
	if got, err := p.lookUp(tb, target, options); err != nil || !reflect.DeepEqual(got.Values, want) {
		tb.Errorf("%+v at level %q: got %q, %v; want %q", target, options.Level, got.Values, err, want)
	}
}

// smallTable has three rows, of which the second holds a 0.
func smallTable(mode velopir.Mode) velopir.Table {
	return velopir.Table{Mode: mode, Encoding: velopir.Unsigned, LocationBits: 4, Rows: []velopir.Row{
		{Box: velopir.Box{South: -3, North: 3, West: -3, East: 1}, Point: velopir.Point{Lat: 1, Lon: 1}, ID: "north", Value: "5"},
		{Box: velopir.Box{South: 0, North: 1, West: 2, East: 3}, Point: velopir.Point{Lat: 0.5, Lon: 2}, ID: "zero", Value: "0"},
		{Box: velopir.Box{South: -2, North: -1, West: -2, East: 0}, Point: velopir.Point{Lat: -1.5, Lon: -2}, ID: "Zürich", Value: "6"},
	}}
}

func smallTargets(mode velopir.Mode) (six, zero, miss velopir.Target) {
	if mode == velopir.IdM {
		return velopir.ID(" ZU\u0308RICH "), velopir.ID("zero"), velopir.ID("nowhere")
	}
	return velopir.At(-1.5, -2), velopir.At(0.5, 2), velopir.At(3, 0)
}

var modes = []velopir.Mode{velopir.IntV, velopir.CoV, velopir.IdM}

func TestGatesInEachModeAtEachLevel(t *testing.T) {
	for _, mode := range modes {
		p := connect(t, smallTable(mode), velopir.Config{Engine: velopir.Gates, Params: velopir.Paper})
		six, zero, miss := smallTargets(mode)
		for _, level := range levels {
			p.expect(t, six, velopir.Options{Level: level}, "6")
		}
		p.expect(t, zero, velopir.Options{}, "0")
		p.expect(t, miss, velopir.Options{})
		connect(t, smallTable(mode), velopir.Config{Engine: velopir.Gates, Params: velopir.Modern}).expect(t, six, velopir.Options{}, "6")
	}
}

func TestGatesOverlapRules(t *testing.T) {
	table, both := smallTable(velopir.IntV), velopir.At(-1.5, -2)
	connect(t, table, velopir.Config{Engine: velopir.Gates, Overlap: velopir.OverlapFirst}).expect(t, both, velopir.Options{}, "5")
	connect(t, table, velopir.Config{Engine: velopir.Gates, Overlap: velopir.OverlapXOR}).expect(t, both, velopir.Options{}, "3")
	_, err := connect(t, table, velopir.Config{Engine: velopir.Gates, Overlap: velopir.OverlapError}).lookUp(t, both, velopir.Options{})
	if ambiguous, ok := errors.AsType[*velopir.AmbiguousError](err); !ok || !reflect.DeepEqual(ambiguous.Rows, []int{1, 3}) {
		t.Errorf("got %v, want an error that names rows 1 and 3", err)
	}
}

func TestCancelStopsAnEvaluation(t *testing.T) {
	p := connect(t, smallTable(velopir.IntV), velopir.Config{Engine: velopir.Gates})
	query, err := p.client.Query(velopir.At(0, 0))
	if err != nil {
		t.Fatal(err)
	}
	ctx, cancel := context.WithCancel(t.Context())
	defer cancel()
	batches := 0
	_, _, err = p.session.Evaluate(ctx, query, velopir.Options{Parallelism: 1, Progress: func(_, _ int) { batches++; cancel() }})
	if !errors.Is(err, context.Canceled) || batches != 1 {
		t.Errorf("got %v after %d batches, want a cancellation after 1", err, batches)
	}
	p.expect(t, velopir.At(0, 0), velopir.Options{}, "5")
}
