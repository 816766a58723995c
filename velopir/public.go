package velopir

import (
	"cmp"
	"encoding/hex"
	"errors"
	"fmt"
	"slices"

	"example.org/velopir/internal/engine"
	"example.org/velopir/internal/fhe/tfhe"
	"example.org/velopir/internal/fhe/wire"
	"example.org/velopir/internal/tiles/nearest"
)

// publicFormat is the latest version of Public's JSON form.
const publicFormat = 2

// Public is what a server tells every client about its table. It travels as JSON.
type Public struct {
	// Format is the first version that can describe the table: 2 for Tiles and for
	// MatchLoose, else 1. A client refuses a later one than it knows.
	Format int `json:"format"`
	// TableVersion is a SHA-256, in hex, of the table and of its settings.
	// Messages carry it, so that one made for another table is refused.
	TableVersion string   `json:"table_version"`
	Engine       Engine   `json:"engine"`
	Params       Params   `json:"params"`
	Mode         Mode     `json:"mode"`
	Overlap      Overlap  `json:"overlap"`
	Encoding     Encoding `json:"encoding"`

	// Rows is M. Under Gates a box across the antimeridian counts twice.
	Rows int `json:"M"`
	// LocationBits is l_I. For IdM only Gates uses it.
	LocationBits int `json:"l_I"`
	ValueBits    int `json:"l_S"`
	// Dimension is d, the words in a row's location: 4 for IntV, 1 for IdM, else 2.
	Dimension int `json:"d"`

	// Identifiers lists a Gates table's normalized identifiers; a query encrypts a
	// place in this list.
	Identifiers []string `json:"identifiers,omitempty"`
	// RowNumbers gives, for Gates under OverlapError, the table's row for each of the M.
	RowNumbers []int `json:"row_numbers,omitempty"`

	// QueryBits and ReplyBlocks count the TRGSW and TRLWE ciphertexts of Direct and Tiles.
	QueryBits   int `json:"query_bits,omitempty"`
	ReplyBlocks int `json:"reply_blocks,omitempty"`
	// QueryRows counts the TRLWE ciphertexts in a query of Tiles, and Tiles its tiles.
	QueryRows int `json:"query_rows,omitempty"`
	Tiles     int `json:"tiles,omitempty"`
	// Index leads from a position to its tile.
	Index []byte `json:"index,omitempty"`

	// Match, Nearest and Within are the Table's, in the modes that use them.
	Match   Match   `json:"match,omitempty"`
	Nearest int     `json:"nearest,omitempty"`
	Within  float64 `json:"within_metres,omitempty"`
	// DownloadBytes is the Table's, from format 2 on.
	DownloadBytes int `json:"download_bytes,omitempty"`
}

func (p *Public) checkChoices() error {
	err := errors.Join(
		checkChoice("engine", p.Engine, Engines()...),
		checkChoice("parameter set", string(p.Params), tfhe.Names()...),
		checkChoice("mode", p.Mode, Modes()...),
		checkChoice("overlap rule", p.Overlap, Overlaps()...),
		checkChoice("encoding", p.Encoding, Text, Unsigned),
		checkChoice("match", cmp.Or(p.Match, MatchExact), Matches()...),
	)
	return cmp.Or(err, p.Engine.Supports(Needs{Mode: p.Mode, Params: p.Params, Overlap: p.Overlap}), p.checkNearest())
}

func (p *Public) checkNearest() error {
	switch {
	case p.Mode != Nearest && (p.Nearest != 0 || p.Within != 0):
		return fmt.Errorf("a number of nearest points and a limit on their distance need the mode %q, not %q", Nearest, p.Mode)
	case p.Mode != Nearest:
		return nil
	case !engine.Overlap(p.Overlap).HasWinner():
		return fmt.Errorf("the overlap rule %q does not apply to nearest points, which come by distance and then by row", p.Overlap)
	}
	return nearest.Search{K: p.Nearest, Within: p.Within, Step: Resolution(maxLocationBits)}.Check()
}

// leastFormat keeps an earlier client from a table that it would misread.
func (p *Public) leastFormat() int {
	if p.Match != "" {
		return publicFormat
	}
	return p.Engine.traits().Format
}

