package remote

import (
	"errors"
	"fmt"
	"io"
	"net/http"
	"time"
)

const (
	healthPath = "/v1/health"
	readyPath  = "/v1/ready"
	tablePath  = "/v1/table"
	keysPath   = "/v1/keys"
	queryPath  = "/v1/query"

	// formatParameter, in a URL's query, is the newest Public.Format that the client
	// reads. The first release reads format 1, and neither sends nor heeds it.
	formatParameter = "format"
	firstFormat     = 1
	newestFormat    = 2

	// tableHeader lets a server refuse a stale request before its body is sent.
	tableHeader = "Velopir-Table"
	// keyHeader names a client's keys on a gates server.
	keyHeader = "Velopir-Key"

	binaryType   = "application/octet-stream"
	jsonType     = "application/json"
	bearerScheme = "Bearer"

	statusOldClient  = http.StatusNotAcceptable
	statusWrongTable = http.StatusConflict
	statusUnknownKey = http.StatusPreconditionRequired
	statusBusy       = http.StatusServiceUnavailable

	maxHeaderBytes = 16 << 10
	// maxRetryAfter is the longest wait that a server asks for and a client accepts.
	maxRetryAfter = time.Minute
)

// StatusError is a response other than success.
type StatusError struct {
	Status     int    // the HTTP status code
	Reason     string // the server's own words, if any
	retryAfter time.Duration
}

func refuse(status int, reason string) *StatusError {
	return &StatusError{Status: status, Reason: reason}
}

func (r *StatusError) Error() string {
	text := fmt.Sprintf("the server answered %d %s", r.Status, http.StatusText(r.Status))
	if r.Reason == "" {
		return text
	}
	return text + ": " + r.Reason
}

func hasStatus(err error, status int) bool {
	r, ok := errors.AsType[*StatusError](err)
	return ok && r.Status == status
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
