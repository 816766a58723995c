package remote

import (
	"context"
	"crypto/tls"
	"io"
	"net"
	"net/http"
	"net/http/cookiejar"
	"net/http/httptest"
	"sync"
	"sync/atomic"
	"testing"
	"time"

	"example.org/velopir/velopir"
)

// wrapped is a RoundTripper that the client cannot copy, as tracing libraries make.
type wrapped struct{ http.RoundTripper }

// watchedConn is slow to close, so that a close in the background comes too late.
type watchedConn struct {
	net.Conn
	close func()
}

func (c watchedConn) Close() error {
	c.close()
	return c.Conn.Close()
}

type watchedParty struct {
	party
	beforeDecrypt func()
}

func (p watchedParty) Decrypt(query *velopir.Query, reply *velopir.Reply) (velopir.Answer, error) {
	p.beforeDecrypt()
	return p.party.Decrypt(query, reply)
}

func TestEveryConnectionIsClosedBeforeTheReplyIsDecrypted(t *testing.T) {
	f := startNames(t, velopir.Direct, DefaultLimits())
	var open, decrypted atomic.Int32
	transport := &http.Transport{DialContext: func(ctx context.Context, network, address string) (net.Conn, error) {
		conn, err := new(net.Dialer).DialContext(ctx, network, address)
		open.Add(1)
		return watchedConn{conn, sync.OnceFunc(func() {
			time.Sleep(20 * time.Millisecond)
			open.Add(-1)
		})}, err
	}}
	for _, callers := range []http.RoundTripper{transport, wrapped{transport}} {
		client := quietClient(f.url, ClientOptions{HTTP: &http.Client{Transport: callers}})
		must(client.Public(t.Context()))
		client.table.party = watchedParty{client.table.party, func() {
			decrypted.Add(1)
			if count := open.Load(); count != 0 {
				t.Errorf("%T: the client decrypts with %d connections open", callers, count)
			}
		}}
		expectValues(t, client, velopir.ID("north"), "5")
	}
	if decrypted.Load() != 2 {
		t.Errorf("%d decryptions were seen, want 2", decrypted.Load())
	}
}

func TestACallersClientCannotMakeLookupsLinkable(t *testing.T) {
	f := newFixture(t, names("5"), velopir.Config{}, DefaultLimits())
	elsewhere := mock(t, func(http.ResponseWriter, *http.Request) { t.Error("the client went to another server") })
	var connections sync.Map
	server := httptest.NewUnstartedServer(http.HandlerFunc(func(w http.ResponseWriter, r *http.Request) {
		http.SetCookie(w, &http.Cookie{Name: "visitor", Value: "1", Path: "/"})
		_, reused := connections.LoadOrStore(r.RemoteAddr, true)
		switch r.URL.Path {
		case "/home":
			return
		case "/away" + tablePath:
			http.Redirect(w, r, elsewhere, http.StatusTemporaryRedirect)
			return
		}
		if reused || r.TLS.DidResume || len(r.Cookies()) > 0 || r.Header.Get("If-None-Match") != "" || r.Header.Get("Accept-Encoding") != "identity" {
			t.Errorf("%s came with %v; connection reused: %v, session resumed: %v", r.URL, r.Header, reused, r.TLS.DidResume)
		}
		f.ServeHTTP(w, r)
	}))
	server.EnableHTTP2 = true
	server.StartTLS()
	defer server.Close()
	callers := server.Client()
	callers.Jar = must(cookiejar.New(nil))
	callers.CheckRedirect = func(*http.Request, []*http.Request) error { return nil }
	callers.Transport.(*http.Transport).TLSClientConfig.ClientSessionCache = tls.NewLRUClientSessionCache(1)
	home, err := callers.Get(server.URL + "/home") // leaves a cookie, a connection and a session
	if err != nil {
		t.Fatal(err)
	}
	must(io.ReadAll(home.Body))
	_ = home.Body.Close()

	client := quietClient(server.URL, ClientOptions{HTTP: callers})
	expectValues(t, client, velopir.ID("north"), "5")
	expectValues(t, client, velopir.ID("south"), "0")
	expectError(t, quietClient(server.URL+"/away", ClientOptions{HTTP: callers}), "another host")
}
