package datasets

import (
	"context"
	"crypto/sha256"
	"errors"
	"fmt"
	"net/http"
	"net/http/httptest"
	"os"
	"path/filepath"
	"reflect"
	"strings"
	"sync/atomic"
	"testing"
	"time"

	"example.org/velopir/velopir"
)

const towns = "Town, Lat, Lon, Count\nAsh,1.5,-2.25,\"7\"\nElm,3,4,8\n"

// isolate gives a test an empty cache, and no data folder.
func isolate(t *testing.T, offline string) {
	t.Helper()
	home := t.TempDir()
	for _, name := range []string{"XDG_CACHE_HOME", "HOME", "LocalAppData"} {
		t.Setenv(name, home)
	}
	t.Setenv("VELOPIR_DATA", "")
	t.Setenv("VELOPIR_OFFLINE", offline)
}

// serve returns an entry whose file is on a loopback server, and that server's count of requests.
func serve(t *testing.T, handler http.HandlerFunc) (entry, *atomic.Int32) {
	t.Helper()
	isolate(t, "")
	var requests atomic.Int32
	server := httptest.NewServer(http.HandlerFunc(func(w http.ResponseWriter, r *http.Request) { requests.Add(1); handler(w, r) }))
	t.Cleanup(server.Close)
	return entry{
		Info:    Info{Name: "towns", Mode: velopir.CoV, URL: server.URL + "/towns.csv", SHA256: fmt.Sprintf("%x", sha256.Sum256([]byte(towns))), Rows: 2, LocationBits: 16, ValueBits: 4},
		Columns: map[string]string{"name": "Town", "lat": "Lat", "lon": "Lon", "value": "Count"}, Encoding: velopir.Unsigned,
	}, &requests
}

func send(text string) http.HandlerFunc {
	return func(w http.ResponseWriter, _ *http.Request) { fmt.Fprint(w, text) }
}

func folderWith(t *testing.T, text string) string {
	t.Helper()
	dir := t.TempDir()
	if err := os.WriteFile(filepath.Join(dir, "towns.csv"), []byte(text), 0o600); err != nil {
		t.Fatal(err)
	}
	return dir
}

func TestLookupOrder(t *testing.T) {
	e, requests := serve(t, send(towns))
	check := func(loader Loader, wantDir string) {
		t.Helper()
		d, err := loader.load(t.Context(), e)
		if err != nil {
			t.Fatal(err)
		}
		want := velopir.Row{Name: "Ash", Point: velopir.Point{Lat: 1.5, Lon: -2.25}, Value: "7"}
		if d.StandIn != nil || filepath.Dir(d.Path) != wantDir || d.Table.Rows[0] != want || requests.Load() != 1 {
			t.Errorf("got %+v after %d requests, want the file in %s after one", d, requests.Load(), wantDir)
		}
	}
	check(Loader{}, cacheDir())
	check(Loader{Dir: t.TempDir()}, cacheDir())
	check(Loader{Offline: true}, cacheDir())
	inEnvironment, inFlag := folderWith(t, towns), folderWith(t, towns)
	t.Setenv("VELOPIR_DATA", inEnvironment)
	check(Loader{}, inEnvironment)
	check(Loader{Dir: inFlag}, inFlag)
}

func TestWrongChecksumIsAnError(t *testing.T) {
	altered := strings.Replace(towns, "8", "9", 1)
	e, _ := serve(t, send(altered))
	for _, loader := range []Loader{{}, {Dir: folderWith(t, altered)}} {
		if _, err := loader.load(t.Context(), e); err == nil || !strings.Contains(err.Error(), "wrong checksum") {
			t.Errorf("%+v: got %v", loader, err)
		}
	}
	if cached, _ := os.ReadDir(cacheDir()); len(cached) > 0 {
		t.Errorf("the cache holds %v", cached)
	}
}

