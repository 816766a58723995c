package remote

import (
	"bytes"
	"context"
	"errors"
	"fmt"
	"io"
	"maps"
	"net/http"
	"net/url"
	"strconv"
	"strings"
	"time"

	"example.org/velopir/internal/numeral"
)

const (
	// tableTimeout bounds what needs no work from the server.
	tableTimeout   = time.Minute
	maxReasonBytes = 300
)

// link sends a client's requests, and limits what comes back.
type link struct {
	base    *url.URL
	http    *http.Client
	token   string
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
		if at := strings.LastIndex(serverURL, "@"); at >= 0 {
			serverURL = "..." + serverURL[at:] // a password may come before it
		}
		return nil, fmt.Errorf("%q is not a server's URL, such as http://127.0.0.1:8470", serverURL)
	}
	base.Host, base.Path, base.RawPath = strings.ToLower(base.Host), strings.TrimRight(base.Path, "/"), ""
	return &link{base: base, http: unlinkable(options.HTTP), token: options.Token, retries: options.Retries, notify: options.Notify, sleep: sleep}, nil
}

// describe gives a route's URL without any password.
func (l *link) describe(path string) string {
	shown := *l.base
	shown.User = nil
	return shown.String() + path
}

// once makes one request. Its connection is closed when it returns.
func (l *link) once(ctx context.Context, r request) ([]byte, error) {
	if r.body == nil {
		var cancel context.CancelFunc
		ctx, cancel = context.WithTimeoutCause(ctx, tableTimeout, fmt.Errorf("the server did not answer within %s", numeral.Duration(tableTimeout)))
		defer cancel()
	}
	out, err := l.newRequest(ctx, r)
	if err != nil {
		return nil, err
	}
	out, hangUp := onOwnConnection(out)
	response, err := l.http.Do(out)
	if err != nil {
		return nil, err
	}
	defer hangUp(response.ProtoMajor)
	defer func() { _ = response.Body.Close() }()
	switch response.StatusCode {
	case http.StatusOK, http.StatusNoContent:
	case http.StatusNotFound:
		return nil, fmt.Errorf("%s: %w", l.describe(r.path), readRefusal(response))
	default:
		return nil, readRefusal(response)
	}
	body, err := readAtMost(response.Body, r.limit)
	switch {
	case errors.Is(err, errTooLong):
		return nil, fmt.Errorf("the server's response to %s is longer than the %s allowed", r.path, numeral.Plural(r.limit, "byte"))
	case err != nil:
		return nil, fmt.Errorf("the server's response to %s broke off: %w", r.path, err)
	}
	return body, nil
}

func (l *link) newRequest(ctx context.Context, r request) (*http.Request, error) {
	target := l.base.JoinPath(r.path)
	target.RawQuery = formatParameter + "=" + strconv.Itoa(newestFormat)
	out, err := http.NewRequestWithContext(ctx, r.method, target.String(), bytes.NewReader(r.body))
	if err != nil {
		return nil, err
	}
	maps.Copy(out.Header, r.header)
	out.Header.Set("User-Agent", "velopir")
	out.Header.Set("Accept-Encoding", "identity") // net/http would ask for gzip, and undo it
	if l.token != "" {
		out.Header.Set("Authorization", bearerScheme+" "+l.token)
	}
	if r.body != nil {
		out.Header.Set("Content-Type", binaryType)
		out.Header.Set("Expect", "100-continue") // a refusal then costs no upload
	}
	return out, nil
}

func readRefusal(response *http.Response) *StatusError {
	r := &StatusError{Status: response.StatusCode, retryAfter: time.Second}
	if strings.HasPrefix(response.Header.Get("Content-Type"), "text/plain") { // not a proxy's page
		reason, _ := io.ReadAll(io.LimitReader(response.Body, maxReasonBytes))
		r.Reason = strings.Join(strings.Fields(string(reason)), " ")
	}
	after := response.Header.Get("Retry-After")
	if seconds, err := strconv.ParseUint(after, 10, 32); err == nil || errors.Is(err, strconv.ErrRange) {
		r.retryAfter = time.Duration(seconds) * time.Second
	} else if date, err := http.ParseTime(after); err == nil {
		r.retryAfter = max(0, time.Until(date))
	}
	return r
}
