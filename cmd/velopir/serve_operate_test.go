package main

import (
	"context"
	"encoding/json"
	"io"
	"net/http"
	"os"
	"regexp"
	"runtime"
	"strings"
	"sync/atomic"
	"syscall"
	"testing"
	"time"

	"example.org/velopir/velopir"
)

// watchServer starts a server whose standard error can be read while it runs.
func watchServer(t *testing.T, flags string, more ...string) (url string, said *output) {
	t.Helper()
	ctx, cancel := context.WithCancel(context.Background())
	i, done := &invocation{}, make(chan struct{})
	go func() {
		defer close(done)
		i.run(ctx, "serve --listen 127.0.0.1:0 "+flags, more...)
	}()
	t.Cleanup(func() {
		cancel()
		<-done
	})
	return awaitText(t, &i.err, listening.String())[1], &i.err
}

func awaitText(t *testing.T, said *output, pattern string) []string {
	t.Helper()
	for deadline := time.Now().Add(time.Minute); time.Now().Before(deadline); time.Sleep(5 * time.Millisecond) {
		if match := regexp.MustCompile(pattern).FindStringSubmatch(said.String()); match != nil {
			return match
		}
	}
	t.Fatalf("the server never said %q, but:\n%s", pattern, said)
	return nil
}

func get(t *testing.T, url string) (status int, body string) {
	t.Helper()
	response, err := http.Get(url)
	if err != nil {
		t.Fatal(err)
	}
	defer func() { _ = response.Body.Close() }()
	data, err := io.ReadAll(response.Body)
	if err != nil {
		t.Fatal(err)
	}
	return response.StatusCode, string(data)
}

func TestSIGHUPReloadsAGoodFileAndLogsABadOne(t *testing.T) {
	if runtime.GOOS == "windows" {
		t.Skip("Windows has no SIGHUP")
	}
	path := writeFile(t, "names.csv", "id,value\nnorth,old\n")
	url, said := watchServer(t, "--log-format json --metrics-listen 127.0.0.1:0 --data", path)
	self, err := os.FindProcess(os.Getpid())
	if err != nil {
		t.Fatal(err)
	}
	for _, c := range []struct{ file, log string }{
		{"id,value\nnorth,new\n", `"msg":"table reloaded"`},
		{"", `"level":"ERROR","msg":"reload failed`},
		{"id,value,lat,lon\nnorth,newer,1,1\n", `"msg":"reload failed.*matches positions.*restart`},
	} {
		if err := os.WriteFile(path, []byte(c.file), 0o600); err != nil {
			t.Fatal(err)
		}
		if err := self.Signal(syscall.SIGHUP); err != nil {
			t.Fatal(err)
		}
		awaitText(t, said, c.log)
		invoke(t, "query --id north --server", url).expect(t, 0, "new\n")
	}
	if _, metrics := get(t, awaitText(t, said, `metrics: +(\S+)`)[1]); !strings.Contains(metrics, `velopir_reloads_total{result="failed"} 2`) {
		t.Errorf("the metrics are:\n%s", metrics)
	}
	if status, _ := get(t, url+"/metrics"); status != http.StatusNotFound {
		t.Errorf("the clients' port answers /metrics with %d", status)
	}
	awaitText(t, said, "download: ")
}

func TestATokenFromAFile(t *testing.T) {
	token := writeFile(t, "token", "sesame\n")
	url, _ := serve(t, "", "--key place --token-file", token)
	invoke(t, "query --id rome --server", url, "--token-file", token).expect(t, 0, "Europe/Rome\n")
	invoke(t, "query --id rome --server", url, "--token-file", writeFile(t, "notepad", "\ufeffsesame\r\n")).expect(t, 0, "Europe/Rome\n")
	invoke(t, "query --id rome --server", url).expect(t, exitError, "", "401", "--token-file")
	invoke(t, "query --id rome --server", url, "--token-file", writeFile(t, "other", "barley")).expect(t, exitError, "", "401")
	invoke(t, "query --id rome --server", url+"/places").expect(t, exitError, "", url+"/places/v1/table", "404")
	for _, path := range []string{"", writeFile(t, "blank", "\n")} {
		invoke(t, "serve --listen 127.0.0.1:0 --token-file", path).expect(t, exitError, "", "--token-file")
	}
}

func TestMistakesInServingShowEarlyAndUnderQuiet(t *testing.T) {
	url, said := watchServer(t, "-q --tls-cert= --tls-key=")
	awaitText(t, said, "warning: .*plain HTTP")
	invoke(t, "serve --data absent.csv --listen", strings.TrimPrefix(url, "http://")).expect(t, exitError, "", "--listen chooses another address")
}

func TestQueryHoldsAServerToItsEngineAndParameters(t *testing.T) {
	folder := useConfigFolder(t)
	gates, _ := serve(t, "id,value\nrome,7\n", "--data - --engine gates")
	paper, _ := serve(t, "", "--key place --params paper")
	invoke(t, "query --id rome --engine tiles --server", gates).expect(t, exitError, "", "gates, is not accepted")
	invoke(t, "query --id rome --params modern --server", paper).expect(t, exitError, "", "paper, is not accepted")
	if _, err := os.Stat(folder); err == nil {
		t.Error("a refused server got a key file")
	}
	invoke(t, "query -q --id rome --engine direct --params paper --server", paper).expect(t, 0, "Europe/Rome\n", "weaker")

	var requests atomic.Int32
	turncoat := inFront(t, func(*http.Request) string {
		if requests.Add(1) == 1 {
			return gates
		}
		return paper
	})
	invoke(t, "query -q --id rome --server", turncoat).expect(t, exitError, "", "lasting identity", "within one lookup")
}

func TestAnOldClientGetsATableOfItsFormatOrARefusal(t *testing.T) {
	triangle := writeFile(t, "triangle.geojson", `{"type":"FeatureCollection","features":[{"type":"Feature","properties":{"name":"corner"},
		"geometry":{"type":"Polygon","coordinates":[[[0,0],[10,0],[0,10],[0,0]]]}}]}`)
	url, said := watchServer(t, "--value name --data", triangle)
	invoke(t, "query --at 9,9 --server", url).expect(t, exitNoMatch, "")
	const logged = "old clients get bounding boxes"
	if strings.Contains(said.String(), logged) {
		t.Errorf("before any old client, the server said:\n%s", said)
	}
	var public velopir.Public
	if _, body := get(t, url+"/v1/table"); json.Unmarshal([]byte(body), &public) != nil || public.Format != 1 {
		t.Errorf("an old client got %s", body)
	}
	asOldClient := inFront(t, func(r *http.Request) string {
		r.URL.RawQuery = ""
		return url
	})
	invoke(t, "query --at 9,9 --server", asOldClient).expect(t, 0, "corner\n")
	if strings.Count(said.String(), logged) != 1 {
		t.Errorf("the server said:\n%s", said)
	}
	for _, flags := range []string{"--engine tiles", "--mode polygon"} {
		url, _ := watchServer(t, flags+" --value name --data", triangle)
		if status, body := get(t, url+"/v1/table"); status != http.StatusNotAcceptable || !strings.Contains(body, "upgrade") {
			t.Errorf("%s: an old client got %d %s", flags, status, body)
		}
	}
}
