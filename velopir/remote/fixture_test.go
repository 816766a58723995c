package remote

import (
	"context"
	"io"
	"log/slog"
	"net"
	"net/http"
	"slices"
	"strings"
	"sync"
	"testing"
	"time"

	"github.com/prometheus/client_golang/prometheus"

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
	*Handler
	url      string
	logs     logBuffer
	registry *prometheus.Registry
	stop     func()
}

func newFixture(tb testing.TB, table velopir.Table, config velopir.Config, limits Limits) *fixture {
	tb.Helper()
	return fixtureOf(Table{Server: must(velopir.NewServer(table, config))}, HandlerOptions{Limits: limits})
}

func fixtureOf(table Table, options HandlerOptions) *fixture {
	f := &fixture{registry: prometheus.NewRegistry()}
	options.Log, options.Metrics = slog.New(slog.NewTextHandler(&f.logs, nil)), f.registry
	f.Handler = must(NewHandler(table, options))
	return f
}

func (f *fixture) table() *servedTable { return f.current.Load().servedTable }

// namesTable is a function for Reload.
func namesTable(north string, config velopir.Config) func() (Table, error) {
	return func() (Table, error) { return Table{Server: must(velopir.NewServer(names(north), config))}, nil }
}

// logBuffer can be read while the server writes to it.
type logBuffer struct {
	mutex sync.Mutex
	text  strings.Builder
}

func (b *logBuffer) Write(line []byte) (int, error) {
	b.mutex.Lock()
	defer b.mutex.Unlock()
	return b.text.Write(line)
}

func (b *logBuffer) String() string {
	b.mutex.Lock()
	defer b.mutex.Unlock()
	return b.text.String()
}

// quietClient keeps the warnings about gates out of the tests' output.
func quietClient(url string, options ClientOptions) *Client {
	if options.Warn == nil {
		options.Warn = func(string) {}
	}
	return must(NewClient(url, options))
}

func (f *fixture) start(tb testing.TB) *fixture {
	tb.Helper()
	return f.startAt(tb, "127.0.0.1:0")
}

func (f *fixture) startAt(tb testing.TB, address string) *fixture {
	tb.Helper()
	listener := must(net.Listen("tcp", address))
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

func (f *fixture) client() *Client { return quietClient(f.url, ClientOptions{}) }

func (f *fixture) query() []byte {
	return must(must(must(velopir.NewClient(f.table().public)).Query(velopir.ID("north"))).MarshalBinary())
}

type response struct {
	status int
	header http.Header
	body   string
}

func (f *fixture) send(method, path string, header http.Header, body io.Reader) response {
	request := must(http.NewRequest(method, f.url+path, body))
	request.Close = true
	if header != nil {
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
