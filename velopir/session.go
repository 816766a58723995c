package velopir

import (
	"context"
	"errors"
	"fmt"
	"sync"
	"time"

	"example.org/velopir/internal/fhe/tfhe"
	"example.org/velopir/internal/fhe/wire"
)

// Session answers queries. It is safe to share.
type Session struct {
	public *Public
	owner  wire.Tag
	setup  SetupTime

	mutex    sync.RWMutex // Close waits for evaluations
	evaluate func(ctx context.Context, query tfhe.Seeded, options Options) ([]uint32, Stats, error)
	release  func() error
}

// SetupTime is what the steps of Server.Open took.
type SetupTime struct{ LoadKey, ServerEnc time.Duration }

// SetupTime returns zeros under Direct.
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
	if err := s.public.accept(&query.message, wire.Query, s.public.queryWords()); err != nil {
		return nil, Stats{}, err
	}
	if s.public.Engine == Gates && query.message.Tag != s.owner {
		return nil, Stats{}, fmt.Errorf("query: %w", ErrWrongKey)
	}
	if options.Parallelism < 0 || options.Batch < 0 {
		return nil, Stats{}, fmt.Errorf("n_p (%d) and batch (%d) must not be negative", options.Parallelism, options.Batch)
	}
	s.mutex.RLock()
	defer s.mutex.RUnlock()
	if s.evaluate == nil {
		return nil, Stats{}, errors.New("the session is closed")
	}
	words, stats, err := s.evaluate(ctx, query.message.Parts[0], options)
	if err != nil {
		return nil, Stats{}, err
	}
	return &Reply{s.public.message(wire.Reply, query.tag(), tfhe.Seeded{Bodies: words})}, stats, nil
}

// Close waits for running evaluations, then releases the client's keys and the
// encrypted table.
func (s *Session) Close() error {
	s.mutex.Lock()
	defer s.mutex.Unlock()
	release := s.release
	s.evaluate, s.release = nil, nil
	if release == nil {
		return nil
	}
	return release()
}
