package remote

import (
	"errors"
	"net/http"
	"strconv"
	"strings"
	"sync"
	"sync/atomic"
	"testing"
	"time"

	"example.org/velopir/velopir"
)

func TestReloadsFailNoQuery(t *testing.T) {
	f := startNames(t, velopir.Direct, DefaultLimits())
	var newest, answered atomic.Int64
	newest.Store(5)
	const last = 15
	var all sync.WaitGroup
	for range 4 {
		all.Go(func() {
			client := f.client()
			for before := int64(0); before < last && !t.Failed(); answered.Add(1) {
				before = newest.Load()
				result, err := client.Lookup(t.Context(), velopir.ID("north"))
				if got, _ := strconv.ParseInt(strings.Join(result.Answer.Values, ""), 10, 64); err != nil || got < before {
					t.Errorf("got %q, %v once table %d was loaded", result.Answer.Values, err, before)
				}
			}
		})
	}
	for value := newest.Load() + 1; value <= last; value++ {
		soFar := answered.Load()
		await(t, "more lookups are answered", func() bool { return answered.Load() >= soFar+8 || t.Failed() })
		if err := f.Reload(namesTable(strconv.FormatInt(value, 10), velopir.Config{})); err != nil {
			t.Error(err)
		}
		newest.Store(value)
	}
	all.Wait()
	f.expectMetrics(t, `velopir_reloads_total{result="ok"} 10`)
}

func TestAFailedReloadLeavesTheOldTable(t *testing.T) {
	f := startNames(t, velopir.Direct, DefaultLimits())
	broken := errors.New("line 3 is broken")
	err := f.Reload(func() (Table, error) {
		expectValues(t, f.client(), velopir.ID("north"), "5")
		return Table{}, broken
	})
	if empty := f.Reload(func() (Table, error) { return Table{}, nil }); !errors.Is(err, broken) || empty == nil {
		t.Errorf("the reloads gave %v and %v", err, empty)
	}
	expectValues(t, f.client(), velopir.ID("north"), "5")
	f.expectMetrics(t, `velopir_reloads_total{result="failed"} 2`, `velopir_reloads_total{result="ok"} 0`)
	if logs := f.logs.String(); !strings.Contains(logs, "level=ERROR") || !strings.Contains(logs, broken.Error()) {
		t.Errorf("the server logged %q", logs)
	}
}

func TestKeysOutliveAReloadOnlyOfTheSameTable(t *testing.T) {
	f := startNames(t, velopir.Gates, DefaultLimits())
	secret := must(velopir.NewClient(f.table().public)).SecretKey()
	client := quietClient(f.url, ClientOptions{SecretKey: func(velopir.Public) (*velopir.SecretKey, error) { return secret, nil }})
	expectValues(t, client, velopir.ID("north"), "5")
	for _, value := range []string{"5", "6"} {
		if err := f.Reload(namesTable(value, velopir.Config{Engine: velopir.Gates})); err != nil {
			t.Fatal(err)
		}
		if sent := expectValues(t, client, velopir.ID("north"), value).KeyBytes; (sent > 0) != (value == "6") {
			t.Errorf("table %s: the client sent %d bytes of keys", value, sent)
		}
	}
}

func TestAServerIsHealthyBeforeItIsReady(t *testing.T) {
	f := fixtureOf(Table{}, HandlerOptions{})
	f.patience = 300 * time.Millisecond
	f.start(t)
	f.expectStatus(t, healthPath, nil, http.StatusOK)
	f.expectStatus(t, readyPath, nil, http.StatusServiceUnavailable)
	expectError(t, f.client(), "loading its table")
	if err := f.Reload(namesTable("5", velopir.Config{})); err != nil {
		t.Fatal(err)
	}
	f.expectStatus(t, readyPath, nil, http.StatusOK)
	expectValues(t, f.client(), velopir.ID("north"), "5")
	if err := f.Close(); err != nil {
		t.Fatal(err)
	}
	f.expectStatus(t, healthPath, nil, http.StatusOK)
	f.expectStatus(t, readyPath, nil, http.StatusServiceUnavailable)
	expectError(t, f.client(), "shutting down")
}

func TestTheTableForOldClientsIsBuiltOnceAndOnlyWhenOneComes(t *testing.T) {
	var builds atomic.Int32
	f := fixtureOf(Table{
		Server: must(velopir.NewServer(names("5"), velopir.Config{Engine: velopir.Tiles})),
		Legacy: func() (*velopir.Server, error) {
			builds.Add(1)
			return velopir.NewServer(names("5"), velopir.Config{})
		},
	}, HandlerOptions{}).start(t)
	if engine := expectValues(t, f.client(), velopir.ID("north"), "5").Public.Engine; engine != velopir.Tiles || builds.Load() != 0 {
		t.Errorf("a new client got %s, after %d builds", engine, builds.Load())
	}
	withoutFormat := mock(t, func(w http.ResponseWriter, r *http.Request) {
		r.URL.RawQuery = ""
		f.ServeHTTP(w, r)
	})
	for range 2 {
		public := expectValues(t, quietClient(withoutFormat, ClientOptions{}), velopir.ID("north"), "5").Public
		if public.Format != firstFormat || builds.Load() != 1 {
			t.Errorf("an old client got format %d, after %d builds", public.Format, builds.Load())
		}
	}
	if err := f.Reload(namesTable("6", velopir.Config{Engine: velopir.Tiles})); err != nil {
		t.Fatal(err)
	}
	expectError(t, quietClient(withoutFormat, ClientOptions{}), "upgrade velopir")
}
