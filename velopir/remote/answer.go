package remote

import (
	"cmp"
	"context"
	"encoding/hex"
	"fmt"
	"net/http"
	"time"

	"example.org/velopir/internal/fhe/wire"
	"example.org/velopir/velopir"
)

// tableForBody refuses a body that was made for another version, before it is sent.
func (h *Handler) tableForBody(r *http.Request) (*servedTable, error) {
	table, err := h.tableFor(r)
	if err != nil {
		return nil, err
	}
	if version := r.Header.Get(tableHeader); version != "" && version != table.public.TableVersion {
		return nil, velopir.ErrWrongTable
	}
	return table, nil
}

func (h *Handler) answer(w http.ResponseWriter, r *http.Request) (int, error) {
	table, err := h.tableForBody(r)
	if err != nil {
		return 0, err
	}
	var name keyName
	if table.shared == nil {
		if name, err = table.keyName(r); err != nil {
			return 0, err
		}
		if !h.keys.holds(name) {
			return 0, errUnknownKey
		}
	}
	body, err := h.admit(w, r, table.sizes.Query, h.queue.places)
	if err != nil {
		return 0, err
	}
	defer h.queue.places.release() // after sending, so that slow readers are bounded too
	var query velopir.Query
	if err := cmp.Or(table.checkHeader(body, wire.Query), badRequest(query.UnmarshalBinary(body)), checkLength(body, table.sizes.Query)); err != nil {
		return 0, err
	}
	reply, err := h.evaluate(r.Context(), table, name, &query)
	if err != nil {
		return 0, err
	}
	if body, err = reply.MarshalBinary(); err != nil {
		return 0, err
	}
	return h.send(w, binaryType, body), nil
}

func (h *Handler) evaluate(ctx context.Context, table *servedTable, name keyName, query *velopir.Query) (reply *velopir.Reply, err error) {
	session := table.shared
	if session == nil {
		held := h.keys.borrow(name)
		if held == nil {
			return nil, errUnknownKey
		}
		defer h.keys.giveBack(held)
		session = held.session
	}
	ctx, cancel := context.WithTimeout(ctx, h.limits.Timeout)
	defer cancel()
	queued := time.Now()
	err = h.queue.run(ctx, func() (err error) {
		start := time.Now()
		h.metrics.waiting.Observe(start.Sub(queued).Seconds())
		if reply, _, err = session.Evaluate(ctx, query, h.evaluation); err == nil {
			h.metrics.evaluating.Observe(time.Since(start).Seconds())
		}
		return err
	})
	return reply, err
}

// storeKeys reads an evaluation key and, straight after it, a public key.
func (h *Handler) storeKeys(w http.ResponseWriter, r *http.Request) (int, error) {
	table, err := h.tableForBody(r)
	if err != nil {
		return 0, err
	}
	if table.shared != nil {
		return 0, refuse(http.StatusNotFound, "this table's engine takes no keys")
	}
	name, err := table.keyName(r)
	if err != nil {
		return 0, err
	}
	body, err := h.admit(w, r, table.sizes.EvaluationKey+table.sizes.PublicKey, h.uploads)
	if err != nil {
		return 0, err
	}
	defer h.uploads.release()
	evk, pk, err := table.parseKeys(body)
	if err != nil {
		return 0, err
	}
	ctx, cancel := context.WithTimeout(r.Context(), h.limits.Timeout)
	defer cancel()
	slot, err := h.keys.reserve(ctx, name, h.queue)
	if err != nil {
		return 0, err
	}
	err = h.queue.run(ctx, func() error {
		session, err := table.server.Open(ctx, evk, pk)
		if err == nil {
			h.keys.fill(slot, session, h.patience)
		}
		return err
	})
	if err != nil {
		h.keys.abandon(slot)
		return 0, err
	}
	return h.sendStatus(w, http.StatusNoContent), nil
}

func (t *servedTable) parseKeys(body []byte) (*velopir.EvaluationKey, *velopir.PublicKey, error) {
	var evk velopir.EvaluationKey
	var pk velopir.PublicKey
	split := min(len(body), t.sizes.EvaluationKey)
	return &evk, &pk, cmp.Or(
		t.checkHeader(body, wire.EvaluationKey), badRequest(evk.UnmarshalBinary(body[:split])),
		t.checkHeader(body[split:], wire.PublicKey), badRequest(pk.UnmarshalBinary(body[split:])),
		checkLength(body, t.sizes.EvaluationKey+t.sizes.PublicKey),
	)
}

func (t *servedTable) keyName(r *http.Request) (keyName, error) {
	const digits = 64
	text := r.Header.Get(keyHeader)
	name, err := hex.DecodeString(text)
	if err != nil || len(text) != digits {
		return keyName{}, refuse(http.StatusBadRequest, fmt.Sprintf("the header %s must hold %d hex digits", keyHeader, digits))
	}
	return keyName{client: string(name), table: t.public.TableVersion}, nil
}

// checkHeader refuses what belongs to another table before it takes a worker.
func (t *servedTable) checkHeader(data []byte, kind wire.Kind) error {
	header, err := wire.Header(data, kind)
	switch {
	case err != nil:
		return badRequest(err)
	case kind != wire.EvaluationKey && hex.EncodeToString(header.Table[:]) != t.public.TableVersion:
		return velopir.ErrWrongTable
	case header.Params != string(t.public.Params):
		return badRequest(fmt.Errorf("%s: it is for the %s parameters, but the table uses %s", kind, header.Params, t.public.Params))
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
