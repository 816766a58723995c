package remote

import (
	"cmp"
	"crypto/tls"
	"errors"
	"net/http"
	"net/http/httptrace"
	"strings"
	"sync/atomic"
	"time"
)

const (
	maxRedirects = 3
	// continueTimeout is how long a body is held back for "100 Continue".
	continueTimeout = 5 * time.Second
)

// unlinkable returns a client like the caller's, without what would let a server
// link its requests to each other or to the caller's other traffic.
func unlinkable(caller *http.Client) *http.Client {
	client := &http.Client{CheckRedirect: checkRedirect, Transport: http.DefaultTransport}
	if caller != nil {
		client.Timeout = caller.Timeout
		if caller.Transport != nil {
			client.Transport = caller.Transport
		}
	}
	// Another kind of RoundTripper cannot be copied. onOwnConnection does what can
	// be done for it.
	if shared, ok := client.Transport.(*http.Transport); ok {
		client.Transport = ownTransport(shared)
	}
	return client
}

func ownTransport(shared *http.Transport) *http.Transport {
	own := shared.Clone()
	own.DisableKeepAlives = true
	own.MaxResponseHeaderBytes = cmp.Or(own.MaxResponseHeaderBytes, maxHeaderBytes)
	own.ExpectContinueTimeout = max(own.ExpectContinueTimeout, continueTimeout)
	// HTTP/2 would put several lookups on one connection.
	own.Protocols, own.TLSNextProto = new(http.Protocols), nil
	own.Protocols.SetHTTP1(true)
	if own.TLSClientConfig == nil {
		own.TLSClientConfig = &tls.Config{MinVersion: tls.VersionTLS12}
	}
	own.TLSClientConfig.NextProtos = nil
	own.TLSClientConfig.ClientSessionCache = nil // a session ticket is a cookie
	return own
}

// onOwnConnection marks a request as the last on its connection. net/http closes
// that in the background; hangUp closes it at once, so that the server cannot time
// the decryption by it.
func onOwnConnection(r *http.Request) (marked *http.Request, hangUp func(httpVersion int)) {
	var last atomic.Pointer[httptrace.GotConnInfo]
	trace := &httptrace.ClientTrace{GotConn: func(info httptrace.GotConnInfo) { last.Store(&info) }}
	marked = r.WithContext(httptrace.WithClientTrace(r.Context(), trace))
	marked.Close = true
	return marked, func(httpVersion int) {
		// An HTTP/2 connection may still carry the caller's other requests.
		if info := last.Load(); info != nil && httpVersion == 1 {
			_ = info.Conn.Close()
		}
	}
}

func checkRedirect(next *http.Request, via []*http.Request) error {
	first := via[0].URL
	if next.URL.Scheme != first.Scheme || !strings.EqualFold(next.URL.Host, first.Host) {
		return errors.New("the server redirects to another host, port or scheme, which is not followed")
	}
	if len(via) > maxRedirects {
		return errors.New("the server redirects too often")
	}
	// net/http carries over neither. Without the query, the client would pass for an old one.
	next.Close, next.URL.RawQuery = true, first.RawQuery
	return nil
}
