package remote

import (
	"bytes"
	"errors"
	"fmt"
	"io"
	"net/http"
	"slices"
	"strings"
	"sync"
	"sync/atomic"
	"testing"

	"example.org/velopir/velopir"
)

// spy records what a server can see of each request.
type spy struct {
	mutex  sync.Mutex
	seen   []string
	bodies [][]byte
}

func (s *spy) on(t *testing.T, f *fixture) *Client {
	t.Helper()
	return quietClient(mock(t, func(w http.ResponseWriter, r *http.Request) {
		body := must(io.ReadAll(r.Body))
		s.mutex.Lock()
		s.seen, s.bodies = append(s.seen, fmt.Sprint(r.Method, r.URL, r.Header, len(body))), append(s.bodies, body)
		s.mutex.Unlock()
		r.Body = io.NopCloser(bytes.NewReader(body))
		f.ServeHTTP(w, r)
	}), ClientOptions{})
}

func TestTheServerSeesTheSameWhateverTheOutcome(t *testing.T) {
	repeated := names("5")
	repeated.Rows = append(repeated.Rows, velopir.Row{ID: "south", Value: "1"})
	narrow := velopir.Table{Mode: velopir.IntV, LocationBits: 4, Rows: []velopir.Row{{Box: velopir.Box{North: 1, East: 1}, Value: "a"}}}
	ids := map[velopir.Target]string{velopir.ID("north"): "[5]", velopir.ID("nowhere at all"): "[] <nil>", velopir.ID("south"): "overlap", velopir.At(1, 2): "by identifier"}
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
		secret := must(client.table.party.SecretKey().MarshalBinary())[100:600]
		if slices.ContainsFunc(s.bodies, func(body []byte) bool { return bytes.Contains(body, secret) }) {
			t.Errorf("%s: the secret key was sent", c.engine)
		}
	}
}

var errSeen = errors.New("the test has seen enough")

// nameSentTo returns the name of the key that a client with the given secret sends to
// a new server.
func nameSentTo(t *testing.T, f *fixture, secret *velopir.SecretKey) (first, second string) {
	t.Helper()
	sent := make(chan string, 2)
	url := mock(t, func(w http.ResponseWriter, r *http.Request) {
		if r.Method == http.MethodGet {
			f.ServeHTTP(w, r)
			return
		}
		sent <- r.Header.Get(keyHeader)
		http.Error(w, errSeen.Error(), http.StatusGone)
	})
	for _, spelling := range []string{url, url + "/"} {
		expectError(t, quietClient(spelling, ClientOptions{SecretKey: func(velopir.Public) (*velopir.SecretKey, error) { return secret, nil }}), errSeen.Error())
	}
	return <-sent, <-sent
}

func TestOneKeyHasAnotherNameOnEachServer(t *testing.T) {
	f := newFixture(t, names("5"), velopir.Config{Engine: velopir.Gates}, DefaultLimits())
	secret := must(velopir.NewClient(f.table().public)).SecretKey()
	here, hereAgain := nameSentTo(t, f, secret)
	there, _ := nameSentTo(t, f, secret)
	if here == "" || here != hereAgain || here == there {
		t.Errorf("one server got %q and %q, and another %q", here, hereAgain, there)
	}
}

func TestPinsAreCheckedBeforeAnyKeyIsMadeOrSent(t *testing.T) {
	f := newFixture(t, names("5"), velopir.Config{Engine: velopir.Gates, Params: velopir.Paper}, DefaultLimits())
	url := mock(t, func(w http.ResponseWriter, r *http.Request) {
		if r.Method != http.MethodGet {
			t.Errorf("the client went on to %s", r.URL)
		}
		f.ServeHTTP(w, r)
	})
	for _, pins := range []ClientOptions{{Engine: velopir.Direct}, {Params: velopir.Modern}, {Engine: velopir.Gates, Params: velopir.Modern}} {
		pins.SecretKey = func(velopir.Public) (*velopir.SecretKey, error) { return nil, errSeen }
		if _, err := quietClient(url, pins).Lookup(t.Context(), velopir.ID("north")); !errors.Is(err, ErrNotAccepted) {
			t.Errorf("pinned to %q and %q, got %v", pins.Engine, pins.Params, err)
		}
	}
	direct := startNames(t, velopir.Direct, DefaultLimits())
	expectValues(t, quietClient(direct.url, ClientOptions{Engine: velopir.Direct, Params: velopir.Modern}), velopir.ID("north"), "5")
}

func TestAServerCannotChangeItsEngineOrParametersWithinALookup(t *testing.T) {
	for _, c := range []struct {
		first, then velopir.Config
		warning     string
	}{
		{velopir.Config{Engine: velopir.Gates}, velopir.Config{}, "lasting identity"},
		{velopir.Config{}, velopir.Config{Engine: velopir.Gates}, ""},
		{velopir.Config{}, velopir.Config{Params: velopir.Paper}, ""},
		{velopir.Config{Params: velopir.Paper}, velopir.Config{}, "weaker"},
	} {
		f := newFixture(t, names("5"), c.first, DefaultLimits())
		var posts atomic.Int32
		url := mock(t, func(w http.ResponseWriter, r *http.Request) {
			if r.Method != http.MethodGet {
				posts.Add(1)
				_ = f.Reload(namesTable("5", c.then))
			}
			f.ServeHTTP(w, r)
		})
		warned := ""
		_, err := quietClient(url, ClientOptions{Warn: func(message string) { warned += message }}).Lookup(t.Context(), velopir.ID("north"))
		if !errors.Is(err, ErrNotAccepted) || posts.Load() != 1 || !strings.Contains(warned, c.warning) || (warned == "") != (c.warning == "") {
			t.Errorf("%+v: got %v after %d queries, with the warning %q", c, err, posts.Load(), warned)
		}
	}
}

func TestALookupRefusesAChangeThatAnotherHasMetFirst(t *testing.T) {
	f := startNames(t, velopir.Direct, DefaultLimits())
	client := f.client()
	met := must(client.currentTable(t.Context(), nil))
	if err := f.Reload(namesTable("5", velopir.Config{Params: velopir.Paper})); err != nil {
		t.Fatal(err)
	}
	expectError(t, client, "within one lookup")
	expectValues(t, client, velopir.ID("north"), "5")
	if _, err := client.currentTable(t.Context(), met); !errors.Is(err, ErrNotAccepted) {
		t.Errorf("a lookup that began on the old table got %v", err)
	}
}

func TestAPasswordInTheURLIsNeverShown(t *testing.T) {
	url := mock(t, http.NotFound)
	client := quietClient(strings.Replace(url, "//", "//user:sesame@", 1), ClientOptions{})
	expectError(t, client, url+tablePath)
	if client.URL() != url {
		t.Errorf("the URL is shown as %s", client.URL())
	}
}
