package remote

import (
	"bytes"
	"io"
	"log"
	"net/http"
	"net/http/httptest"
	"os"
	"slices"
	"strings"
	"testing"

	"github.com/prometheus/client_golang/prometheus/promhttp"

	"example.org/velopir/internal/fhe/wire"
	"example.org/velopir/velopir"
)

func TestBothEnginesAnswerAndLogNothing(t *testing.T) {
	for _, engine := range []velopir.Engine{velopir.Direct, velopir.Gates} {
		f := startNames(t, engine, DefaultLimits())
		c := f.client()
		first := expectValues(t, c, velopir.ID("North"), "5")
		second := expectValues(t, c, velopir.ID("south"), "0")
		expectValues(t, c, velopir.ID("east"))
		if want := f.table().sizes.EvaluationKey + f.table().sizes.PublicKey; first.KeyBytes != want || second.KeyBytes != 0 {
			t.Errorf("%s: sent %d and then %d bytes of keys, want %d and 0", engine, first.KeyBytes, second.KeyBytes, want)
		}
		f.stop()
		if f.logs.String() != "" || f.keys.count() > 0 {
			t.Errorf("%s: the server logged %q and kept %d keys", engine, f.logs.String(), f.keys.count())
		}
	}
}

func changed(data []byte, change func(*wire.Message)) io.Reader {
	var m wire.Message
	if err := m.Decode(data, wire.Query); err != nil {
		panic(err)
	}
	change(&m)
	return bytes.NewReader(must(m.Encode()))
}

func TestBadRequestsAreRefusedWithTheirCause(t *testing.T) {
	direct, gates := startNames(t, velopir.Direct, DefaultLimits()), startNames(t, velopir.Gates, DefaultLimits())
	query, stale := direct.query(), newFixture(t, names("6"), velopir.Config{}, DefaultLimits()).query()
	corrupt := slices.Clone(query)
	corrupt[200]++
	post := func(body io.Reader) response { return direct.send(http.MethodPost, queryPath, nil, body) }
	named := func() http.Header { return http.Header{keyHeader: {strings.Repeat("ab", 32)}} }
	for _, c := range []struct {
		got    response
		status int
		want   string
	}{
		{post(nil), 400, "truncated"},
		{post(bytes.NewReader(query[:1000])), 400, "truncated"},
		{post(bytes.NewReader(corrupt)), 400, "corrupt"},
		{post(strings.NewReader("lat=1&lon=2")), 400, "not in VeLoPIR's format"},
		{post(strings.NewReader("VLPR\x09\x00")), 400, "format version 9"},
		{post(changed(query, func(m *wire.Message) { m.Params = "paper" })), 400, "paper parameters"},
		{post(changed(query, func(m *wire.Message) { m.Parts[0].Bodies = nil })), 400, "this table needs"},
		{post(bytes.NewReader(stale)), 409, "another table"},
		{direct.send(http.MethodPost, queryPath, http.Header{tableHeader: {"old"}}, nil), 409, "another table"},
		{post(bytes.NewReader(append(slices.Clone(query), 0))), 413, "longer than"},
		{post(io.MultiReader(bytes.NewReader(query), strings.NewReader("of unannounced length"))), 413, "longer than"},
		{direct.send(http.MethodGet, tablePath+"?format=new", nil, nil), 400, "whole number"},
		{direct.send(http.MethodGet, "/elsewhere"+tablePath, nil, nil), 404, ""},
		{direct.send(http.MethodGet, queryPath, nil, nil), 405, ""},
		{direct.send(http.MethodPut, keysPath, named(), nil), 404, ""},
		{direct.send(http.MethodGet, healthPath, http.Header{"Padding": {strings.Repeat("x", 2*maxHeaderBytes)}}, nil), 431, ""},
		{gates.send(http.MethodPost, queryPath, nil, nil), 400, keyHeader},
		{gates.send(http.MethodPost, queryPath, named(), nil), 428, keysPath},
		{gates.send(http.MethodPut, keysPath, named(), bytes.NewReader(query)), 400, "another kind of message"},
		{direct.send(http.MethodGet, healthPath, nil, nil), 200, "ok"},
		{post(bytes.NewReader(query)), 200, "VLPR"},
	} {
		if c.got.status != c.status || !strings.Contains(c.got.body, c.want) {
			t.Errorf("got %d %.100q, want %d with %q", c.got.status, c.got.body, c.status, c.want)
		}
	}
	direct.stop()
	if direct.logs.String() != "" {
		t.Errorf("the server logged %q", direct.logs.String())
	}
}

