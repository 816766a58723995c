package velopir

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"slices"
	"strings"
	"time"

	"example.org/velopir/accel"
	"example.org/velopir/internal/fhe/tfhe"
	"example.org/velopir/internal/fhe/wire"
	"example.org/velopir/internal/gates/algorithm"
	"example.org/velopir/internal/gates/scheduler"
)

// gatesTable is the table as the circuit's inputs after the query.
type gatesTable struct {
	bits    []bool
	backend accel.Backend
}

func newGatesTable(p *Public, table *Table, backend accel.Backend) (*gatesTable, error) {
	if err := p.checkTableBits(); err != nil {
		return nil, err
	}
	t, codes := &gatesTable{backend: backend}, map[string]int64{}
	p.Rows = 0
	for _, index := range table.priority(p.Overlap) {
		locations, err := p.rowLocations(table, index, codes)
		if err != nil {
			return nil, err
		}
		value := table.Rows[index].Value
		if strings.HasSuffix(value, "\x00") {
			return nil, table.rowError(index, errors.New("the value ends in a NUL byte, which the gates engine cannot tell from padding"))
		}
		for _, words := range locations {
			for _, word := range words {
				t.bits = appendBits(t.bits, word, p.LocationBits)
			}
			t.bits = appendValueBits(t.bits, p.Encoding.encode(value), p.ValueBits)
			if p.Rows++; p.Overlap == OverlapError {
				p.RowNumbers = append(p.RowNumbers, index+1)
			}
		}
	}
	return t, p.checkTableBits()
}

// rowLocations gives the d words of each row of the circuit that a table's row
// becomes. Identifiers are numbered as they first appear.
func (p *Public) rowLocations(table *Table, index int, codes map[string]int64) ([][]int64, error) {
	g := newGrid(p.LocationBits)
	if p.Mode == IntV {
		pieces, err := g.rectangles(table.Rows[index].Box)
		if err != nil {
			return nil, table.rowError(index, err)
		}
		locations := make([][]int64, len(pieces))
		for i := range pieces {
			locations[i] = pieces[i][:]
		}
		return locations, nil
	}
	l, err := table.locate(index, g)
	if err != nil || p.Mode == CoV {
		return [][]int64{l.cell[:]}, err
	}
	code, known := codes[l.id]
	if !known {
		if code = int64(len(codes)); code>>p.LocationBits != 0 {
			return nil, table.rowError(index, fmt.Errorf("identifier number %d does not fit l_I = %d bits", code+1, p.LocationBits))
		}
		codes[l.id], p.Identifiers = code, append(p.Identifiers, l.id)
	}
	return [][]int64{{code}}, nil
}

func (t *gatesTable) open(ctx context.Context, s *Session, evk *EvaluationKey, pk *PublicKey) error {
	if evk == nil || evk.key == nil || pk == nil {
		return errors.New("the gates engine needs the client's evaluation key and public key")
	}
	p := s.public
	if err := cmp.Or(p.acceptParams(wire.EvaluationKey, evk.key.Params.Name), p.accept(&pk.message, wire.PublicKey, p.tableBits())); err != nil {
		return err
	}
	if pk.message.Tag != evk.owner {
		return fmt.Errorf("public key: %w", ErrWrongKey)
	}
	start := time.Now()
	evaluator, err := t.backend.Load(ctx, evk.key)
	if err != nil {
		return err
	}
	loaded := time.Now()
	encrypted := &gatesSession{p, evaluator, t.serverEnc(p.tfhe(), pk.message.Parts[0])}
	s.owner, s.evaluate, s.release = evk.owner, encrypted.evaluate, evaluator.Close
	s.setup = SetupTime{loaded.Sub(start), time.Since(loaded)}
	return nil
}

// serverEnc is Algorithm 2: each bit is added to an encryption of zero of its own.
func (t *gatesTable) serverEnc(params tfhe.Params, zeros tfhe.Seeded) []tfhe.LWE {
	table := params.ExpandLWE(zeros)
	for i, bit := range t.bits {
		table[i][params.LWEDimension] += tfhe.Encode(bit)
	}
	return table
}

type gatesSession struct {
	public    *Public
	evaluator scheduler.Evaluator
	table     []tfhe.LWE
}

func (s *gatesSession) evaluate(ctx context.Context, query tfhe.Seeded, options Options) ([]uint32, Stats, error) {
	level, err := algorithm.ParseLevel(string(cmp.Or(options.Level, LevelAll)))
	if err != nil {
		return nil, Stats{}, err
	}
	c, run := s.public.lookup().Circuit(level), scheduler.Options{Parallelism: options.Parallelism, Batch: options.Batch}
	if level == algorithm.LevelNone {
		run.Parallelism, run.Batch = 1, 1
	}
	if options.Progress != nil {
		done, total := 0, c.Bootstraps()
		run.Progress = func(bootstraps int) {
			done += bootstraps
			options.Progress(done, total)
		}
	}
	outputs, stats, err := scheduler.Run(ctx, s.evaluator, c, slices.Concat(s.public.tfhe().ExpandLWE(query), s.table), run)
	return slices.Concat(outputs...), Stats{
		Bootstraps: stats.Bootstraps, Workers: stats.Workers, Batch: stats.Batch, Busy: stats.Busy, Device: stats.Device,
	}, err
}
