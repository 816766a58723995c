// Package transport puts the client and the server of a lookup on either side of
// HTTP, as docs/http.md describes it.
package transport

import (
	"errors"
	"fmt"
	"io"
	"net/http"
	"time"
)

const (
	healthPath = "/v1/health"
	tablePath  = "/v1/table"
	keysPath   = "/v1/keys"
	queryPath  = "/v1/query"

	// tableHeader lets a server refuse a stale request before its body is sent.
	tableHeader = "Velopir-Table"
	// keyHeader names a client's keys on a gates server.
	keyHeader = "Velopir-Key"

	binaryType = "application/octet-stream"

	statusWrongTable = http.StatusConflict
	statusUnknownKey = http.StatusPreconditionRequired
	statusBusy       = http.StatusServiceUnavailable

	maxHeaderBytes = 16 << 10
	// maxRetryAfter is the longest wait that a server asks for and a client accepts.
	maxRetryAfter = time.Minute
)

// refusal is a response other than success.
type refusal struct {
	status     int
	reason     string
	retryAfter time.Duration
}

func refuse(status int, reason string) *refusal { return &refusal{status: status, reason: reason} }

func (r *refusal) Error() string {
	text := fmt.Sprintf("the server answered %d %s", r.status, http.StatusText(r.status))
	if r.reason == "" {
		return text
	}
	return text + ": " + r.reason
}

func hasStatus(err error, status int) bool {
	r, ok := errors.AsType[*refusal](err)
	return ok && r.status == status
}

var errTooLong = errors.New("it is too long")

// readAtMost reads to the end, which must come within limit bytes. Its memory
// follows the bytes that arrive, not those that the other side announces.
func readAtMost(r io.Reader, limit int) ([]byte, error) {
	data, err := io.ReadAll(io.LimitReader(r, int64(limit)+1))
	if len(data) > limit {
		return nil, errTooLong
	}
	return data, err
}