func TestStandInWhenTheFileCannotBeHad(t *testing.T) {
	defer func(was time.Duration) { downloadTimeout = was }(downloadTimeout)
	downloadTimeout = 500 * time.Millisecond
	for _, c := range []struct {
		name, environment, reason string
		offline                   bool
		handler                   http.HandlerFunc
		requests                  int32 // for two loads
	}{
		{"flag", "", "downloads are off", true, send(towns), 0},
		{"environment", "1", "downloads are off", false, send(towns), 0},
		{"not found", "0", "404", false, http.NotFound, 2},
		{"always busy", "", "429 Too Many Requests, 4 times", false, busy("0"), 4},
		{"busy for long", "", "a wait of 60", false, busy("3600"), 1},
		{"busy until a date", "", "asks for a wait", false, busy(time.Now().Add(time.Hour).UTC().Format(http.TimeFormat)), 1},
		{"stalled", "", "deadline", false, func(_ http.ResponseWriter, r *http.Request) { <-r.Context().Done() }, 1},
		{"broken off", "", "broke off", false, func(w http.ResponseWriter, _ *http.Request) { w.Header().Set("Content-Length", "99") }, 1},
	} {
		t.Run(c.name, func(t *testing.T) {
			e, requests := serve(t, c.handler)
			t.Setenv("VELOPIR_OFFLINE", c.environment)
			loader := Loader{Offline: c.offline}
			for range 2 {
				if d, err := loader.load(t.Context(), e); err != nil || !strings.Contains(fmt.Sprint(d.StandIn), c.reason) || len(d.Table.Rows) != e.Rows {
					t.Fatalf("got %+v, %v", d, err)
				}
			}
			if requests.Load() != c.requests {
				t.Errorf("%d requests, want %d", requests.Load(), c.requests)
			}
		})
	}
}

func busy(retryAfter string) http.HandlerFunc {
	return func(w http.ResponseWriter, _ *http.Request) {
		w.Header().Set("Retry-After", retryAfter)
		w.WriteHeader(http.StatusTooManyRequests)
	}
}

func TestABusyServerIsAskedAgainWhenItSays(t *testing.T) {
	defer func(was time.Duration) { firstWait = was }(firstWait)
	firstWait = time.Millisecond
	var served atomic.Int32
	replies := []http.HandlerFunc{busy(""), busy("1"), send(towns)}
	e, _ := serve(t, func(w http.ResponseWriter, r *http.Request) { replies[served.Add(1)-1](w, r) })
	start := time.Now()
	d, err := new(Loader).load(t.Context(), e)
	if err != nil || d.StandIn != nil || time.Since(start) < time.Second {
		t.Errorf("after %v: got %+v, %v", time.Since(start), d, err)
	}
}

func TestCancelIsNoReasonForAStandIn(t *testing.T) {
	ctx, cancel := context.WithCancel(t.Context())
	e, _ := serve(t, func(_ http.ResponseWriter, r *http.Request) { cancel(); <-r.Context().Done() })
	if _, err := new(Loader).load(ctx, e); !errors.Is(err, context.Canceled) {
		t.Errorf("got %v", err)
	}
}

func TestStandInsHaveTheRealShape(t *testing.T) {
	isolate(t, "1")
	for _, info := range List() {
		d, err := new(Loader).Load(t.Context(), info.Name, info.Mode)
		if err != nil || d.StandIn == nil {
			t.Fatalf("%s: got %+v, %v", info.Name, d, err)
		}
		checkShape(t, d)
		if again, _ := new(Loader).Load(t.Context(), info.Name, info.Mode); !reflect.DeepEqual(again.Table, d.Table) {
			t.Errorf("%s: the stand-in changes from one load to the next", info.Name)
		}
	}
	if _, err := new(Loader).Load(t.Context(), "gdacs", velopir.IdM); err == nil || !strings.Contains(err.Error(), "gdacs/cov") {
		t.Errorf("an unknown mode gives %v", err)
	}
}

func checkShape(t *testing.T, d *Dataset) {
	t.Helper()
	server, err := velopir.NewServer(d.Table, velopir.Config{Engine: velopir.Gates})
	if err != nil {
		t.Fatalf("%s: %v", d.Name, err)
	}
	if p := server.Public(); p.Mode != d.Mode || p.Rows != d.Rows || p.LocationBits != d.LocationBits || p.ValueBits != d.ValueBits {
		t.Errorf("%+v has the shape %+v", d.Info, p)
	}
}
