package main

import (
	"context"
	"errors"
	"fmt"
	"time"

	"example.org/velopir/internal/numeral"
	"example.org/velopir/velopir"
	"example.org/velopir/velopir/remote"
)

// parties are a client and a server in one process.
type parties struct {
	console *console
	options velopir.Options
	table   *loadedTable
	public  velopir.Public
	client  *velopir.Client
	session *velopir.Session // nil until the first query, since keys take long to make
}

// exchange takes the steps of the protocol.
func (p *parties) exchange(ctx context.Context, target velopir.Target, watch *stopwatch) (*outcome, error) {
	query, err := p.client.Query(target)
	if err != nil {
		return nil, &remote.AnswerError{Err: err}
	}
	watch.lap("encrypt")
	keyBytes, err := p.open(ctx, watch)
	if err != nil {
		return nil, err
	}

	bar, options := &progress{console: p.console, start: time.Now()}, p.options
	options.Progress = bar.update
	reply, stats, err := p.session.Evaluate(ctx, query, options)
	bar.clear()
	if err != nil {
		return nil, err
	}
	watch.lap("server")
	answer, err := p.client.Decrypt(query, reply)
	if ambiguous, ok := errors.AsType[*velopir.AmbiguousError](err); ok {
		err = fmt.Errorf("%s match (%s), and --overlap is error",
			numeral.Plural(len(ambiguous.Rows), "row"), listed(nameRows(p.table.rows, ambiguous.Rows), len(ambiguous.Rows)))
	}
	if err != nil {
		return nil, &remote.AnswerError{Err: err}
	}
	watch.lap("decrypt")

	result, err := newOutcome(p.public, answer, keyBytes)
	result.Bootstraps, result.Products, result.Bytes.Download = stats.Bootstraps, stats.Products, p.table.download
	if !p.public.Engine.Bootstraps() { // also where a small table needs none
		result.CMuxes = &stats.CMuxes
	}
	return result, err
}

// open hands the client's keys to the server, unless it has them, and returns the bytes sent.
func (p *parties) open(ctx context.Context, watch *stopwatch) (keyBytes int, err error) {
	if p.session != nil {
		return 0, nil
	}
	p.session, err = untilDone(ctx, func() (*velopir.Session, error) {
		return p.table.server.Open(ctx, p.client.EvaluationKey(), p.client.PublicKey())
	})
	if err != nil {
		return 0, err
	}
	if p.public.Engine.Bootstraps() {
		watch.lap("keys")
	}
	sizes, err := p.public.Sizes()
	return sizes.EvaluationKey + sizes.PublicKey, err
}

func (p *parties) close() error {
	if p.session == nil {
		return nil
	}
	return p.session.Close()
}