func (p *Public) checkLocationBits() error {
	least := minLocationBits
	if p.Mode == IdM {
		least = 1
	}
	if p.LocationBits < least || p.LocationBits > maxLocationBits {
		return &engine.WidthError{Err: fmt.Errorf("l_I = %d must be from %d to %d", p.LocationBits, least, maxLocationBits)}
	}
	return nil
}

// check bounds everything that a client allocates on a server's word, and returns
// the engine's client.
func (p *Public) check() (engine.Client, error) {
	if p.Format < 1 || p.Format > publicFormat {
		return nil, fmt.Errorf("format version %d is not supported; this release reads versions 1 to %d", p.Format, publicFormat)
	}
	if version, err := hex.DecodeString(p.TableVersion); err != nil || len(version) != len(wire.Digest{}) {
		return nil, errors.New("the table version is not a SHA-256 in hex")
	}
	if err := errors.Join(p.checkChoices(), p.checkLocationBits()); err != nil {
		return nil, err
	}
	if p.Format < p.leastFormat() || p.DownloadBytes < 0 {
		return nil, fmt.Errorf("no table of the %s engine has format %d, match %q and %d bytes to download", p.Engine, p.Format, p.Match, p.DownloadBytes)
	}
	if p.Rows < 1 || p.ValueBits < 1 || p.ValueBits > 8*MaxValueBytes || p.Dimension != p.Mode.dimension() {
		return nil, fmt.Errorf("no table of mode %s has M = %d, l_S = %d and d = %d", p.Mode, p.Rows, p.ValueBits, p.Dimension)
	}
	return registry[p.Engine].Client(p.forEngine())
}

// forEngine and setLayout carry the fields between the two packages' types.
func (p *Public) forEngine() *engine.Public {
	return &engine.Public{
		Params: p.tfhe(), Mode: engine.Mode(p.Mode), Overlap: engine.Overlap(p.Overlap), Encoding: engine.Encoding(p.Encoding),
		LocationBits: p.LocationBits, ValueBits: p.ValueBits, Step: Resolution(p.LocationBits), Nearest: p.Nearest, Within: p.Within,
		Layout: engine.Layout{
			Rows: p.Rows, Identifiers: p.Identifiers, RowNumbers: p.RowNumbers,
			QueryBits: p.QueryBits, ReplyBlocks: p.ReplyBlocks, QueryRows: p.QueryRows, Tiles: p.Tiles, Index: p.Index,
		},
	}
}

func (p *Public) setLayout(l engine.Layout) {
	p.Rows, p.Identifiers, p.RowNumbers = l.Rows, l.Identifiers, l.RowNumbers
	p.QueryBits, p.ReplyBlocks = l.QueryBits, l.ReplyBlocks
	p.QueryRows, p.Tiles, p.Index = l.QueryRows, l.Tiles, l.Index
}

func (p Public) clone() Public {
	p.Identifiers, p.RowNumbers = slices.Clone(p.Identifiers), slices.Clone(p.RowNumbers)
	p.Index = slices.Clone(p.Index)
	return p
}

// tfhe and version need a checked Public.
func (p *Public) tfhe() tfhe.Params {
	params, _ := tfhe.ByName(string(p.Params))
	return params
}

func (p *Public) version() (digest wire.Digest) {
	_, _ = hex.Decode(digest[:], []byte(p.TableVersion))
	return digest
}

// Sizes are the bytes of a table's marshalled messages; 0 where there is none.
type Sizes struct{ EvaluationKey, PublicKey, Query, Reply int }

// Sizes returns the exact size of each message, after checking that p is sound.
func (p Public) Sizes() (Sizes, error) {
	client, err := p.check()
	if err != nil {
		return Sizes{}, fmt.Errorf("public parameters: %w", err)
	}
	words := client.Words()
	sizes := Sizes{Query: wire.Size(words.Query), Reply: wire.Size(words.Reply)}
	if p.Engine.Bootstraps() {
		sizes.EvaluationKey = wire.Size(evaluationKeyWords(p.tfhe())...)
		sizes.PublicKey = wire.Size(words.PublicKey)
	}
	return sizes, nil
}
