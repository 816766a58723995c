package remote

import (
	"context"
	"crypto/sha256"
	"encoding/hex"
	"encoding/json"
	"errors"
	"fmt"
	"net/http"

	"example.org/velopir/internal/numeral"
	"example.org/velopir/velopir"
)

const (
	maxTableBytes   = 64 << 20  // a gates table lists its identifiers
	maxMessageBytes = 256 << 20 // whatever a server says that its table needs
)

// knownTable is what a client keeps of one version of the table.
type knownTable struct {
	public velopir.Public
	sizes  velopir.Sizes
	party  party
	header http.Header // for each request with a body
}

// party is a *velopir.Client. Tests wrap it to see when it decrypts.
type party interface {
	SecretKey() *velopir.SecretKey
	EvaluationKey() *velopir.EvaluationKey
	PublicKey() *velopir.PublicKey
	Query(velopir.Target) (*velopir.Query, error)
	Decrypt(*velopir.Query, *velopir.Reply) (velopir.Answer, error)
}

// currentTable fetches the table's parameters unless they are known. If a lookup has
// met an earlier version, the new one must have the same engine and parameter set.
func (c *Client) currentTable(ctx context.Context, stale *knownTable) (*knownTable, error) {
	select {
	case c.fetching <- struct{}{}:
	case <-ctx.Done():
		return nil, context.Cause(ctx)
	}
	defer c.fetching.release()
	if c.table != nil && c.table != stale {
		return c.table, checkUnchanged(stale, c.table.public)
	}
	c.table = nil
	table, err := c.fetchTable(ctx)
	if err != nil {
		return nil, err
	}
	if err := errors.Join(c.checkPins(table.public), checkUnchanged(stale, table.public)); err != nil {
		return nil, err
	}
	if err := c.adopt(table, stale == nil); err != nil {
		return nil, err
	}
	c.table = table
	return table, nil
}

// fetchTable never sends If-None-Match: a server could give each client an ETag of
// its own, and know it again by that.
func (c *Client) fetchTable(ctx context.Context) (*knownTable, error) {
	body, err := c.link.do(ctx, request{method: http.MethodGet, path: tablePath, limit: maxTableBytes})
	if err != nil {
		return nil, err
	}
	table := &knownTable{}
	if err := json.Unmarshal(body, &table.public); err != nil {
		return nil, fmt.Errorf("%s does not describe a VeLoPIR table: %w", c.link.describe(tablePath), err)
	}
	if table.sizes, err = table.public.Sizes(); err != nil {
		return nil, fmt.Errorf("the server's %w", err)
	}
	if largest := max(table.sizes.Query, table.sizes.Reply, table.sizes.PublicKey); largest > maxMessageBytes {
		return nil, fmt.Errorf("the server's table needs a message of %s; the client's limit is %s", numeral.Bytes(largest), numeral.Bytes(maxMessageBytes))
	}
	return table, nil
}

func (c *Client) checkPins(public velopir.Public) error {
	if pinned := c.options.Engine; pinned != "" && pinned != public.Engine {
		return fmt.Errorf("the server's engine, %s, is %w: the client asks for %s", public.Engine, ErrNotAccepted, pinned)
	}
	if pinned := c.options.Params; pinned != "" && pinned != public.Params {
		return fmt.Errorf("the server's parameter set, %s, is %w: the client asks for %s", public.Params, ErrNotAccepted, pinned)
	}
	return nil
}

// checkUnchanged stops a server that collects the name of a lasting key under one
// engine, and then answers under another as if it had none.
func checkUnchanged(earlier *knownTable, now velopir.Public) error {
	if earlier == nil || earlier.public.Engine == now.Engine && earlier.public.Params == now.Params {
		return nil
	}
	return fmt.Errorf("the server changed from %s with the %s parameters to %s with the %s parameters within one lookup, which is %w",
		earlier.public.Engine, earlier.public.Params, now.Engine, now.Params, ErrNotAccepted)
}

// adopt makes the party that asks the table.
func (c *Client) adopt(table *knownTable, warn bool) (err error) {
	public := table.public
	if c.options.Inspect != nil {
		if err := c.options.Inspect(public); err != nil {
			return err
		}
	}
	if warn && public.Params == velopir.Paper {
		c.options.Warn(fmt.Sprintf("the server uses the %s parameters, which are weaker than %s", public.Params, velopir.Modern))
	}
	table.header = http.Header{tableHeader: {public.TableVersion}}
	if !public.Engine.Bootstraps() {
		table.party, err = velopir.NewClient(public)
		return err
	}
	if warn {
		c.options.Warn(fmt.Sprintf("the %s engine gives the server a lasting identity: it can link all lookups made with this key", public.Engine))
	}
	if table.party, err = c.partyWithLastingKey(public); err != nil {
		return err
	}
	secret, err := table.party.SecretKey().MarshalBinary()
	if err != nil {
		return err
	}
	// The name is the same on every run. It has the URL in it, so that a server
	// which learns it cannot replace this client's keys on another.
	name := sha256.Sum256(append([]byte("velopir key name\x00"+c.URL()+"\x00"), secret...))
	table.header.Set(keyHeader, hex.EncodeToString(name[:]))
	return nil
}

func (c *Client) partyWithLastingKey(public velopir.Public) (*velopir.Client, error) {
	if c.options.SecretKey == nil {
		return velopir.NewClient(public)
	}
	key, err := c.options.SecretKey(public)
	if err != nil {
		return nil, err
	}
	return velopir.NewClientWithKey(public, key)
}
