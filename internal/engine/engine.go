// Package engine is the contract between the library and its engines, and what the
// engines share: the names of the choices, the coding of values and records.
//
// Package velopir checks a table, puts it on the grid and wraps every message in its
// envelope. An engine does the rest, on bare ciphertexts:
//
//	server:  Engine.Compile → Server.Open → Session.Evaluate
//	client:  Engine.Client  → Client.Encrypt → Client.Decrypt
package engine

import (
	"context"
	"io"
	"time"

	"example.org/velopir/accel"
	"example.org/velopir/internal/fhe/tfhe"
)

// Engine is one way to answer a lookup.
type Engine interface {
	Traits() Traits
	// Compile readies a table that the Traits allow, and fills in p's Layout.
	Compile(p *Public, table Table, backend accel.Backend) (Server, error)
	// Client checks a Layout, which may come from a dishonest server. It bounds all
	// that the client will allocate on that server's word.
	Client(p *Public) (Client, error)
}

// Reader is an Engine whose Servers are Writers, and can so be built ahead of time.
type Reader interface {
	// Read gets public parameters that Engine.Client has accepted.
	Read(p *Public, r io.Reader, backend accel.Backend) (Server, error)
}

// Writer is a Server that can store itself.
type Writer interface{ Write(w io.Writer) error }

// Traits say what an engine supports.
type Traits struct {
	Modes    []Mode
	Params   []string
	Overlaps []Overlap
	Backends []accel.Name
	// Bootstraps is set for an engine that needs a client's evaluation key and public key.
	Bootstraps bool
	// Format is the first version of the public parameters that can describe the engine.
	Format int
}

// Public is what both parties know of a table; see velopir.Public.
type Public struct {
	Params                  tfhe.Params
	Mode                    Mode
	Overlap                 Overlap
	Encoding                Encoding
	LocationBits, ValueBits int
	Step                    float64 // of the grid, in degrees
	Nearest                 int
	Within                  float64
	Layout
}

// Layout is the part of the public parameters that an engine chooses.
type Layout struct {
	Rows                   int
	Identifiers            []string
	RowNumbers             []int
	QueryBits, ReplyBlocks int
	QueryRows, Tiles       int
	Index                  []byte
}

// Client is the asking party, for one table. It is safe to share.
type Client interface {
	Words() Words
	// Encrypt makes a query. Its size and the time that it takes must not tell the location.
	Encrypt(key *tfhe.SecretKey, at Location, random *tfhe.Random) tfhe.Seeded
	// Decrypt reads a reply of the right size, whatever it holds.
	Decrypt(key *tfhe.SecretKey, at Location, reply []uint32) (Answer, error)
}

// Words are the sizes of a table's messages, which are the same for every question.
type Words struct{ PublicKey, Query, Reply int }

// Answer holds the values that match, or else the rows, from 1, that match together
// under OverlapError.
type Answer struct {
	Values    []string
	Metres    []float64 // of each value, in mode Nearest
	Ambiguous []int
}

// Server is a compiled table. It is safe to share.
type Server interface {
	// Open gets keys only if the engine bootstraps.
	Open(ctx context.Context, keys Keys) (Session, SetupTime, error)
}

// Keys are a client's, already checked against the table.
type Keys struct {
	Evaluation *tfhe.EvaluationKey
	Public     tfhe.Seeded
}

// SetupTime is velopir.SetupTime.
type SetupTime struct{ LoadKey, ServerEnc time.Duration }

// Session answers queries of the right size. It is safe to share.
type Session interface {
	Evaluate(ctx context.Context, query tfhe.Seeded, options Options) ([]uint32, Stats, error)
	Close() error
}

// Options are velopir.Options, with a Level that is known and not empty.
type Options struct {
	Circuit            Circuit
	Level              Level
	Parallelism, Batch int
	Progress           func(done, total int)
}

// Stats is velopir.Stats.
type Stats struct {
	Bootstraps     int
	CMuxes         int
	Workers, Batch int
	Busy           time.Duration
	Device         accel.DeviceTime
	Products       int
}
