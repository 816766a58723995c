package velopir

import (
	"errors"
	"fmt"

	"example.org/velopir/internal/engine"
	"example.org/velopir/internal/fhe/tfhe"
	"example.org/velopir/internal/fhe/wire"
)

// Client makes queries and reads their replies. It is safe to share. Under Gates it
// holds the secret key; under the other engines every query has a fresh one.
type Client struct {
	public Public
	engine engine.Client
	key    *SecretKey
}

// NewClient checks a server's public parameters and draws a secret key (KeyGen).
func NewClient(public Public) (*Client, error) {
	c, err := newClient(public)
	if err != nil {
		return nil, err
	}
	c.key = &SecretKey{tfhe.NewSecretKey(public.tfhe(), tfhe.NewRandom())}
	return c, nil
}

// NewClientWithKey is NewClient with a key kept from before, which only Gates uses.
func NewClientWithKey(public Public, key *SecretKey) (*Client, error) {
	c, err := newClient(public)
	if err != nil {
		return nil, err
	}
	if key == nil || key.key == nil {
		return nil, errors.New("there is no secret key")
	}
	if err := public.acceptParams(wire.SecretKey, key.key.Params.Name); err != nil {
		return nil, err
	}
	c.key = key
	return c, nil
}

func newClient(public Public) (*Client, error) {
	public = public.clone()
	inner, err := public.check()
	if err != nil {
		return nil, fmt.Errorf("public parameters: %w", err)
	}
	return &Client{public: public, engine: inner}, nil
}

// SecretKey returns the key, to be stored where only its owner can read it.
func (c *Client) SecretKey() *SecretKey { return c.key }

// EvaluationKey draws the paper's evk, which serves for any table of the same
// parameter set. It is nil but under Gates.
func (c *Client) EvaluationKey() *EvaluationKey {
	if !c.public.Engine.Bootstraps() {
		return nil
	}
	return &EvaluationKey{c.key.key.NewEvaluationKey(tfhe.NewRandom()), c.key.fingerprint()}
}

// PublicKey draws an encryption of zero for each bit of the table (PubKeyGen,
// Algorithm 1). It is nil but under Gates.
func (c *Client) PublicKey() *PublicKey {
	if !c.public.Engine.Bootstraps() {
		return nil
	}
	zeros := c.key.key.EncryptLWE(make([]uint32, c.engine.Words().PublicKey), tfhe.NewRandom())
	return &PublicKey{c.public.message(wire.PublicKey, c.key.fingerprint(), zeros)}
}

// Query encrypts a target. An identifier that the table lacks makes an ordinary
// query, so that the server cannot tell.
func (c *Client) Query(target Target) (*Query, error) {
	if c.key == nil {
		return nil, errors.New("the client was not made by NewClient")
	}
	location, err := c.public.locate(target)
	if err != nil {
		return nil, err
	}
	// A dishonest server can forge a reply that decrypts to the key itself, and a
	// fingerprint links a client's queries. So only an engine whose server holds an
	// evaluation key gets the lasting key, and any other query has a key of its own.
	random, key, tag := tfhe.NewRandom(), c.key.key, wire.Tag{}
	if c.public.Engine.Bootstraps() {
		tag = c.key.fingerprint()
	} else {
		key = tfhe.NewSecretKey(key.Params, random)
	}
	message := c.public.message(wire.Query, tag, c.engine.Encrypt(key, location, random))
	return &Query{message: message, owner: c.key, key: key, location: location}, nil
}

// Decrypt reads the reply to a query that this client made.
func (c *Client) Decrypt(query *Query, reply *Reply) (Answer, error) {
	if query == nil || query.owner == nil || query.owner != c.key || query.message.Table != c.public.version() {
		return Answer{}, errors.New("the query is not one that this client's Query method returned")
	}
	if reply == nil {
		return Answer{}, errors.New("there is no reply")
	}
	if err := c.public.accept(&reply.message, wire.Reply, c.engine.Words().Reply); err != nil {
		return Answer{}, err
	}
	if reply.message.Tag != query.tag() {
		return Answer{}, errors.New("the reply answers another query")
	}
	found, err := c.engine.Decrypt(query.key, query.location, reply.message.Parts[0].Bodies)
	switch {
	case err != nil:
		return Answer{}, err
	case len(found.Ambiguous) > 0:
		return Answer{}, &AmbiguousError{found.Ambiguous}
	case len(found.Values) == 0 && c.public.Overlap == OverlapXOR: // the XOR of no rows is zero
		return Answer{Values: []string{engine.Encoding(c.public.Encoding).Decode(nil)}}, nil
	}
	return Answer{Values: found.Values, Metres: found.Metres}, nil
}

// locate puts a Target in the table's terms.
func (p *Public) locate(target Target) (l engine.Location, err error) {
	switch {
	case target.byID && p.Mode == IdM:
		l.ID = p.Match.Normalize(target.id)
	case target.byID:
		err = fmt.Errorf("the table is looked up by position (mode %s), not by identifier", p.Mode)
	case p.Mode == IdM:
		err = errors.New("the table is looked up by identifier (mode idm), not by position")
	case p.Mode == CoV:
		l.Point, err = newGrid(p.LocationBits).exactPoint(target.point)
	default:
		l.Point, err = newGrid(p.LocationBits).point(target.point)
	}
	return l, err
}
