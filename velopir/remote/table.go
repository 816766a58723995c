package remote

import (
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"net/http"
	"strconv"
	"sync"
	"time"

	"example.org/velopir/velopir"
)

// Table is what a Handler serves.
type Table struct {
	Server *velopir.Server
	// Legacy, if set, builds the same table for an engine of Public.Format 1. It
	// is called once, when the first client comes that cannot read Server's format.
	// Without it such clients are refused.
	Legacy func() (*velopir.Server, error)
}

// servedTable is a table with all that its requests share.
type servedTable struct {
	server     *velopir.Server
	public     velopir.Public
	publicJSON []byte
	sizes      velopir.Sizes
	shared     *velopir.Session // nil if each client needs its own
}

func newServedTable(server *velopir.Server) (t *servedTable, err error) {
	if server == nil {
		return nil, errors.New("there is no table")
	}
	t = &servedTable{server: server, public: server.Public()}
	if t.sizes, err = t.public.Sizes(); err != nil {
		return nil, err
	}
	if t.publicJSON, err = json.Marshal(t.public); err != nil {
		return nil, err
	}
	if !t.public.Engine.Bootstraps() {
		// Such a session holds nothing but the table, so it needs no closing. A
		// replaced table is collected when its last request has ended.
		t.shared, err = server.Open(context.Background(), nil, nil)
	}
	return t, err
}

// edition is one version of the table, in the forms that clients read.
type edition struct {
	*servedTable

	buildLegacy func() (*velopir.Server, error)
	legacyOnce  sync.Once
	legacyDone  chan struct{}
	legacy      *servedTable // nil if it could not be built
}

// Reload serves the table that load returns. The old table answers while load
// runs, finishes the queries that it has, and stays if load fails. Clients follow by
// themselves. The outcome is logged and counted, unless this is the first table.
func (h *Handler) Reload(load func() (Table, error)) error {
	h.reloading.Lock()
	defer h.reloading.Unlock()
	start, first := time.Now(), h.current.Load() == nil
	table, err := load()
	changed := false
	if err == nil {
		changed, err = h.replace(table)
	}
	if first {
		return err
	}
	public := h.current.Load().public
	if err != nil {
		h.metrics.reloads.WithLabelValues(reloadFailed).Inc()
		h.log.Error("reload failed; the old table still serves", "error", err, "table_version", public.TableVersion)
		return err
	}
	h.metrics.reloads.WithLabelValues(reloadSucceeded).Inc()
	h.log.Info("table reloaded", "changed", changed, "table_version", public.TableVersion, "rows", public.Rows, "seconds", time.Since(start).Seconds())
	return nil
}

// replace keeps the current edition if the table is the same, and with it whatever
// was built for old clients.
func (h *Handler) replace(table Table) (changed bool, err error) {
	served, err := newServedTable(table.Server)
	if err != nil {
		return false, err
	}
	old := h.current.Load()
	if old != nil && old.public.TableVersion == served.public.TableVersion {
		return false, nil
	}
	h.current.Store(&edition{servedTable: served, buildLegacy: table.Legacy, legacyDone: make(chan struct{})})
	if old == nil {
		close(h.loaded)
	}
	return true, nil
}

var errLoading = refuse(statusBusy, "the server is loading its table")

// tableFor returns the table in a format that the request's client reads.
func (h *Handler) tableFor(r *http.Request) (*servedTable, error) {
	format := firstFormat
	if text := r.URL.Query().Get(formatParameter); text != "" {
		var err error
		if format, err = strconv.Atoi(text); err != nil || format < firstFormat {
			return nil, refuse(http.StatusBadRequest, "the parameter "+formatParameter+" must be a whole number from 1")
		}
	}
	if h.current.Load() == nil {
		ctx, cancel := context.WithTimeoutCause(r.Context(), h.patience, errLoading)
		defer cancel()
		if err := h.queue.await(ctx, h.loaded); err != nil {
			return nil, err
		}
	}
	current := h.current.Load()
	if current.public.Format <= format {
		return current.servedTable, nil
	}
	// The table is built apart from this request, whose client may leave.
	current.legacyOnce.Do(func() { go h.prepareLegacy(current) })
	if err := h.queue.await(r.Context(), current.legacyDone); err != nil {
		return nil, err
	}
	if current.legacy == nil {
		return nil, refuse(statusOldClient, fmt.Sprintf(
			"this client is too old for this table, whose engine or settings are newer; upgrade velopir (other clients ask with ?%s=%d)",
			formatParameter, current.public.Format))
	}
	return current.legacy, nil
}

func (h *Handler) prepareLegacy(e *edition) {
	defer close(e.legacyDone)
	legacy, err := e.compileLegacy()
	switch {
	case err != nil:
		h.log.Warn("an old client came; old clients are refused", "error", err)
		return
	case e.public.Mode == velopir.InPolygon:
		h.log.Warn("an old client came; old clients get bounding boxes in place of polygons", "engine", legacy.public.Engine)
	default:
		h.log.Info("an old client came; old clients get a second copy of the table", "engine", legacy.public.Engine)
	}
	e.legacy = legacy
}

func (e *edition) compileLegacy() (*servedTable, error) {
	build := e.buildLegacy
	if build == nil {
		return nil, errors.New("the table has no form that they read")
	}
	e.buildLegacy = nil // it may hold all the rows
	server, err := build()
	if err != nil {
		return nil, err
	}
	legacy, err := newServedTable(server)
	if err == nil && legacy.public.Format != firstFormat {
		return nil, fmt.Errorf("the table built for them has format %d", legacy.public.Format)
	}
	return legacy, err
}
