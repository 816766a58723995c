package datasets

import (
	"cmp"
	"context"
	"crypto/sha256"
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"

	"example.org/velopir/internal/harness/synthetic"
	"example.org/velopir/velopir"
)

// Dataset is a loaded table.
type Dataset struct {
	Info
	Table velopir.Table
	// StandIn is nil for the real data. Otherwise Table is generated, with the same
	// M, l_I and l_S, and StandIn says why the file could not be had.
	StandIn error
	// Path is where the file lies; it is empty for a stand-in, and for a download
	// that could not be cached.
	Path string
}

// Loader looks for a file in Dir, then in the user's cache, and then downloads it
// into that cache. The zero value is ready; it is not safe to share.
type Loader struct {
	// Dir is a folder with the files. If empty, it is the one in VELOPIR_DATA.
	Dir string
	// Offline forbids downloads, as VELOPIR_OFFLINE=1 does.
	Offline bool

	unreachable error // so that only the first download waits for its time-out
}

// Load returns a dataset, or its stand-in if the file is nowhere to be had. A file
// with the wrong checksum is an error.
func (l *Loader) Load(ctx context.Context, name string, mode velopir.Mode) (*Dataset, error) {
	var choices []string
	for _, e := range manifest() {
		if e.Name == name && e.Mode == mode {
			return l.load(ctx, e)
		}
		choices = append(choices, e.Name+"/"+string(e.Mode))
	}
	return nil, fmt.Errorf("no dataset %q in mode %q; there are %v", name, mode, choices)
}

func (l *Loader) load(ctx context.Context, e entry) (*Dataset, error) {
	d := &Dataset{Info: e.Info}
	data, err := l.find(d)
	if errors.Is(err, fs.ErrNotExist) {
		data, d.StandIn = l.download(ctx, e.URL)
		if ctx.Err() != nil {
			return nil, ctx.Err()
		}
		if d.StandIn != nil {
			if dir := l.dir(); dir != "" {
				d.StandIn = fmt.Errorf("not found in %s, and %w", dir, d.StandIn)
			}
			shape := synthetic.Shape{Mode: e.Mode, Encoding: e.Encoding, Rows: e.Rows, LocationBits: e.LocationBits, ValueBits: e.ValueBits}
			d.Table, err = shape.Table(0)
			return d, err
		}
		if err = e.verify(data, e.URL); err == nil {
			d.Path = store(e.File(), data)
		}
	}
	if err != nil {
		return nil, err
	}
	if d.Table, err = e.parse(data); err != nil {
		return nil, fmt.Errorf("%s: %w", e.File(), err)
	}
	return d, nil
}

func (l *Loader) dir() string { return cmp.Or(l.Dir, os.Getenv("VELOPIR_DATA")) }

// find reads the first copy on disk, and notes its path.
func (l *Loader) find(d *Dataset) ([]byte, error) {
	for _, dir := range []string{l.dir(), cacheDir()} {
		if dir == "" {
			continue
		}
		path := filepath.Join(dir, d.File())
		data, err := os.ReadFile(path)
		if errors.Is(err, fs.ErrNotExist) {
			continue
		} else if err != nil {
			return nil, err
		}
		if err := d.verify(data, path); err != nil {
			return nil, fmt.Errorf("%w; remove it, or replace it with %s", err, d.URL)
		}
		d.Path = path
		return data, nil
	}
	return nil, fs.ErrNotExist
}

func (i Info) verify(data []byte, source string) error {
	if sum := fmt.Sprintf("%x", sha256.Sum256(data)); sum != i.SHA256 {
		return fmt.Errorf("wrong checksum: %s has SHA-256 %s, not %s", source, sum, i.SHA256)
	}
	return nil
}