func TestLogsLeaveOutAddresses(t *testing.T) {
	f := newFixture(t, names("5"), velopir.Config{}, DefaultLimits())
	log.New(withoutAddresses{f.log}, "", 0).Print("http: TLS handshake error from 192.0.2.7:50123: read tcp [2001:db8::1]:443->[fe80::2]:50123: reset")
	if want := "http: TLS handshake error from (address): read tcp (address)->(address): reset"; !strings.Contains(f.logs.String(), want) {
		t.Errorf("got %q, want %q", f.logs.String(), want)
	}
}

func (f *fixture) expectStatus(t *testing.T, path string, header http.Header, want int) response {
	t.Helper()
	got := f.send(http.MethodGet, path, header, nil)
	if got.status != want {
		t.Errorf("%s with %v: got %d %.100q, want %d", path, header, got.status, got.body, want)
	}
	return got
}

func TestATokenGuardsAllButHealthAndReadiness(t *testing.T) {
	f := fixtureOf(must(namesTable("5", velopir.Config{})()), HandlerOptions{Token: "sesame"}).start(t)
	f.expectStatus(t, healthPath, nil, 200)
	f.expectStatus(t, readyPath, nil, 200)
	f.expectStatus(t, tablePath, http.Header{"Authorization": {"bearer sesame"}}, 200)
	for _, wrong := range []string{"", "Bearer", "Bearer sesam", "Bearer sesame2", "Basic sesame", "sesame"} {
		for _, route := range [][2]string{{http.MethodGet, tablePath}, {http.MethodPost, queryPath}, {http.MethodPut, keysPath}} {
			if got := f.send(route[0], route[1], http.Header{"Authorization": {wrong}}, nil); got.status != 401 || got.header.Get("WWW-Authenticate") != "Bearer" {
				t.Errorf("%s with %q: got %+v", route, wrong, got)
			}
		}
	}
	expectValues(t, quietClient(f.url, ClientOptions{Token: "sesame"}), velopir.ID("north"), "5")
}

func TestTheETagFollowsTheTable(t *testing.T) {
	f := startNames(t, velopir.Direct, DefaultLimits())
	tag := f.expectStatus(t, tablePath, nil, 200).header.Get("ETag")
	for held, want := range map[string]int{tag: 304, `"other", W/` + tag: 304, "*": 304, `"other"`: 200} {
		f.expectStatus(t, tablePath, http.Header{"If-None-Match": {held}}, want)
	}
	if err := f.Reload(namesTable("6", velopir.Config{})); err != nil {
		t.Fatal(err)
	}
	f.expectStatus(t, tablePath, http.Header{"If-None-Match": {tag}}, 200)
}

func (f *fixture) expectMetrics(t *testing.T, lines ...string) string {
	t.Helper()
	page := httptest.NewRecorder()
	promhttp.HandlerFor(f.registry, promhttp.HandlerOpts{}).ServeHTTP(page, httptest.NewRequest(http.MethodGet, "/", nil))
	for _, line := range lines {
		if !strings.Contains(page.Body.String(), "\n"+line+"\n") {
			t.Errorf("the metrics lack %s:\n%s", line, page.Body)
		}
	}
	return page.Body.String()
}

func TestMetricsCountRequestsAndRepeatNothingOfThem(t *testing.T) {
	f := startNames(t, velopir.Direct, DefaultLimits())
	expectValues(t, f.client(), velopir.ID("north"), "5")
	f.send(http.MethodPost, queryPath, nil, strings.NewReader("north"))
	f.send(http.MethodGet, "/v1/north", nil, nil)
	f.expectMetrics(t, "velopir_ready 1")
	f.stop()
	page := f.expectMetrics(t,
		`velopir_requests_total{code="200",route="query"} 1`, `velopir_requests_total{code="400",route="query"} 1`,
		`velopir_requests_total{code="200",route="table"} 1`, "velopir_evaluation_seconds_count 1", "velopir_wait_seconds_count 1",
		"velopir_queries_held 0", "velopir_queries_limit 66", "velopir_table_rows 2", "velopir_ready 0")
	if strings.Contains(page, "north") || strings.Contains(page, "127.0.0.1") {
		t.Errorf("the metrics tell of a request:\n%s", page)
	}
	manual := string(must(os.ReadFile("../../docs/http.md")))
	for _, family := range must(f.registry.Gather()) {
		if !strings.Contains(manual, "`"+family.GetName()) {
			t.Errorf("docs/http.md leaves out %s", family.GetName())
		}
	}
}
