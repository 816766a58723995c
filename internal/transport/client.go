package transport

import (
	"context"
	"crypto/sha256"
	"crypto/x509"
	"encoding/hex"
	"encoding/json"
	"fmt"
	"net/http"
	"time"

	"example.org/velopir/velopir"
)

const (
	maxTableBytes   = 64 << 20  // a gates table lists its identifiers
	maxMessageBytes = 256 << 20 // whatever a server says that its table needs
	maxRecoveries   = 4         // from a changed table or a dropped key, in one lookup
)

// ClientOptions are a client's choices. The zero value trusts the system's
// certificates, draws a new secret key and does not wait for a busy server.
type ClientOptions struct {
	RootCAs *x509.CertPool
	Retries int // for each request that the server is too busy for
	// NewClient is given each version of the table, already checked.
	NewClient func(velopir.Public) (*velopir.Client, error)
	// Notify is told why a lookup is taking longer.
	Notify func(message string)
}

// Client looks up on one server. It is not safe to share.
type Client struct {
	link    *link
	options ClientOptions

	public velopir.Public
	sizes  velopir.Sizes
	party  *velopir.Client // nil until the table is known
	header http.Header
}

// Result is an answer and its cost.
type Result struct {
	Answer    velopir.Answer
	Public    velopir.Public
	KeyBytes  int           // of the keys that the server took
	RoundTrip time.Duration // of the query that was answered
}

// NewClient checks the server's URL, and sends nothing yet.
func NewClient(serverURL string, options ClientOptions) (*Client, error) {
	if options.NewClient == nil {
		options.NewClient = velopir.NewClient
	}
	if options.Notify == nil {
		options.Notify = func(string) {}
	}
	l, err := newLink(serverURL, options)
	if err != nil {
		return nil, err
	}
	return &Client{link: l, options: options}, nil
}

// URL is the server's, in one spelling and without any password.
func (c *Client) URL() string {
	u := *c.link.base
	u.User = nil
	return u.String()
}

// Lookup makes one private lookup. What the server sees does not depend on the
// answer: the reply is decrypted once the connection is closed, and nothing is
// sent after that, whatever it holds.
func (c *Client) Lookup(ctx context.Context, target velopir.Target) (Result, error) {
	var result Result
	decrypt, err := c.exchange(ctx, target, &result)
	c.link.http.CloseIdleConnections()
	if err != nil {
		return Result{}, err
	}
	result.Public = c.public
	result.Answer, err = decrypt()
	return result, err
}

type decryption func() (velopir.Answer, error)

func (c *Client) exchange(ctx context.Context, target velopir.Target, result *Result) (decrypt decryption, err error) {
	for recoveries := 0; ; recoveries++ {
		if c.party == nil {
			if err := c.fetchTable(ctx); err != nil {
				return nil, err
			}
		}
		decrypt, err = c.ask(ctx, target, result)
		if hasStatus(err, statusUnknownKey) && c.public.Engine == velopir.Gates && recoveries < maxRecoveries {
			if err = c.uploadKeys(ctx, result); err == nil {
				continue
			}
		}
		if !hasStatus(err, statusWrongTable) || recoveries == maxRecoveries {
			return decrypt, err
		}
		c.options.Notify("the server's table has changed; asking again")
		c.party = nil
	}
}

func (c *Client) fetchTable(ctx context.Context) error {
	body, err := c.link.do(ctx, request{method: http.MethodGet, path: tablePath, limit: maxTableBytes})
	if err != nil {
		return err
	}
	var public velopir.Public
	if err := json.Unmarshal(body, &public); err != nil {
		return fmt.Errorf("%s does not describe a VeLoPIR table: %w", c.URL()+tablePath, err)
	}
	sizes, err := public.Sizes()
	if err != nil {
		return fmt.Errorf("the server's %w", err)
	}
	if largest := max(sizes.Query, sizes.Reply, sizes.PublicKey); largest > maxMessageBytes {
		return fmt.Errorf("the server's table needs a message of %d bytes; the client's limit is %d", largest, maxMessageBytes)
	}
	party, err := c.options.NewClient(public)
	if err != nil {
		return err
	}
	header := http.Header{tableHeader: {public.TableVersion}}
	if public.Engine == velopir.Gates {
		secret, err := party.SecretKey().MarshalBinary()
		if err != nil {
			return err
		}
		// The same on every run, yet not to be worked out by another server.
		name := sha256.Sum256(append([]byte("velopir key name\x00"+c.URL()+"\x00"), secret...))
		header.Set(keyHeader, hex.EncodeToString(name[:]))
	}
	c.public, c.sizes, c.party, c.header = public, sizes, party, header
	return nil
}

func (c *Client) ask(ctx context.Context, target velopir.Target, result *Result) (decryption, error) {
	query, unfit := c.party.Query(target)
	if unfit != nil {
		// Silence would tell a server with a narrow grid that the position lies outside it.
		var err error
		if query, err = c.party.Query(velopir.At(0, 0)); err != nil {
			return nil, unfit
		}
	}
	body, err := query.MarshalBinary()
	if err != nil {
		return nil, err
	}
	start := time.Now()
	if body, err = c.link.do(ctx, request{http.MethodPost, queryPath, c.header, body, c.sizes.Reply}); err != nil {
		return nil, err
	}
	result.RoundTrip = time.Since(start)
	return func() (velopir.Answer, error) {
		if unfit != nil {
			return velopir.Answer{}, unfit
		}
		var reply velopir.Reply
		if err := reply.UnmarshalBinary(body); err != nil {
			return velopir.Answer{}, fmt.Errorf("the server's %w", err)
		}
		return c.party.Decrypt(query, &reply)
	}, nil
}

func (c *Client) uploadKeys(ctx context.Context, result *Result) error {
	c.options.Notify("the server does not hold this client's evaluation key; sending it")
	evk, err := c.party.EvaluationKey().MarshalBinary()
	if err != nil {
		return err
	}
	pk, err := c.party.PublicKey().MarshalBinary()
	if err != nil {
		return err
	}
	if _, err := c.link.do(ctx, request{http.MethodPut, keysPath, c.header, append(evk, pk...), 0}); err != nil {
		return err
	}
	result.KeyBytes += len(evk) + len(pk)
	return nil
}
