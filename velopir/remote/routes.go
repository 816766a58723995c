package remote

import (
	"context"
	"crypto/sha256"
	"crypto/subtle"
	"errors"
	"fmt"
	"net/http"
	"path"
	"strconv"
	"strings"
	"time"

	"example.org/velopir/velopir"
)

// route is one of the paths. Its function writes a successful response, or returns
// the error to send.
type route struct {
	path, method string
	needsToken   bool
	serve        func(*Handler, http.ResponseWriter, *http.Request) (status int, err error)
}

var routes = []route{
	{healthPath, http.MethodGet, false, (*Handler).health},
	{readyPath, http.MethodGet, false, (*Handler).readiness},
	{tablePath, http.MethodGet, true, (*Handler).describeTable},
	{keysPath, http.MethodPut, true, (*Handler).storeKeys},
	{queryPath, http.MethodPost, true, (*Handler).answer},
}

var errNoRoute = refuse(http.StatusNotFound, "there is no such route")

func (h *Handler) ServeHTTP(w http.ResponseWriter, r *http.Request) {
	for _, route := range routes {
		// http.StripPrefix may have taken the first slash too.
		if strings.HasSuffix("/"+r.URL.Path, route.path) {
			status, err := h.follow(route, w, r)
			if err != nil {
				status = h.fail(w, r, err)
			}
			h.metrics.requests.WithLabelValues(path.Base(route.path), strconv.Itoa(status)).Inc()
			return
		}
	}
	h.fail(w, r, errNoRoute)
}

func (h *Handler) follow(route route, w http.ResponseWriter, r *http.Request) (int, error) {
	if r.Method != route.method && (r.Method != http.MethodHead || route.method != http.MethodGet) {
		w.Header().Set("Allow", route.method)
		return 0, refuse(http.StatusMethodNotAllowed, "this route takes "+route.method)
	}
	if route.needsToken && !h.authorized(r) {
		w.Header().Set("WWW-Authenticate", bearerScheme)
		return 0, refuse(http.StatusUnauthorized, "the bearer token is missing or wrong")
	}
	w.Header().Set("Cache-Control", "no-store")
	return route.serve(h, w, r)
}

// authorized compares hashes, so that its time tells nothing of the token, not even
// its length.
func (h *Handler) authorized(r *http.Request) bool {
	if h.token == "" {
		return true
	}
	scheme, token, _ := strings.Cut(r.Header.Get("Authorization"), " ")
	got, want := sha256.Sum256([]byte(strings.TrimSpace(token))), sha256.Sum256([]byte(h.token))
	return strings.EqualFold(scheme, bearerScheme) && subtle.ConstantTimeCompare(got[:], want[:]) == 1
}

func (h *Handler) health(w http.ResponseWriter, _ *http.Request) (int, error) {
	return h.send(w, jsonType, []byte(`{"status":"ok"}`+"\n")), nil
}

// notReady ignores a full queue: taking a busy replica out of service would only
// load the others more.
func (h *Handler) notReady() error {
	switch {
	case h.queue.stopped():
		return errStopping
	case h.current.Load() == nil:
		return errLoading
	}
	return nil
}

func (h *Handler) readiness(w http.ResponseWriter, _ *http.Request) (int, error) {
	if err := h.notReady(); err != nil {
		return 0, err
	}
	return h.send(w, jsonType, []byte(`{"status":"ready"}`+"\n")), nil
}

func (h *Handler) describeTable(w http.ResponseWriter, r *http.Request) (int, error) {
	table, err := h.tableFor(r)
	if err != nil {
		return 0, err
	}
	tag := strconv.Quote(table.public.TableVersion)
	w.Header().Set("ETag", tag)
	w.Header().Set("Cache-Control", "no-cache") // a cache may keep it, but must ask each time
	for held := range strings.SplitSeq(strings.Join(r.Header.Values("If-None-Match"), ","), ",") {
		// A proxy that compresses the body marks the tag as weak, with W/.
		if held = strings.TrimPrefix(strings.TrimSpace(held), "W/"); held == tag || held == "*" {
			return h.sendStatus(w, http.StatusNotModified), nil
		}
	}
	return h.send(w, jsonType, table.publicJSON), nil
}

func (h *Handler) send(w http.ResponseWriter, contentType string, body []byte) (status int) {
	h.allowWriting(w, len(body))
	w.Header().Set("Content-Type", contentType)
	w.Header().Set("Content-Length", strconv.Itoa(len(body)))
	_, _ = w.Write(body) // fails only if the client has gone
	return http.StatusOK
}

func (h *Handler) sendStatus(w http.ResponseWriter, status int) int {
	h.allowWriting(w, 0)
	w.WriteHeader(status)
	return status
}

// statusClientGone is nginx's code for a client that left before its response. Only
// the metrics have it.
const statusClientGone = 499

func (h *Handler) fail(w http.ResponseWriter, r *http.Request, err error) (status int) {
	refused, ok := errors.AsType[*StatusError](err)
	switch {
	case ok:
	case errors.Is(err, velopir.ErrWrongTable):
		refused = refuse(statusWrongTable, "the request was "+velopir.ErrWrongTable.Error())
	case errors.Is(err, velopir.ErrWrongKey):
		refused = refuse(http.StatusBadRequest, err.Error())
	case r.Context().Err() != nil: // the grace has ended, or the client has gone and reads nothing
		refused = errStopping
	case errors.Is(err, context.DeadlineExceeded):
		refused = refuse(http.StatusGatewayTimeout, fmt.Sprintf("the request took longer than the server's limit of %v", h.limits.Timeout))
		h.overload.note(h.log, refused.Reason)
	default:
		h.log.Error("a request failed", "error", err)
		refused = refuse(http.StatusInternalServerError, "see the server's log")
	}
	if refused.Status == statusBusy {
		w.Header().Set("Retry-After", strconv.Itoa(int(h.queue.retryAfter()/time.Second)))
	}
	h.allowWriting(w, 0)
	http.Error(w, refused.Reason, refused.Status)
	if errors.Is(err, context.Canceled) && !h.queue.stopped() {
		return statusClientGone
	}
	return refused.Status
}
