package velopir

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"sync"
	"time"

	"example.org/velopir/internal/engine"
	"example.org/velopir/internal/fhe/tfhe"
	"example.org/velopir/internal/fhe/wire"
)

// Session answers queries. It is safe to share.
type Session struct {
	public     *Public
	queryWords int
	owner      wire.Tag // the fingerprint of the client's key, where the engine needs one
	setup      SetupTime

	mutex  sync.RWMutex   // Close waits for evaluations
	engine engine.Session // nil once closed
}

// SetupTime is what the steps of Server.Open took.
type SetupTime struct{ LoadKey, ServerEnc time.Duration }

// SetupTime returns zeros for an engine that does not bootstrap.
func (s *Session) SetupTime() SetupTime { return s.setup }

// Evaluate computes the encrypted reply (Algorithm 3 under Gates). It returns
// within a second after ctx ends.
func (s *Session) Evaluate(ctx context.Context, query *Query, options Options) (*Reply, Stats, error) {
	if s.public == nil {
		return nil, Stats{}, errors.New("the session was not made by Server.Open")
	}
	if query == nil {
		return nil, Stats{}, errors.New("there is no query")
	}
	if err := s.public.accept(&query.message, wire.Query, s.queryWords); err != nil {
		return nil, Stats{}, err
	}
	if s.public.Engine.Bootstraps() && query.message.Tag != s.owner {
		return nil, Stats{}, fmt.Errorf("query: %w", ErrWrongKey)
	}
	if options.Parallelism < 0 || options.Batch < 0 {
		return nil, Stats{}, fmt.Errorf("n_p (%d) and batch (%d) must not be negative", options.Parallelism, options.Batch)
	}
	s.mutex.RLock()
	defer s.mutex.RUnlock()
	if s.engine == nil {
		return nil, Stats{}, errors.New("the session is closed")
	}
	words, stats, err := s.engine.Evaluate(ctx, query.message.Parts[0], engine.Options{
		Circuit: engine.Circuit(options.Circuit), Level: engine.Level(cmp.Or(options.Level, LevelAll)),
		Parallelism: options.Parallelism, Batch: options.Batch, Progress: options.Progress,
	})
	if err != nil {
		return nil, Stats{}, err
	}
	return &Reply{s.public.message(wire.Reply, query.tag(), tfhe.Seeded{Bodies: words})}, Stats(stats), nil
}

// Close waits for running evaluations, then releases the client's keys and the
// encrypted table.
func (s *Session) Close() error {
	s.mutex.Lock()
	defer s.mutex.Unlock()
	opened := s.engine
	s.engine = nil
	if opened == nil {
		return nil
	}
	return opened.Close()
}
