package main

import (
	"bytes"
	"context"
	"crypto/ed25519"
	"crypto/rand"
	"crypto/x509"
	"encoding/pem"
	"errors"
	"net"
	"net/http"
	"net/http/httptest"
	"os"
	"path/filepath"
	"regexp"
	"runtime"
	"strings"
	"sync"
	"testing"
	"time"
)

var listening = regexp.MustCompile(`listening: +(\S+)\n`)

// serve starts a server on a free port. Stopping it returns what it said after that.
func serve(t *testing.T, stdin, flags string, more ...string) (url string, stop func() string) {
	t.Helper()
	ctx, cancel := context.WithCancel(context.Background())
	i, found, done := &invocation{stdin: stdin}, make(chan string, 1), make(chan struct{})
	i.err.onWrite = func(said string) {
		if match := listening.FindStringSubmatch(said); match != nil {
			found <- match[1]
			i.err.onWrite = nil
		}
	}
	go func() {
		defer close(done)
		i.run(ctx, "serve --listen 127.0.0.1:0 "+flags, more...)
	}()
	stop = sync.OnceValue(func() string {
		cancel()
		<-done
		_, after, _ := strings.Cut(i.expect(t, 0, "").err.String(), url+"\n")
		return after
	})
	t.Cleanup(func() { stop() })
	select {
	case url = <-found:
	case <-done:
		t.FailNow()
	}
	return url, stop
}

func useConfigFolder(t *testing.T) string {
	t.Helper()
	home := t.TempDir()
	for _, name := range []string{"XDG_CONFIG_HOME", "HOME", "AppData"} {
		t.Setenv(name, home)
	}
	folder, err := os.UserConfigDir()
	if err != nil {
		t.Fatal(err)
	}
	return filepath.Join(folder, "velopir")
}

func TestServeAndQuery(t *testing.T) {
	folder := useConfigFolder(t)
	url, stop := serve(t, "", "--overlap error")
	invoke(t, "query --at -17,-179 --server", url).expect(t, 0, "Pacific/Fiji\n", "intv", "1.3 cm", "round trip", "query 2.09 KiB")
	invoke(t, "query --at 0,0 --server", url).expect(t, exitNoMatch, "")
	invoke(t, "query --at 41.903,12.453 --server", url).expect(t, exitError, "", "rows 5, 6 overlap")
	invoke(t, "query --id Rome --server", url).expect(t, exitError, "", "use --at")
	invoke(t, "serve --listen", strings.TrimPrefix(url, "http://")).expect(t, exitError, "", "--listen chooses another address")
	if said := stop(); said != "stopping:   running requests have 10s to finish\n" {
		t.Errorf("the server said %q", said)
	}
	if _, err := os.Stat(folder); !errors.Is(err, os.ErrNotExist) {
		t.Errorf("the direct engine left %s: %v", folder, err)
	}

	url, _ = serve(t, "", "--key place")
	invoke(t, "query --id rome --server", url).expect(t, 0, "Europe/Rome\n")
	invoke(t, "query --at 0,0 --server", url).expect(t, exitError, "", "use --id")
}

func TestAGatesClientSendsItsKeyOnce(t *testing.T) {
	folder := useConfigFolder(t)
	url, _ := serve(t, "id,value\nnorth,7\nsouth,0\n", "--data - --engine gates --max-keys 1")
	ask := func(id, want string, sendsKey bool, more ...string) {
		t.Helper()
		o := invoke(t, "query --json --server "+url+" --id "+id, more...).outcome(t)
		if strings.Join(o.Values, ",") != want || sendsKey != (o.Bytes.Keys > 0) {
			t.Errorf("%s: got %q after %d bytes of keys", id, o.Values, o.Bytes.Keys)
		}
	}
	ask("north", "7", true)
	ask("south", "0", false)
	ask("east", "", true, "--key-file", filepath.Join(t.TempDir(), "new", "other.key"))
	ask("north", "7", true)

	files, err := os.ReadDir(filepath.Join(folder, "keys"))
	if err != nil || len(files) != 1 {
		t.Fatalf("the key folder holds %v; error %v", files, err)
	}
	path := filepath.Join(folder, "keys", files[0].Name())
	if runtime.GOOS != "windows" {
		if info, err := files[0].Info(); err != nil || info.Mode() != 0o600 {
			t.Errorf("the key file is %v; error %v", info, err)
		}
		if err := os.Chmod(path, 0o644); err != nil {
			t.Fatal(err)
		}
		invoke(t, "query --id north --server", url).expect(t, exitError, "", "chmod 600")
	}
}

