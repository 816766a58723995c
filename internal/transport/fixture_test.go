package transport

import (
	"bytes"
	"context"
	"io"
	"net"
	"net/http"
	"slices"
	"strings"
	"sync"
	"testing"
	"time"

	"example.org/velopir/velopir"
)

func must[T any](value T, err error) T {
	if err != nil {
		panic(err)
	}
	return value
}

// names is small enough for the gates engine.
func names(north string) velopir.Table {
	return velopir.Table{Mode: velopir.IdM, Encoding: velopir.Unsigned, Rows: []velopir.Row{{ID: "north", Value: north}, {ID: "south", Value: "0"}}}
}

// fixture is a server on loopback. Change its fields before start.
type fixture struct {
	*Server
	url  string
	logs bytes.Buffer // to be read after stop
	stop func()
}

func newFixture(tb testing.TB, table velopir.Table, config velopir.Config, limits Limits) *fixture {
	tb.Helper()
	f := &fixture{}
	f.Server = must(NewServer(tb.Context(), must(velopir.NewServer(table, config)), velopir.Options{}, limits, &f.logs))
	return f
}

func (f *fixture) start(tb testing.TB) *fixture {
	tb.Helper()
	listener := must(net.Listen("tcp", "127.0.0.1:0"))
	ctx, cancel := context.WithCancel(context.Background())
	done := make(chan error, 1)
	go func() { done <- f.Serve(ctx, listener, nil) }()
	f.url = "http://" + listener.Addr().String()
	f.stop = sync.OnceFunc(func() {
		cancel()
		if err := <-done; err != nil {
			tb.Error(err)
		}
	})
	tb.Cleanup(f.stop)
	return f
}

func startNames(tb testing.TB, engine velopir.Engine, limits Limits) *fixture {
	tb.Helper()
	return newFixture(tb, names("5"), velopir.Config{Engine: engine}, limits).start(tb)
}

func (f *fixture) client() *Client { return must(NewClient(f.url, ClientOptions{})) }

func (f *fixture) query() []byte {
	return must(must(must(velopir.NewClient(f.public)).Query(velopir.ID("north"))).MarshalBinary())
}

type response struct {
	status int
	header http.Header
	body   string
}

func (f *fixture) send(method, path string, header http.Header, body io.Reader) response {
	request := must(http.NewRequest(method, f.url+path, body))
	if request.Close = true; header != nil {
		request.Header = header
	}
	r, err := http.DefaultClient.Do(request)
	if err != nil {
		return response{body: err.Error()}
	}
	defer func() { _ = r.Body.Close() }()
	return response{r.StatusCode, r.Header, string(must(io.ReadAll(r.Body)))}
}

func expectValues(tb testing.TB, c *Client, target velopir.Target, want ...string) Result {
	tb.Helper()
	result, err := c.Lookup(tb.Context(), target)
	if err != nil || !slices.Equal(result.Answer.Values, want) {
		tb.Errorf("%+v: got %q, %v; want %q", target, result.Answer.Values, err, want)
	}
	return result
}

func expectError(tb testing.TB, c *Client, want string) {
	tb.Helper()
	if result, err := c.Lookup(tb.Context(), velopir.ID("north")); err == nil || !strings.Contains(err.Error(), want) {
		tb.Errorf("got %q, %v; want an error with %q", result.Answer.Values, err, want)
	}
}

// await fails only after far longer than any machine needs.
func await(tb testing.TB, what string, condition func() bool) {
	tb.Helper()
	for deadline := time.Now().Add(time.Minute); !condition(); time.Sleep(time.Millisecond) {
		if time.Now().After(deadline) {
			tb.Fatalf("gave up waiting until %s", what)
		}
	}
}
