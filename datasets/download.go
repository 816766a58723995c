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
	"strings"
	"time"
)

// maxDownload is a hundred times the largest file; what is cut fails its checksum.
const maxDownload = 1 << 20

var downloadTimeout = 10 * time.Second

func (l *Loader) download(ctx context.Context, url string) ([]byte, error) {
	if l.Offline || !slices.Contains([]string{"", "0", "false"}, strings.ToLower(os.Getenv("VELOPIR_OFFLINE"))) {
		return nil, errors.New("downloads are off")
	}
	if l.unreachable != nil {
		return nil, l.unreachable
	}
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
	if response.StatusCode != http.StatusOK {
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
