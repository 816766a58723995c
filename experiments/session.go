package experiments

import (
	"context"
	"encoding/json"

	"example.org/velopir/velopir"
)

// session is a client and a server of one of the library's engines.
type session struct {
	client      client
	server      *velopir.Session
	sizes       velopir.Sizes
	publicBytes int
}

// openSession notes the time of each phase in the trial's sample.
func (b *bench) openSession(ctx context.Context, t *trial, table velopir.Table) (*session, error) {
	shared, err := b.sharedKeyFor(t.Config)
	if err != nil {
		return nil, err
	}
	keys, backend := b.keysFor(t.Config), shared.Backend
	if t.Config.Engine.Bootstraps() {
		backend = shared
	}
	s, phases, lap := &session{}, &t.sample.Phases, stopwatch()
	server, err := t.serverKey().server(table, backend)
	if err != nil {
		return nil, err
	}
	phases.CompileSeconds = lap()
	if s.client, err = keys.client(server.Public()); err != nil {
		return nil, err
	}
	phases.KeyGenSeconds = lap()
	var evk *velopir.EvaluationKey
	var pk *velopir.PublicKey
	if t.Config.Engine.Bootstraps() {
		evk = s.client.EvaluationKey()
		phases.EvaluationKeySeconds = lap()
		pk = s.client.PublicKey()
		phases.PublicKeySeconds = lap()
	}
	if err := s.measureMessages(server.Public()); err != nil {
		return nil, err
	}
	if s.server, err = server.Open(ctx, evk, pk); err != nil {
		return nil, err
	}
	phases.LoadKeySeconds, phases.ServerEncSeconds = shared.loadSeconds, rounded(s.server.SetupTime().ServerEnc.Seconds(), 1e9)
	return s, nil
}

func (s *session) measureMessages(public velopir.Public) error {
	encoded, err := json.Marshal(public)
	if err != nil {
		return err
	}
	s.publicBytes = len(encoded)
	s.sizes, err = public.Sizes()
	return err
}

func (s *session) ask(ctx context.Context, t *trial, q question) error {
	sample, lap := &t.sample, stopwatch()
	query, err := s.client.Query(q.forLibrary())
	if err != nil {
		return err
	}
	sample.QuerySeconds = lap()
	var reply *velopir.Reply
	var stats velopir.Stats
	options := velopir.Options{Level: t.Config.Level, Circuit: t.Config.Circuit, Parallelism: t.NP, Batch: t.Batch, Progress: func(done, _ int) { t.progress(done) }}
	err = t.time(func() (_ evaluation, err error) {
		reply, stats, err = s.server.Evaluate(ctx, query, options)
		return evaluation{stats.Bootstraps, stats.Workers, stats.Busy, stats.Device}, err
	})
	if err != nil {
		return err
	}
	sample.CMuxes, sample.PublicBytes = stats.CMuxes, s.publicBytes
	sample.EvaluationKeyBytes, sample.PublicKeyBytes = s.sizes.EvaluationKey, s.sizes.PublicKey
	sample.QueryBytes, sample.ReplyBytes = s.sizes.Query, s.sizes.Reply
	lap()
	answer, err := s.client.Decrypt(query, reply)
	sample.DecryptSeconds = lap()
	return q.check(answer, err)
}

func (s *session) close() error { return s.server.Close() }
