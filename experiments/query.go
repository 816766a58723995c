package experiments

import (
	"context"
	"errors"
	"fmt"
	"slices"
	"time"

	"example.org/velopir/internal/harness/results"
	"example.org/velopir/velopir"
)

// session is a client and a server that are ready for queries.
type session struct {
	table   velopir.Table
	client  *velopir.Client
	session *velopir.Session
	sizes   velopir.Sizes
}

type sessionKey struct {
	serverKey
	backendKey
}

func (b *bench) query(ctx context.Context, t *trial) error {
	key := sessionKey{t.serverKey(), keyOf(t.Config)}
	if b.sessions[key] == nil {
		if limit := b.hardware.machine.MemoryBytes; limit > 0 && b.held+t.MemoryBytes > limit/2 {
			if err := b.clear(); err != nil {
				return err
			}
		}
		s, err := b.open(ctx, t.Job, &results.Phases{})
		if err != nil {
			return err
		}
		b.sessions[key], b.held = s, b.held+t.MemoryBytes
	}
	return b.sessions[key].ask(ctx, t, &results.Phases{})
}

// protocol starts from nothing, and keeps the time of each phase.
func (b *bench) protocol(ctx context.Context, t *trial) error {
	if err := b.clear(); err != nil {
		return err
	}
	peak := watchMemory()
	defer func() { t.sample.PeakMemoryBytes = peak() }()
	s, err := b.open(ctx, t.Job, &t.sample.Phases)
	if err != nil {
		return err
	}
	return errors.Join(s.ask(ctx, t, &t.sample.Phases), s.session.Close())
}

// stopwatch returns a function that gives the seconds since it was made or last called.
func stopwatch() (lap func() float64) {
	last := time.Now()
	return func() float64 {
		start := last
		last = time.Now()
		return rounded(last.Sub(start).Seconds(), 1e9)
	}
}

func (b *bench) open(ctx context.Context, job *Job, phases *results.Phases) (s *session, err error) {
	s = &session{}
	if s.table, err = job.table.table(); err != nil {
		return nil, err
	}
	shared, err := b.sharedKeyFor(job.Config)
	if err != nil {
		return nil, err
	}
	keys, backend := b.keysFor(job.Config), shared.Backend
	if job.Engine.Bootstraps() {
		backend = shared
	}
	lap := stopwatch()
	server, err := job.serverKey().server(s.table, backend)
	if phases.CompileSeconds = lap(); err != nil {
		return nil, err
	}
	s.client, err = keys.client(server.Public())
	if phases.KeyGenSeconds = lap(); err != nil {
		return nil, err
	}
	var evk *velopir.EvaluationKey
	var pk *velopir.PublicKey
	if job.Engine.Bootstraps() {
		if keys.clientEvaluation == nil {
			keys.clientEvaluation = s.client.EvaluationKey()
		}
		evk, phases.EvaluationKeySeconds = keys.clientEvaluation, lap()
		pk = s.client.PublicKey()
		phases.PublicKeySeconds = lap()
	}
	if s.sizes, err = server.Public().Sizes(); err != nil {
		return nil, err
	}
	if s.session, err = server.Open(ctx, evk, pk); err != nil {
		return nil, err
	}
	phases.LoadKeySeconds, phases.ServerEncSeconds = shared.loadSeconds, rounded(s.session.SetupTime().ServerEnc.Seconds(), 1e9)
	return s, nil
}

// ask times one query, and compares its answer with a plain lookup.
func (s *session) ask(ctx context.Context, t *trial, phases *results.Phases) error {
	question := pickQuestion(s.table, t.Config, t.random)
	lap := stopwatch()
	query, err := s.client.Query(question.target)
	if phases.QuerySeconds = lap(); err != nil {
		return err
	}
	var reply *velopir.Reply
	var stats velopir.Stats
	options := velopir.Options{Level: t.Level, Circuit: t.Circuit, Parallelism: t.NP, Batch: t.Batch, Progress: func(done, _ int) { t.progress(done) }}
	err = t.time(func() (_ evaluation, err error) {
		reply, stats, err = s.session.Evaluate(ctx, query, options)
		return evaluation{stats.Bootstraps, stats.Workers, stats.Busy, stats.Device}, err
	})
	if err != nil {
		return err
	}
	t.sample.Traffic = results.Traffic{
		CMuxes: stats.CMuxes, EvaluationKeyBytes: s.sizes.EvaluationKey, PublicKeyBytes: s.sizes.PublicKey, QueryBytes: s.sizes.Query, ReplyBytes: s.sizes.Reply,
	}
	lap()
	answer, err := s.client.Decrypt(query, reply)
	phases.DecryptSeconds = lap()
	if !slices.Equal(answer.Values, question.answer.Values) || fmt.Sprint(err) != fmt.Sprint(question.ambiguous) {
		return fmt.Errorf("%w for %s: decrypted %s, but a plain lookup gives %s", errWrongAnswer, question.name, outcome(answer, err), outcome(question.answer, question.ambiguous))
	}
	return nil
}

func outcome(answer velopir.Answer, err error) string {
	if err != nil {
		return fmt.Sprintf("the error %q", err)
	}
	return fmt.Sprintf("%q", answer.Values)
}
