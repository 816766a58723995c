package main

import (
	"encoding/json"
	"net/http"
	"net/http/httptest"
	"net/http/httputil"
	"net/url"
	"slices"
	"strings"
	"sync/atomic"
	"testing"
)

const eachHeader = "line,question,found,value,distance_metres,error\n"

// inFront starts a proxy that asks for the server of each request, which the function may change.
func inFront(t *testing.T, server func(*http.Request) string) string {
	t.Helper()
	proxy := httptest.NewServer(&httputil.ReverseProxy{Rewrite: func(r *httputil.ProxyRequest) {
		r.SetURL(&url.URL{Scheme: "http", Host: strings.TrimPrefix(server(r.Out), "http://")})
	}})
	t.Cleanup(proxy.Close)
	return proxy.URL
}

func TestEachAnswersEveryLineInOrder(t *testing.T) {
	server, _ := serve(t, "", "--overlap all")
	var tables atomic.Int32
	proxy := inFront(t, func(r *http.Request) string {
		if r.Method == http.MethodGet {
			tables.Add(1)
		}
		return server
	})
	lines := writeFile(t, "lines.txt", "\ufeff-17,-179\r\n0,0\r\n\r\n41.903 12.453")
	want := eachHeader + "1,\"'-17,-179\",true,Pacific/Fiji,,\n2,\"0,0\",false,,,\n4,41.903 12.453,true,Europe/Rome,,\n4,41.903 12.453,true,Europe/Vatican,,\n"
	invoke(t, "lookup --overlap all --each", lines).expect(t, 0, want, "2 of 3 lines matched")
	invoke(t, "query --server "+proxy+" --each", lines).expect(t, 0, want, "2 of 3 lines matched")
	if tables.Load() != 1 {
		t.Errorf("the table was fetched %d times", tables.Load())
	}
	(&invocation{stdin: "0,0\n"}).run(t.Context(), "lookup --each -").expect(t, exitNoMatch, eachHeader+"1,\"0,0\",false,,,\n")
}

func TestEachGoesOnPastALineWithNoAnswer(t *testing.T) {
	server, _ := serve(t, "", "--overlap error")
	for _, command := range []string{"lookup --overlap error", "query --server " + server} {
		i := (&invocation{stdin: "lat,lon\n41.903,12.453\n-17,-179\n"}).run(t.Context(), command+" --json --each -")
		i.expect(t, exitError, i.out.String(), "2 lines could not be answered, first line 1")
		var got []outcome
		for line := range strings.Lines(i.out.String()) {
			got = append(got, outcome{})
			if err := json.Unmarshal([]byte(line), &got[len(got)-1]); err != nil {
				t.Fatal(err)
			}
		}
		if len(got) != 3 || !strings.Contains(got[0].Error, "position") || !strings.Contains(got[1].Error, "overlap") ||
			got[2].Line != 3 || got[2].Question != "-17,-179" || !slices.Equal(got[2].Values, []string{"Pacific/Fiji"}) {
			t.Errorf("%s printed:\n%s", command, &i.out)
		}
	}
}

func TestEachPrintsNoFormula(t *testing.T) {
	table := "id,value\na,=1+1\nb,-5.5\nc,-2+3\n@d,+x\n"
	invokeOn(t, table, "--key id --each "+writeFile(t, "ids", "a\nb\nc\n@d\n =e\n")).
		expect(t, 0, eachHeader+"1,a,true,'=1+1,,\n2,b,true,-5.5,,\n3,c,true,'-2+3,,\n4,'@d,true,'+x,,\n5,' =e,false,,,\n")
}

func TestNearestPointsComeWithTheirDistances(t *testing.T) {
	server, _ := serve(t, "lat,lon,value\n0,0,here\n0,1,there\n", "--data - --nearest 2")
	invoke(t, "query --at 0,0 --server", server).expect(t, 0, "here\nthere\n", "2 points, at any distance", "0 m, 111.2 km")
	i := (&invocation{stdin: "0 0\n"}).run(t.Context(), "query --each - --server", server)
	if want := eachHeader + "1,0 0,true,here,0.00,\n1,0 0,true,there,11119"; !strings.HasPrefix(i.out.String(), want) {
		t.Errorf("got %q, want it to start with %q", &i.out, want)
	}
}

func TestEachNamesWhatIsWrongWithItsFile(t *testing.T) {
	for _, c := range []struct{ flags, lines, want string }{
		{"--each - --at 1,2", "", "without --at"},
		{"--each - --data -", "", "only one of"},
		{"--each absent.txt", "", "absent.txt"},
		{"--each -", " \n", "no line"},
		{"--each -", "a\nK\xf6ln\n", "line 2 is not UTF-8"},
		{"--each -", "a\rb\r", "carriage return"},
		{"--each -", "a\n" + strings.Repeat("b", 1<<17), "line 2 is longer"},
	} {
		(&invocation{stdin: c.lines}).run(t.Context(), "lookup "+c.flags).expect(t, exitError, "", c.want)
	}
}
