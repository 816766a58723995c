package velopir

import (
	"bufio"
	"cmp"
	"context"
	"crypto/sha256"
	"encoding/binary"
	"encoding/hex"
	"encoding/json"
	"errors"
	"fmt"
	"math"

	"example.org/velopir/internal/engine"
	"example.org/velopir/internal/fhe/wire"
)

// Server holds a table in the clear. It is safe to share.
type Server struct {
	public Public
	words  engine.Words
	engine engine.Server
}

// NewServer checks and encodes a table, and keeps no reference to it. A value or
// coordinate that does not fit is a *RowError; nothing is ever cut.
func NewServer(table Table, config Config) (*Server, error) {
	table.Encoding = cmp.Or(table.Encoding, Text)
	if config.Engine == "" && Direct.Supports(Needs{Mode: table.Mode}) != nil {
		config.Engine = Tiles
	}
	s := &Server{public: Public{
		Mode: table.Mode, Encoding: table.Encoding, Rows: len(table.Rows),
		Engine: cmp.Or(config.Engine, Direct), Params: cmp.Or(config.Params, Modern), Overlap: cmp.Or(config.Overlap, OverlapSmallest),
	}}
	if err := s.public.measure(&table); err != nil {
		return nil, err
	}
	backend, err := s.public.Engine.backend(config.Backend)
	if err != nil {
		return nil, err
	}
	inner := s.public.forEngine()
	s.engine, err = registry[s.public.Engine].Compile(inner, gridTable{&table, newGrid(inner.LocationBits), s.public.Overlap}, backend)
	if err != nil {
		return nil, err
	}
	s.public.setLayout(inner.Layout)
	s.public.TableVersion = tableVersion(&s.public, &table)
	if s.public.Format > 1 { // after the version, which so does not depend on the compressor
		s.public.DownloadBytes = table.DownloadBytes()
	}
	client, err := s.public.check()
	if err != nil {
		return nil, err
	}
	s.words = client.Words()
	return s, nil
}

// measure fills in what the table decides, and the format that can say it.
func (p *Public) measure(table *Table) (err error) {
	p.Nearest, p.Within = table.Nearest, table.Within
	if p.Mode == Nearest {
		p.Nearest = cmp.Or(p.Nearest, 1)
	}
	if p.Mode == IdM && table.Match != MatchExact {
		p.Match = table.Match
	}
	p.Format = p.leastFormat()
	if err := p.checkChoices(); err != nil {
		return err
	}
	if len(table.Rows) == 0 {
		return errors.New("the table has no rows")
	}
	p.Dimension, p.LocationBits = p.Mode.dimension(), table.locationBits()
	if err := p.checkLocationBits(); err != nil {
		return err
	}
	p.ValueBits, err = table.checkValues()
	return err
}

func tableVersion(p *Public, table *Table) string {
	hash := sha256.New()
	w := bufio.NewWriter(hash)
	_ = json.NewEncoder(w).Encode(p) // plain data into a hash cannot fail
	for i := range table.Rows {
		row, record := &table.Rows[i], w.AvailableBuffer()
		if p.Mode == InPolygon {
			record = row.Shape.appendTo(record)
		} else if p.Mode != IdM {
			record = appendFloats(record, row.Box.South, row.Box.North, row.Box.West, row.Box.East, row.Point.Lat, row.Point.Lon)
		}
		_, _ = w.Write(engine.AppendText(engine.AppendText(record, row.ID), row.Value))
	}
	_ = w.Flush()
	return hex.EncodeToString(hash.Sum(nil))
}

func appendFloats(bytes []byte, numbers ...float64) []byte {
	for _, number := range numbers {
		bytes = binary.LittleEndian.AppendUint64(bytes, math.Float64bits(number))
	}
	return bytes
}

// Public returns what a client needs to know.
func (s *Server) Public() Public { return s.public.clone() }

// Open readies the server for one client. Under Gates it loads the evaluation key
// and encrypts the table with the public key (ServerEnc, Algorithm 2). The other
// engines need neither and keep nothing, so one Session serves all their clients.
func (s *Server) Open(ctx context.Context, evk *EvaluationKey, pk *PublicKey) (*Session, error) {
	if s.engine == nil {
		return nil, errors.New("the server was not made by NewServer")
	}
	session := &Session{public: &s.public, queryWords: s.words.Query}
	var keys engine.Keys
	if s.public.Engine.Bootstraps() {
		if err := s.checkKeys(evk, pk); err != nil {
			return nil, fmt.Errorf("opening a session: %w", err)
		}
		keys, session.owner = engine.Keys{Evaluation: evk.key, Public: pk.message.Parts[0]}, evk.owner
	}
	opened, setup, err := s.engine.Open(ctx, keys)
	if err != nil {
		return nil, fmt.Errorf("opening a session: %w", err)
	}
	session.engine, session.setup = opened, SetupTime(setup)
	return session, nil
}

func (s *Server) checkKeys(evk *EvaluationKey, pk *PublicKey) error {
	p := &s.public
	if evk == nil || evk.key == nil || pk == nil {
		return fmt.Errorf("the %s engine needs the client's evaluation key and public key", p.Engine)
	}
	if err := cmp.Or(p.acceptParams(wire.EvaluationKey, evk.key.Params.Name), p.accept(&pk.message, wire.PublicKey, s.words.PublicKey)); err != nil {
		return err
	}
	if pk.message.Tag != evk.owner {
		return fmt.Errorf("public key: %w", ErrWrongKey)
	}
	return nil
}
