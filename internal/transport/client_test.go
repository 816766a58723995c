package transport

import (
	"bytes"
	"context"
	"encoding/json"
	"fmt"
	"io"
	"net/http"
	"net/http/httptest"
	"slices"
	"strings"
	"sync"
	"sync/atomic"
	"testing"
	"time"

	"example.org/velopir/velopir"
)

func mock(t *testing.T, handler http.HandlerFunc) string {
	t.Helper()
	server := httptest.NewServer(handler)
	t.Cleanup(server.Close)
	return server.URL
}

func TestAClientRecoversFromAChangedTable(t *testing.T) {
	var current atomic.Pointer[fixture]
	c := must(NewClient(mock(t, func(w http.ResponseWriter, r *http.Request) { current.Load().routes().ServeHTTP(w, r) }), ClientOptions{}))
	for i, engine := range []velopir.Engine{velopir.Direct, velopir.Direct, velopir.Gates, velopir.Direct} {
		value := fmt.Sprint(i + 1)
		current.Store(newFixture(t, names(value), velopir.Config{Engine: engine}, DefaultLimits()))
		expectValues(t, c, velopir.ID("north"), value)
	}
}

// spy records what a server can see of each request.
type spy struct {
	mutex  sync.Mutex
	seen   []string
	bodies [][]byte
}

func (s *spy) on(t *testing.T, f *fixture) *Client {
	t.Helper()
	return must(NewClient(mock(t, func(w http.ResponseWriter, r *http.Request) {
		body := must(io.ReadAll(r.Body))
		s.mutex.Lock()
		s.seen, s.bodies = append(s.seen, fmt.Sprint(r.Method, r.URL, r.Header, len(body))), append(s.bodies, body)
		s.mutex.Unlock()
		r.Body = io.NopCloser(bytes.NewReader(body))
		f.routes().ServeHTTP(w, r)
	}), ClientOptions{}))
}

func TestTheServerSeesTheSameWhateverTheOutcome(t *testing.T) {
	repeated := names("5")
	repeated.Rows = append(repeated.Rows, velopir.Row{ID: "south", Value: "1"})
	narrow := velopir.Table{Mode: velopir.IntV, LocationBits: 4, Rows: []velopir.Row{{Box: velopir.Box{North: 1, East: 1}, Value: "a"}}}
	ids := map[velopir.Target]string{velopir.ID("north"): "[5]", velopir.ID("nowhere at all"): "[] <nil>", velopir.ID("south"): "overlap"}
	for _, c := range []struct {
		engine   velopir.Engine
		table    velopir.Table
		outcomes map[velopir.Target]string
	}{
		{velopir.Direct, repeated, ids},
		{velopir.Gates, repeated, ids},
		{velopir.Direct, narrow, map[velopir.Target]string{velopir.At(0, 0): "[a]", velopir.At(2, 2): "[] <nil>", velopir.At(50, 6): "does not fit"}},
	} {
		var s spy
		client := s.on(t, newFixture(t, c.table, velopir.Config{Engine: c.engine, Overlap: velopir.OverlapError}, DefaultLimits()))
		for round := range 2 { // the first fetches the table and sends keys
			s.seen = nil
			for target, want := range c.outcomes {
				result, err := client.Lookup(t.Context(), target)
				if got := fmt.Sprint(result.Answer.Values, err); !strings.Contains(got, want) {
					t.Errorf("round %d, %+v: got %s, want %s", round, target, got, want)
				}
			}
		}
		if len(s.seen) != len(c.outcomes) || len(slices.Compact(slices.Clone(s.seen))) != 1 {
			t.Errorf("%s: the server saw\n%s", c.engine, strings.Join(s.seen, "\n"))
		}
		secret := must(client.party.SecretKey().MarshalBinary())[100:600]
		if slices.ContainsFunc(s.bodies, func(body []byte) bool { return bytes.Contains(body, secret) }) {
			t.Errorf("%s: the secret key was sent", c.engine)
		}
	}
}