func TestAKeyFileIsNeverOverwritten(t *testing.T) {
	url, _ := serve(t, "id,value\nnorth,7\n", "--data - --engine gates")
	paper, err := os.ReadFile("../../velopir/testdata/format1/paper.key")
	if err != nil {
		t.Fatal(err)
	}
	for want, content := range map[string][]byte{"not in VeLoPIR's format": []byte("notes"), "truncated": paper[:99], "paper parameters": paper} {
		path := writeFile(t, "key", string(content))
		invoke(t, "query --id north --server", url, "--key-file", path).expect(t, exitError, "", path, want)
		if after, err := os.ReadFile(path); err != nil || !bytes.Equal(after, content) {
			t.Errorf("%s: the file changed; error %v", want, err)
		}
	}
}

func selfSigned(t *testing.T) (certFile, keyFile string) {
	t.Helper()
	key := ed25519.NewKeyFromSeed([]byte(rand.Text() + rand.Text())[:ed25519.SeedSize])
	template := &x509.Certificate{IPAddresses: []net.IP{net.IPv4(127, 0, 0, 1)}, NotAfter: time.Now().Add(time.Hour)}
	certificate, certErr := x509.CreateCertificate(rand.Reader, template, template, key.Public(), key)
	private, keyErr := x509.MarshalPKCS8PrivateKey(key)
	if err := errors.Join(certErr, keyErr); err != nil {
		t.Fatal(err)
	}
	return writeFile(t, "cert.pem", string(pem.EncodeToMemory(&pem.Block{Type: "CERTIFICATE", Bytes: certificate}))),
		writeFile(t, "key.pem", string(pem.EncodeToMemory(&pem.Block{Type: "PRIVATE KEY", Bytes: private})))
}

func TestTLS(t *testing.T) {
	cert, key := selfSigned(t)
	otherCert, _ := selfSigned(t)
	url, stop := serve(t, "", "--key place", "--tls-cert", cert, "--tls-key", key)
	invoke(t, "query --id rome --server", url, "--ca-file", cert).expect(t, 0, "Europe/Rome\n", "https://")
	invoke(t, "query --id rome --server", url).expect(t, exitError, "", "--ca-file")
	invoke(t, "query --id rome --server", url, "--ca-file", otherCert).expect(t, exitError, "", "certificate")
	invoke(t, "query --id rome --server", strings.Replace(url, "https", "http", 1), "--ca-file", cert).expect(t, exitError, "", "https://")
	if said := stop(); strings.Contains(said, "127.0.0.1") {
		t.Errorf("the server named a client: %s", said)
	}
	invoke(t, "serve --listen 127.0.0.1:0", "--tls-cert", otherCert, "--tls-key", key).expect(t, exitError, "", "does not match")
}

func TestQueryOnAServerThatMisbehaves(t *testing.T) {
	server := httptest.NewServer(http.HandlerFunc(func(w http.ResponseWriter, r *http.Request) {
		if strings.HasPrefix(r.URL.Path, "/silent") {
			<-r.Context().Done()
		}
		http.Error(w, "\x1b[2Jgone", http.StatusGone)
	}))
	defer server.Close()
	invoke(t, "query --id x --server", server.URL).expect(t, exitError, "", `410 Gone: \x1b[2Jgone`)
	invoke(t, "query --id x --timeout 20ms --server", server.URL+"/silent").expect(t, exitError, "", "no answer within 20ms")
}
