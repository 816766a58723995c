package transport

import (
	"bytes"
	"context"
	"crypto/tls"
	"errors"
	"fmt"
	"io"
	"maps"
	"math/rand/v2"
	"net"
	"net/http"
	"net/url"
	"strconv"
	"strings"
	"time"
)

const (
	connectTimeout = 10 * time.Second
	// tableTimeout bounds what needs no work from the server.
	tableTimeout   = time.Minute
	maxRedirects   = 3
	maxReasonBytes = 300
)

// link sends a client's requests, and limits what comes back.
type link struct {
	base    *url.URL
	http    *http.Client
	retries int
	notify  func(string)
	sleep   func(context.Context, time.Duration) error
}

type request struct {
	method, path string
	header       http.Header
	body         []byte
	limit        int // on the response's body
}

func newLink(serverURL string, options ClientOptions) (*link, error) {
	base, err := url.Parse(serverURL)
	if err != nil || base.Scheme != "http" && base.Scheme != "https" || base.Hostname() == "" || base.RawQuery != "" || base.Fragment != "" {
		return nil, fmt.Errorf("%q is not a server's URL, such as http://127.0.0.1:8470", serverURL)
	}
	if options.RootCAs != nil && base.Scheme != "https" {
		return nil, errors.New("a CA certificate needs an https:// URL")
	}
	base.Host, base.Path, base.RawPath = strings.ToLower(base.Host), strings.TrimRight(base.Path, "/"), ""
	client := &http.Client{CheckRedirect: checkRedirect, Transport: &http.Transport{
		Proxy:               http.ProxyFromEnvironment,
		DialContext:         (&net.Dialer{Timeout: connectTimeout}).DialContext,
		TLSClientConfig:     &tls.Config{RootCAs: options.RootCAs, MinVersion: tls.VersionTLS12},
		TLSHandshakeTimeout: connectTimeout, ExpectContinueTimeout: connectTimeout / 2,
		DisableCompression: true, MaxResponseHeaderBytes: maxHeaderBytes,
	}}
	return &link{base: base, http: client, retries: options.Retries, notify: options.Notify, sleep: sleep}, nil
}

func checkRedirect(next *http.Request, via []*http.Request) error {
	if first := via[0].URL; next.URL.Scheme != first.Scheme || !strings.EqualFold(next.URL.Host, first.Host) {
		return errors.New("the server redirects to another host, port or scheme, which is not followed")
	}
	if len(via) > maxRedirects {
		return errors.New("the server redirects too often")
	}
	return nil
}

// do returns the body of a successful response, and waits for a busy server.
func (l *link) do(ctx context.Context, r request) ([]byte, error) {
	for retry := 1; ; retry++ {
		body, err := l.once(ctx, r)
		busy, ok := errors.AsType[*refusal](err)
		switch {
		case !ok || busy.status != statusBusy && busy.status != http.StatusTooManyRequests:
			return body, err
		case retry > l.retries:
			return nil, fmt.Errorf("%w (attempts: %d)", err, retry)
		case busy.retryAfter > maxRetryAfter:
			return nil, fmt.Errorf("%w (it asks for a wait of %v)", err, busy.retryAfter.Round(time.Second))
		}
		l.notify(fmt.Sprintf("the server is busy; retry %d of %d in %v", retry, l.retries, busy.retryAfter.Round(time.Second)))
		// A little more at random, so that those refused together do not return together.
		if err := l.sleep(ctx, busy.retryAfter+rand.N(busy.retryAfter/2+1)); err != nil {
			return nil, err
		}
	}
}

func (l *link) once(ctx context.Context, r request) ([]byte, error) {
	if r.body == nil {
		var cancel context.CancelFunc
		ctx, cancel = context.WithTimeoutCause(ctx, tableTimeout, fmt.Errorf("the server did not answer within %v", tableTimeout))
		defer cancel()
	}
	out, err := http.NewRequestWithContext(ctx, r.method, l.base.JoinPath(r.path).String(), bytes.NewReader(r.body))
	if err != nil {
		return nil, err
	}
	maps.Copy(out.Header, r.header)
	out.Header.Set("User-Agent", "velopir")
	if r.body != nil {
		out.Header.Set("Content-Type", binaryType)
		out.Header.Set("Expect", "100-continue") // a refusal then costs no upload
	}
	response, err := l.http.Do(out)
	if err != nil {
		return nil, err
	}
	defer func() { _ = response.Body.Close() }()
	if response.StatusCode != http.StatusOK && response.StatusCode != http.StatusNoContent {
		return nil, readRefusal(response)
	}
	body, err := readAtMost(response.Body, r.limit)
	switch {
	case errors.Is(err, errTooLong):
		return nil, fmt.Errorf("the server's response to %s is longer than the %d bytes allowed", r.path, r.limit)
	case err != nil:
		return nil, fmt.Errorf("the server's response to %s broke off: %w", r.path, err)
	}
	return body, nil
}

func readRefusal(response *http.Response) *refusal {
	r := &refusal{status: response.StatusCode, retryAfter: time.Second}
	if strings.HasPrefix(response.Header.Get("Content-Type"), "text/plain") { // not a proxy's page
		reason, _ := io.ReadAll(io.LimitReader(response.Body, maxReasonBytes))
		r.reason = strings.Join(strings.Fields(string(reason)), " ")
	}
	after := response.Header.Get("Retry-After")
	if seconds, err := strconv.ParseUint(after, 10, 32); err == nil || errors.Is(err, strconv.ErrRange) {
		r.retryAfter = time.Duration(seconds) * time.Second
	} else if date, err := http.ParseTime(after); err == nil {
		r.retryAfter = max(0, time.Until(date))
	}
	return r
}

func sleep(ctx context.Context, wait time.Duration) error {
	select {
	case <-time.After(wait):
		return nil
	case <-ctx.Done():
		return context.Cause(ctx)
	}
}
