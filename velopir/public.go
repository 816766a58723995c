package velopir

import (
	"encoding/hex"
	"errors"
	"fmt"
	"slices"

	"example.org/velopir/internal/fhe/tfhe"
	"example.org/velopir/internal/fhe/wire"
	"example.org/velopir/internal/gates/algorithm"
)

// publicFormat is the version of Public's JSON form.
const publicFormat = 1

// Public is what a server tells every client about its table. It travels as JSON.
type Public struct {
	Format int `json:"format"`
	// TableVersion is a SHA-256, in hex, of the table and of the fields below.
	// Messages carry it, so that one made for another table is refused.
	TableVersion string   `json:"table_version"`
	Engine       Engine   `json:"engine"`
	Params       Params   `json:"params"`
	Mode         Mode     `json:"mode"`
	Overlap      Overlap  `json:"overlap"`
	Encoding     Encoding `json:"encoding"`

	// Rows is M. Under Gates a box across the antimeridian counts twice.
	Rows int `json:"M"`
	// LocationBits is l_I. Direct hashes identifiers, and so does not use it for IdM.
	LocationBits int `json:"l_I"`
	ValueBits    int `json:"l_S"`
	// Dimension is d, the words in a row's location: 4 for IntV, 2 for CoV, 1 for IdM.
	Dimension int `json:"d"`

	// Identifiers lists a Gates table's normalized identifiers; a query encrypts a
	// place in this list.
	Identifiers []string `json:"identifiers,omitempty"`
	// RowNumbers gives, for Gates under OverlapError, the table's row for each of the M.
	RowNumbers []int `json:"row_numbers,omitempty"`

	// QueryBits and ReplyBlocks count the TRGSW and TRLWE ciphertexts of Direct.
	QueryBits   int `json:"query_bits,omitempty"`
	ReplyBlocks int `json:"reply_blocks,omitempty"`
}

func (p *Public) checkChoices() error {
	err := errors.Join(
		checkChoice("engine", p.Engine, Direct, Gates),
		checkChoice("parameter set", p.Params, Modern, Paper),
		checkChoice("mode", p.Mode, IntV, CoV, IdM),
		checkChoice("overlap rule", p.Overlap, OverlapSmallest, OverlapFirst, OverlapAll, OverlapError, OverlapXOR),
		checkChoice("encoding", p.Encoding, Text, Unsigned),
	)
	if err == nil && p.Engine == Gates && p.Overlap == OverlapAll {
		return errors.New(`the overlap rule "all" needs the direct engine`)
	}
	return err
}

func (p *Public) checkLocationBits() error {
	least := minLocationBits
	if p.Mode == IdM {
		least = 1
	}
	if p.LocationBits < least || p.LocationBits > maxLocationBits {
		return fmt.Errorf("l_I = %d must be from %d to %d", p.LocationBits, least, maxLocationBits)
	}
	return nil
}

// validate bounds everything that a client allocates on a server's word.
func (p *Public) validate() error {
	if p.Format != publicFormat {
		return fmt.Errorf("format version %d is not supported; this release reads version %d", p.Format, publicFormat)
	}
	if version, err := hex.DecodeString(p.TableVersion); err != nil || len(version) != len(wire.Digest{}) {
		return errors.New("the table version is not a SHA-256 in hex")
	}
	if err := errors.Join(p.checkChoices(), p.checkLocationBits()); err != nil {
		return err
	}
	if p.Rows < 1 || p.ValueBits < 1 || p.ValueBits > 8*MaxValueBytes || p.Dimension != p.mode().RowWords {
		return fmt.Errorf("no table of mode %s has M = %d, l_S = %d and d = %d", p.Mode, p.Rows, p.ValueBits, p.Dimension)
	}
	if p.Engine == Gates {
		return p.validateGates()
	}
	return p.validateDirect()
}

func (p Public) clone() Public {
	p.Identifiers, p.RowNumbers = slices.Clone(p.Identifiers), slices.Clone(p.RowNumbers)
	return p
}

func (p *Public) mode() algorithm.Mode { return algorithm.Modes[string(p.Mode)] }

// tfhe and version need a validated Public.
func (p *Public) tfhe() tfhe.Params {
	params, _ := tfhe.ByName(string(p.Params))
	return params
}

func (p *Public) version() (digest wire.Digest) {
	_, _ = hex.Decode(digest[:], []byte(p.TableVersion))
	return digest
}

// queryWords and replyWords are the same for every query against a table.
func (p *Public) queryWords() int {
	if p.Engine == Gates {
		return p.mode().QueryWords * p.LocationBits
	}
	return p.QueryBits * p.tfhe().TRGSWBodyLen()
}

func (p *Public) replyWords() int {
	if p.Engine == Gates {
		return (p.ValueBits + p.lookup().Selection.Flags(p.Rows)) * p.tfhe().LWELen()
	}
	return p.ReplyBlocks * p.tfhe().TRLWELen()
}

// Sizes are the bytes of a table's marshalled messages; 0 where there is none.
type Sizes struct{ EvaluationKey, PublicKey, Query, Reply int }

// Sizes returns the exact size of each message, after checking that p is sound.
func (p Public) Sizes() (Sizes, error) {
	if err := p.validate(); err != nil {
		return Sizes{}, fmt.Errorf("public parameters: %w", err)
	}
	sizes := Sizes{Query: wire.Size(p.queryWords()), Reply: wire.Size(p.replyWords())}
	if params := p.tfhe(); p.Engine == Gates {
		sizes.EvaluationKey = wire.Size(evaluationKeyWords(params)...)
		sizes.PublicKey = wire.Size(p.tableBits())
	}
	return sizes, nil
}
