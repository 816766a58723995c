package transport

import (
	"cmp"
	"context"
	"encoding/hex"
	"errors"
	"fmt"
	"net/http"
	"os"

	"example.org/velopir/internal/fhe/wire"
	"example.org/velopir/velopir"
)

func (s *Server) answer(w http.ResponseWriter, r *http.Request) ([]byte, error) {
	session := s.shared
	if s.public.Engine == velopir.Gates {
		name, err := parseKeyName(r)
		if err != nil {
			return nil, err
		}
		held := s.keys.borrow(name)
		if held == nil {
			return nil, refuse(statusUnknownKey, "the server does not hold this client's keys; send them to "+keysPath)
		}
		defer s.keys.giveBack(held)
		session = held.session
	}
	body, err := s.readBody(w, r, s.sizes.Query)
	if err != nil {
		return nil, err
	}
	var query velopir.Query
	if err := cmp.Or(s.checkHeader(body, wire.Query), badRequest(query.UnmarshalBinary(body)), checkLength(body, s.sizes.Query)); err != nil {
		return nil, err
	}
	var reply *velopir.Reply
	err = s.queue.run(r.Context(), s.limits.Timeout, func(ctx context.Context) (err error) {
		reply, _, err = session.Evaluate(ctx, &query, s.options)
		return err
	})
	if err != nil {
		return nil, err
	}
	return reply.MarshalBinary()
}

// storeKeys reads an evaluation key and, straight after it, a public key.
func (s *Server) storeKeys(w http.ResponseWriter, r *http.Request) ([]byte, error) {
	name, err := parseKeyName(r)
	if err != nil {
		return nil, err
	}
	if !s.keys.hasRoom(name) {
		return nil, errKeysInUse
	}
	if !s.uploads.tryAcquire() {
		return nil, refuse(statusBusy, "too many keys are arriving at once")
	}
	defer s.uploads.release()
	size := s.sizes.EvaluationKey + s.sizes.PublicKey
	body, err := s.readBody(w, r, size)
	if err != nil {
		return nil, err
	}
	var evk velopir.EvaluationKey
	var pk velopir.PublicKey
	split := min(len(body), s.sizes.EvaluationKey)
	err = cmp.Or(
		s.checkHeader(body, wire.EvaluationKey), badRequest(evk.UnmarshalBinary(body[:split])),
		s.checkHeader(body[split:], wire.PublicKey), badRequest(pk.UnmarshalBinary(body[split:])), checkLength(body, size),
	)
	if err != nil {
		return nil, err
	}
	return nil, s.queue.run(r.Context(), s.limits.Timeout, func(ctx context.Context) error {
		session, err := s.table.Open(ctx, &evk, &pk)
		if err != nil {
			return err
		}
		return s.keys.put(name, session)
	})
}

func parseKeyName(r *http.Request) (keyName, error) {
	name, err := hex.DecodeString(r.Header.Get(keyHeader))
	if err != nil || len(name) != len(keyName{}) {
		return keyName{}, refuse(http.StatusBadRequest, "the header "+keyHeader+" must hold 64 hex digits")
	}
	return keyName(name), nil
}

// readBody comes before the wait for a worker: net/http notices that a client has
// gone only once its body is read.
func (s *Server) readBody(w http.ResponseWriter, r *http.Request, size int) (body []byte, err error) {
	if err = errTooLong; r.ContentLength <= int64(size) {
		_ = http.NewResponseController(w).SetReadDeadline(s.transferDeadline(size)) // fails only if the client has gone
		body, err = readAtMost(r.Body, size)
	}
	switch {
	case err == nil:
		return body, nil
	case errors.Is(err, errTooLong):
		return nil, refuse(http.StatusRequestEntityTooLarge, fmt.Sprintf("the body is longer than the %d bytes that this version of the table needs", size))
	case errors.Is(err, os.ErrDeadlineExceeded):
		return nil, refuse(http.StatusRequestTimeout, "the body arrived too slowly")
	default:
		return nil, refuse(http.StatusBadRequest, "the body broke off")
	}
}

// checkHeader refuses what belongs to another table before it takes a worker.
func (s *Server) checkHeader(data []byte, kind wire.Kind) error {
	header, err := wire.Header(data, kind)
	switch {
	case err != nil:
		return badRequest(err)
	case kind != wire.EvaluationKey && hex.EncodeToString(header.Table[:]) != s.public.TableVersion:
		return velopir.ErrWrongTable
	case header.Params != string(s.public.Params):
		return badRequest(fmt.Errorf("%s: it is for the %s parameters, but the table uses %s", kind, header.Params, s.public.Params))
	}
	return nil
}

func checkLength(body []byte, size int) error {
	if len(body) != size {
		return badRequest(fmt.Errorf("the body has %d bytes, but this table needs %d", len(body), size))
	}
	return nil
}

func badRequest(err error) error {
	if err == nil {
		return nil
	}
	return refuse(http.StatusBadRequest, err.Error())
}
