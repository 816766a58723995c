package gates

import (
	"context"
	"errors"
	"fmt"
	"slices"
	"strings"
	"time"

	"example.org/velopir/accel"
	"example.org/velopir/internal/engine"
	"example.org/velopir/internal/fhe/tfhe"
	"example.org/velopir/internal/gates/algorithm"
	"example.org/velopir/internal/gates/circuit"
	"example.org/velopir/internal/gates/scheduler"
)

// server holds the table as the circuit's inputs after the query.
type server struct {
	public  *engine.Public
	bits    []bool
	backend accel.Backend
}

// Compile implements engine.Engine.
func (Engine) Compile(p *engine.Public, table engine.Table, backend accel.Backend) (engine.Server, error) {
	if err := checkTableBits(p); err != nil {
		return nil, err
	}
	s, codes := &server{public: p, backend: backend}, map[string]int64{}
	p.Rows = 0
	for _, row := range table.Priority() {
		locations, err := rowLocations(p, table, row, codes)
		if err != nil {
			return nil, err
		}
		value := table.Value(row)
		if strings.HasSuffix(value, "\x00") {
			return nil, table.Blame(row, errors.New("the value ends in a NUL byte, which the gates engine cannot tell from padding"))
		}
		for _, words := range locations {
			for _, word := range words {
				s.bits = appendBits(s.bits, word, p.LocationBits)
			}
			s.bits = appendValueBits(s.bits, p.Encoding.Encode(value), p.ValueBits)
			p.Rows++
			if p.Overlap == engine.OverlapError {
				p.RowNumbers = append(p.RowNumbers, row+1)
			}
		}
	}
	return s, checkTableBits(p)
}

// rowLocations gives the location, in d words, of each row in the circuit that stands
// for a row of the table. Identifiers are numbered as they first appear.
func rowLocations(p *engine.Public, table engine.Table, row int, codes map[string]int64) ([][]int64, error) {
	if p.Mode == engine.IntV {
		pieces, err := table.Rectangles(row)
		locations := make([][]int64, len(pieces))
		for i := range pieces {
			locations[i] = pieces[i][:]
		}
		return locations, err
	}
	l, err := table.Location(row)
	if err != nil || p.Mode == engine.CoV {
		return [][]int64{l.Point[:]}, err
	}
	code, known := codes[l.ID]
	if !known {
		code = int64(len(codes))
		if code>>p.LocationBits != 0 {
			return nil, table.Blame(row, &engine.WidthError{Err: fmt.Errorf("identifier number %d does not fit l_I = %d bits", code+1, p.LocationBits)})
		}
		codes[l.ID] = code
		p.Identifiers = append(p.Identifiers, l.ID)
	}
	return [][]int64{{code}}, nil
}

func (s *server) Open(ctx context.Context, keys engine.Keys) (engine.Session, engine.SetupTime, error) {
	start := time.Now()
	evaluator, err := s.backend.Load(ctx, keys.Evaluation)
	if err != nil {
		return nil, engine.SetupTime{}, err
	}
	loaded := time.Now()
	table := s.serverEnc(keys.Public)
	return &session{s.public, evaluator, table}, engine.SetupTime{LoadKey: loaded.Sub(start), ServerEnc: time.Since(loaded)}, nil
}

// serverEnc is Algorithm 2: each bit is added to an encryption of zero of its own.
func (s *server) serverEnc(zeros tfhe.Seeded) []tfhe.LWE {
	params := s.public.Params
	table := params.ExpandLWE(zeros)
	for i, bit := range s.bits {
		table[i][params.LWEDimension] += tfhe.Encode(bit)
	}
	return table
}

type session struct {
	public    *engine.Public
	evaluator scheduler.Evaluator
	table     []tfhe.LWE
}

func (s *session) Evaluate(ctx context.Context, query tfhe.Seeded, options engine.Options) ([]uint32, engine.Stats, error) {
	run := scheduler.Options{Parallelism: options.Parallelism, Batch: options.Batch}
	if options.Level == engine.LevelNone {
		run.Parallelism, run.Batch = 1, 1
	}
	workers, batch := s.evaluator.Plan(run.Parallelism, run.Batch)
	c, err := s.build(options, workers*batch)
	if err != nil {
		return nil, engine.Stats{}, err
	}
	if options.Progress != nil {
		done, total := 0, c.Bootstraps()
		run.Progress = func(bootstraps int) {
			done += bootstraps
			options.Progress(done, total)
		}
	}
	outputs, stats, err := scheduler.Run(ctx, s.evaluator, c, slices.Concat(s.public.Params.ExpandLWE(query), s.table), run)
	return slices.Concat(outputs...), engine.Stats{
		Bootstraps: stats.Bootstraps, Workers: stats.Workers, Batch: stats.Batch, Busy: stats.Busy, Device: stats.Device,
	}, err
}

func (s *session) build(options engine.Options, gatesInFlight int) (*circuit.Circuit, error) {
	level, err := algorithm.ParseLevel(options.Level)
	if err != nil {
		return nil, err
	}
	l := lookup(s.public)
	l.Variant, err = algorithm.NewVariant(options.Circuit, gatesInFlight)
	if err != nil {
		return nil, err
	}
	return l.Circuit(level), nil
}

func (s *session) Close() error { return s.evaluator.Close() }
