package remote

import (
	"errors"
	"fmt"
	"log/slog"
	"net/http"
	"slices"

	"example.org/velopir/internal/numeral"
	"example.org/velopir/velopir"
)

// ErrNotAccepted is wrapped by the error for a server whose engine or parameter set
// is not the pinned one, or changes within a lookup.
var ErrNotAccepted = errors.New("not accepted")

// ClientOptions are a client's choices. The zero value takes whatever engine and
// parameters the server has, stores nothing, and never tries again.
type ClientOptions struct {
	// HTTP gives the transport and the timeout. Its cookies and its rule for
	// redirects are not used, and no connection or TLS session serves twice, since
	// each would let the server link lookups. That is sure only for an *http.Transport:
	// another RoundTripper may still share connections and sessions.
	HTTP *http.Client
	// Token is sent as a bearer token.
	Token string
	// Retries is how often a request is repeated if the server is busy, refuses the
	// connection or drops it.
	Retries int

	// Engine and Params, if set, must be the server's. They are checked before any
	// key is made or sent.
	Engine velopir.Engine
	Params velopir.Params
	// Inspect, if set, sees each version of the table next, and may refuse it.
	Inspect func(velopir.Public) error
	// SecretKey, if set, gives a stored key to an engine that needs keys from each
	// client, so that they are uploaded once. No other engine calls it.
	SecretKey func(velopir.Public) (*velopir.SecretKey, error)

	// Notify, if set, is told why a lookup is taking longer.
	Notify func(message string)
	// Warn is told, before any query, of a server that gets a lasting identity or
	// uses the weaker parameters. By default that goes to slog's default logger.
	Warn func(message string)
}

// Client looks up on one server. It is safe to share.
type Client struct {
	link    *link
	options ClientOptions

	fetching semaphore   // guards table; unlike a mutex, a wait for it can be cancelled
	table    *knownTable // nil until it is fetched, and once it is stale
}

// NewClient checks the server's URL, which includes the path that the Handler is
// mounted under. It sends nothing yet.
func NewClient(serverURL string, options ClientOptions) (*Client, error) {
	if options.Engine != "" && !slices.Contains(velopir.Engines(), options.Engine) {
		return nil, fmt.Errorf("the engine %q is none of %s", options.Engine, numeral.Join(velopir.Engines(), ", "))
	}
	if options.Params != "" && !slices.Contains(velopir.ParamSets(), options.Params) {
		return nil, fmt.Errorf("the parameter set %q is none of %s", options.Params, numeral.Join(velopir.ParamSets(), ", "))
	}
	if err := checkToken(options.Token); err != nil {
		return nil, err
	}
	if options.Notify == nil {
		options.Notify = func(string) {}
	}
	if options.Warn == nil {
		options.Warn = func(message string) { slog.Warn(message) }
	}
	l, err := newLink(serverURL, options)
	if err != nil {
		return nil, err
	}
	return &Client{link: l, options: options, fetching: make(semaphore, 1)}, nil
}

// URL is the server's, in one spelling and without any password.
func (c *Client) URL() string { return c.link.describe("") }