func TestAClientLimitsWhatItAccepts(t *testing.T) {
	f := newFixture(t, names("5"), velopir.Config{}, DefaultLimits())
	otherReply := httptest.NewRecorder()
	f.routes().ServeHTTP(otherReply, httptest.NewRequest(http.MethodPost, queryPath, bytes.NewReader(f.query())))
	greedy := f.public
	greedy.Engine, greedy.Identifiers, greedy.ValueBits = velopir.Gates, []string{"a"}, 500_000
	write := func(body []byte) http.HandlerFunc {
		return func(w http.ResponseWriter, r *http.Request) {
			_, _ = io.Copy(io.Discard, r.Body)
			_, _ = w.Write(body)
		}
	}
	status := func(code int, text string) http.HandlerFunc {
		return func(w http.ResponseWriter, _ *http.Request) { http.Error(w, text, code) }
	}
	for _, c := range []struct {
		path     string
		handler  http.HandlerFunc
		want     string
		requests int32
	}{
		{tablePath, write([]byte("<html>")), "does not describe a VeLoPIR table", 1},
		{tablePath, write([]byte(`{"format":2}`)), "format version 2", 1},
		{tablePath, write(must(json.Marshal(greedy))), "the client's limit", 1},
		{tablePath, write(make([]byte, maxTableBytes+1)), "longer than", 1},
		{queryPath, write(make([]byte, f.sizes.Reply+1)), "longer than", 1},
		{queryPath, write(otherReply.Body.Bytes()[:500]), "truncated", 1},
		{queryPath, write(otherReply.Body.Bytes()), "answers another query", 1},
		{queryPath, status(500, "one\ntwo"+strings.Repeat(" ", 1000)+"three"), "500 Internal Server Error: one two", 1},
		{queryPath, status(statusUnknownKey, ""), "428", 1},
		{queryPath, status(statusWrongTable, ""), "409", maxRecoveries + 1},
	} {
		var requests atomic.Int32
		expectError(t, must(NewClient(mock(t, func(w http.ResponseWriter, r *http.Request) {
			if r.URL.Path != c.path {
				f.routes().ServeHTTP(w, r)
				return
			}
			requests.Add(1)
			c.handler(w, r)
		}), ClientOptions{Retries: 3})), c.want)
		if requests.Load() != c.requests {
			t.Errorf("%s: %d requests, want %d", c.want, requests.Load(), c.requests)
		}
	}
}

func TestRetryAfterIsHonouredABoundedNumberOfTimes(t *testing.T) {
	for _, c := range []struct {
		header string
		waits  int
		least  time.Duration
	}{
		{"7", 3, 7 * time.Second},
		{"", 3, time.Second},
		{"-4", 3, time.Second},
		{"Mon, 02 Jan 2006 15:04:05 GMT", 3, 0},
		{time.Now().Add(24 * time.Hour).UTC().Format(http.TimeFormat), 0, 0},
		{"99999999999999999999999", 0, 0},
	} {
		client := must(NewClient(mock(t, func(w http.ResponseWriter, _ *http.Request) {
			w.Header().Set("Retry-After", c.header)
			w.WriteHeader(statusBusy)
		}), ClientOptions{Retries: 3}))
		var waits []time.Duration
		client.link.sleep = func(_ context.Context, wait time.Duration) error {
			waits = append(waits, wait)
			return nil
		}
		expectError(t, client, "503")
		if len(waits) != c.waits || c.waits > 0 && (slices.Min(waits) < c.least || slices.Max(waits) > 2*c.least) {
			t.Errorf("Retry-After %q: waited %v", c.header, waits)
		}
	}
}

func TestRedirectsStayOnTheServer(t *testing.T) {
	f := newFixture(t, names("5"), velopir.Config{}, DefaultLimits())
	elsewhere := mock(t, func(http.ResponseWriter, *http.Request) { t.Error("the client went to another server") })
	url := mock(t, func(w http.ResponseWriter, r *http.Request) {
		switch prefix, path, _ := strings.Cut(r.URL.Path[1:], "/"); prefix {
		case "moved":
			http.Redirect(w, r, "/"+path, http.StatusTemporaryRedirect)
		case "away":
			http.Redirect(w, r, elsewhere+"/"+path, http.StatusTemporaryRedirect)
		case "loop":
			http.Redirect(w, r, r.URL.Path, http.StatusTemporaryRedirect)
		default:
			f.routes().ServeHTTP(w, r)
		}
	})
	expectValues(t, must(NewClient(url+"/moved/", ClientOptions{})), velopir.ID("north"), "5")
	expectError(t, must(NewClient(url+"/away", ClientOptions{})), "another host")
	expectError(t, must(NewClient(url+"/loop", ClientOptions{})), "too often")
}

func TestOnlyHTTPURLsAreTaken(t *testing.T) {
	for _, url := range []string{"", "127.0.0.1:8470", "localhost:8470", "ftp://localhost", "http://", "http://localhost/?a=b"} {
		if _, err := NewClient(url, ClientOptions{}); err == nil {
			t.Errorf("%q was accepted", url)
		}
	}
}
