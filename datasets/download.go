package datasets

import (
	"context"
	"errors"
	"fmt"
	"io"
	"net/http"
	"os"
	"path/filepath"
	"slices"
	"strconv"
	"strings"
	"time"

	"example.org/velopir/internal/numeral"
)

// maxDownload is a hundred times the largest file; what is cut fails its checksum.
const maxDownload = 1 << 20

var downloadTimeout = 10 * time.Second // of each try

// A server that is busy is asked again, after the wait that it names, or else after
// one that doubles. A wait beyond longestWait is not worth holding a run up for.
const (
	downloadTries = 4
	longestWait   = time.Minute
)

var firstWait = time.Second

// busyError is a refusal that may pass.
type busyError struct{ status, retryAfter string }

func (e *busyError) Error() string { return "the download failed: " + e.status }

// wait reads Retry-After, which is a number of seconds or a date (RFC 9110, 10.2.3).
func (e *busyError) wait(fallback time.Duration) time.Duration {
	if seconds, err := strconv.ParseUint(e.retryAfter, 10, 32); err == nil || errors.Is(err, strconv.ErrRange) {
		return time.Duration(seconds) * time.Second
	}
	if date, err := http.ParseTime(e.retryAfter); err == nil {
		return time.Until(date)
	}
	return fallback
}

func (l *Loader) download(ctx context.Context, url string) ([]byte, error) {
	if l.Offline || !slices.Contains([]string{"", "0", "false"}, strings.ToLower(os.Getenv("VELOPIR_OFFLINE"))) {
		return nil, errors.New("downloads are off")
	}
	for try := 1; l.unreachable == nil; try++ {
		data, err := l.fetch(ctx, url)
		var busy *busyError
		if !errors.As(err, &busy) {
			return data, err
		}
		switch wait := busy.wait(firstWait << (try - 1)); {
		case wait > longestWait:
			l.unreachable = fmt.Errorf("%w, and the server asks for a wait of %s", err, numeral.Duration(wait))
		case try == downloadTries:
			l.unreachable = fmt.Errorf("%w, %d times", err, try)
		default:
			select {
			case <-time.After(wait):
			case <-ctx.Done():
				return nil, ctx.Err()
			}
		}
	}
	return nil, l.unreachable
}

// fetch makes one request.
func (l *Loader) fetch(ctx context.Context, url string) ([]byte, error) {
	ctx, cancel := context.WithTimeout(ctx, downloadTimeout)
	defer cancel()
	request, err := http.NewRequestWithContext(ctx, http.MethodGet, url, nil)
	if err != nil {
		return nil, err
	}
	response, err := http.DefaultClient.Do(request)
	if err != nil {
		l.unreachable = fmt.Errorf("the download failed: %w", errors.Unwrap(err))
		return nil, l.unreachable
	}
	defer func() { _ = response.Body.Close() }()
	switch response.StatusCode {
	case http.StatusOK:
	case http.StatusTooManyRequests, http.StatusServiceUnavailable:
		return nil, &busyError{response.Status, response.Header.Get("Retry-After")}
	default:
		return nil, fmt.Errorf("the download failed: %s", response.Status)
	}
	data, err := io.ReadAll(io.LimitReader(response.Body, maxDownload))
	if err != nil {
		l.unreachable = fmt.Errorf("the download broke off: %w", err)
	}
	return data, l.unreachable
}

// cacheDir is empty for a user without a cache.
func cacheDir() string {
	dir, err := os.UserCacheDir()
	if err != nil {
		return ""
	}
	return filepath.Join(dir, "velopir", "datasets")
}

// store caches a file in one step, since shards may download side by side. It
// returns the path, or "" if the cache cannot be written, which costs only another download.
func store(name string, data []byte) string {
	dir := cacheDir()
	if dir == "" || os.MkdirAll(dir, 0o777) != nil {
		return ""
	}
	file, err := os.CreateTemp(dir, name+".*")
	if err != nil {
		return ""
	}
	path := filepath.Join(dir, name)
	_, err = file.Write(data)
	if errors.Join(err, file.Sync(), file.Close()) != nil || os.Rename(file.Name(), path) != nil {
		_ = os.Remove(file.Name())
		return ""
	}
	return path
}
