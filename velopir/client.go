package velopir

import (
	"errors"
	"fmt"

	"example.org/velopir/internal/direct/levelled"
	"example.org/velopir/internal/fhe/tfhe"
	"example.org/velopir/internal/fhe/wire"
)

// Client holds the secret key. It is safe to share.
type Client struct {
	public Public
	key    *SecretKey
}

// NewClient checks a server's public parameters and draws a secret key (KeyGen).
func NewClient(public Public) (*Client, error) {
	if err := public.validate(); err != nil {
		return nil, fmt.Errorf("public parameters: %w", err)
	}
	return NewClientWithKey(public, &SecretKey{tfhe.NewSecretKey(public.tfhe(), tfhe.NewRandom())})
}

// NewClientWithKey is NewClient with a key kept from before.
func NewClientWithKey(public Public, key *SecretKey) (*Client, error) {
	if err := public.validate(); err != nil {
		return nil, fmt.Errorf("public parameters: %w", err)
	}
	if key == nil || key.key == nil {
		return nil, errors.New("there is no secret key")
	}
	if err := public.acceptParams(wire.SecretKey, key.key.Params.Name); err != nil {
		return nil, err
	}
	return &Client{public.clone(), key}, nil
}

// SecretKey returns the key, to be stored where only its owner can read it.
func (c *Client) SecretKey() *SecretKey { return c.key }

// EvaluationKey draws the paper's evk, which serves for any table of the same
// parameter set. It is nil under Direct.
func (c *Client) EvaluationKey() *EvaluationKey {
	if c.public.Engine != Gates {
		return nil
	}
	return &EvaluationKey{c.key.key.NewEvaluationKey(tfhe.NewRandom()), c.key.fingerprint()}
}

// PublicKey draws an encryption of zero for each bit of the table (PubKeyGen,
// Algorithm 1). It is nil under Direct.
func (c *Client) PublicKey() *PublicKey {
	if c.public.Engine != Gates {
		return nil
	}
	zeros := c.key.key.EncryptLWE(make([]uint32, c.public.tableBits()), tfhe.NewRandom())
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
	q := &Query{key: c.key, location: location}
	if c.public.Engine == Gates {
		bits := c.public.gatesQueryBits(location)
		q.message = c.public.message(wire.Query, c.key.fingerprint(), c.key.key.EncryptBits(bits, tfhe.NewRandom()))
	} else { // without a fingerprint, which would link a client's queries
		bits := c.public.directQueryBits(location)
		q.message = c.public.message(wire.Query, wire.Tag{}, c.key.key.EncryptTRGSW(bits, tfhe.NewRandom()))
	}
	return q, nil
}

// Decrypt reads the reply to a query that this client made.
func (c *Client) Decrypt(query *Query, reply *Reply) (Answer, error) {
	if query == nil || query.key == nil || query.key != c.key || query.message.Table != c.public.version() {
		return Answer{}, errors.New("the query is not one that this client's Query method returned")
	}
	if reply == nil {
		return Answer{}, errors.New("there is no reply")
	}
	if err := c.public.accept(&reply.message, wire.Reply, c.public.replyWords()); err != nil {
		return Answer{}, err
	}
	if reply.message.Tag != query.tag() {
		return Answer{}, errors.New("the reply answers another query")
	}
	if c.public.Engine == Gates {
		return c.public.gatesAnswer(query.location, c.decryptBits(reply.message.Parts[0].Bodies))
	}
	phases := c.key.key.RingPhases(reply.message.Parts[0].Bodies)
	return c.public.directAnswer(query.location, levelled.Decode(c.public.tfhe(), phases))
}

func (c *Client) decryptBits(words []uint32) []bool {
	size := c.public.tfhe().LWELen()
	bits := make([]bool, len(words)/size)
	for i := range bits {
		bits[i] = c.key.key.DecryptBit(words[i*size:][:size])
	}
	return bits
}

// location is a Target in the table's terms: a cell or a normalized identifier.
type location struct {
	cell cell
	id   string
}

func (p *Public) locate(target Target) (l location, err error) {
	switch {
	case target.byID && p.Mode == IdM:
		l.id = NormalizeID(target.id)
	case target.byID:
		err = fmt.Errorf("the table is looked up by position (mode %s), not by identifier", p.Mode)
	case p.Mode == IdM:
		err = errors.New("the table is looked up by identifier (mode idm), not by position")
	case p.Mode == CoV:
		l.cell, err = newGrid(p.LocationBits).exactCell(target.point)
	default:
		l.cell, err = newGrid(p.LocationBits).cell(target.point)
	}
	return l, err
}

// noMatch is the answer where no row matches.
func (p *Public) noMatch() Answer {
	if p.Overlap == OverlapXOR {
		return Answer{[]string{p.Encoding.decode(nil)}}
	}
	return Answer{}
}
