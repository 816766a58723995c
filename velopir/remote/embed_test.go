package remote

import (
	"bytes"
	"io"
	"net/http"
	"net/http/httptest"
	"strings"
	"testing"
	"time"

	"example.org/velopir/velopir"
)

// An embedding server speaks HTTP/2 to a proxy, or to a client in another language.
func TestAQueryOverHTTP2MayWaitLongerThanATransfer(t *testing.T) {
	f := newFixture(t, names("5"), velopir.Config{}, Limits{Concurrency: 1, Keys: 1, Timeout: time.Minute})
	f.patience = 500 * time.Millisecond
	server := httptest.NewUnstartedServer(f)
	server.EnableHTTP2 = true
	server.StartTLS()
	defer server.Close()

	query := f.query()
	f.queue.workers <- struct{}{}
	time.AfterFunc(3*f.patience, f.queue.workers.release)
	response, err := server.Client().Post(server.URL+queryPath, binaryType, bytes.NewReader(query))
	if err != nil {
		t.Fatal(err)
	}
	defer func() { _ = response.Body.Close() }()
	reply, err := io.ReadAll(response.Body)
	if response.ProtoMajor != 2 || response.StatusCode != http.StatusOK || len(reply) != f.table().sizes.Reply {
		t.Errorf("got %s %s with %d bytes, %v", response.Proto, response.Status, len(reply), err)
	}
}

func TestATokenThatNoHeaderCanCarryIsRefusedAtOnce(t *testing.T) {
	for _, token := range []string{"sesame\n", " ", "open sesame", "sésame", strings.Repeat("s", maxTokenBytes+1)} {
		_, serverErr := NewHandler(Table{}, HandlerOptions{Token: token})
		_, clientErr := NewClient("http://127.0.0.1", ClientOptions{Token: token})
		if serverErr == nil || clientErr == nil {
			t.Errorf("%.20q: the handler gave %v, and the client %v", token, serverErr, clientErr)
		}
	}
}

func TestABadURLIsNotRepeatedWithItsPassword(t *testing.T) {
	for _, url := range []string{"http://me:sesame@127.0.0.1/?x", "me:sesame@127.0.0.1", "http://me:sesame@%@127.0.0.1:port"} {
		if _, err := NewClient(url, ClientOptions{}); err == nil || strings.Contains(err.Error(), "sesame") || !strings.Contains(err.Error(), "127.0.0.1") {
			t.Errorf("%s: got %v", url, err)
		}
	}
}
