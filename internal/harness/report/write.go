package report

import (
	"bytes"
	"crypto/rand"
	"fmt"
	"os"
	"path/filepath"
	"runtime"
	"slices"

	"golang.org/x/sync/errgroup"

	"example.org/velopir/internal/harness/report/exhibit"
	"example.org/velopir/internal/harness/report/ledger"
	"example.org/velopir/internal/harness/report/page"
)

type file struct {
	path   string
	render func() ([]byte, error)
}

// write writes the page, the outputs and their ledger, and then removes what is no longer made.
func write(o Options, p page.Page, outputs []exhibit.Exhibit, l *ledger.Ledger) error {
	// The ledger comes first, so that no file is ever there without its entry.
	if err := (file{filepath.Join(o.Results, ledgerName), l.JSON}).write(); err != nil {
		return err
	}
	var files []file
	add := func(kind ledger.Kind, name string, renderers ...func() ([]byte, error)) {
		for i, path := range o.paths(kind, name) {
			files = append(files, file{path, renderers[i]})
		}
	}
	p.SVG = map[string][]byte{}
	for _, e := range outputs {
		if t := e.Table; t != nil {
			add(ledger.Table, t.Name, t.Text, t.Markdown, t.LaTeX, t.CSV)
			continue
		}
		f := e.Figure
		svg, err := f.SVG()
		if err != nil {
			return fmt.Errorf("%s.svg: %w", f.Name, err)
		}
		p.SVG[f.Name] = svg
		add(ledger.Figure, f.Name, func() ([]byte, error) { return svg, nil }, f.PDF, f.PNG, f.LaTeX, f.CSV)
	}
	var group errgroup.Group
	group.SetLimit(runtime.GOMAXPROCS(0))
	for _, f := range slices.Concat(files, []file{{filepath.Join(o.Results, pageName), p.HTML}}) {
		group.Go(f.write)
	}
	if err := group.Wait(); err != nil {
		return err
	}
	return removeStale(o, l)
}

// write replaces the file in one step, so that a reader never sees half of it. One
// that is current is left alone.
func (f file) write() error {
	data, err := f.render()
	if err != nil {
		return fmt.Errorf("%s: %w", f.path, err)
	}
	if old, err := os.ReadFile(f.path); err == nil && bytes.Equal(old, data) {
		return nil
	}
	if err := os.MkdirAll(filepath.Dir(f.path), 0o777); err != nil {
		return err
	}
	temporary := f.path + "." + rand.Text() + ".tmp"
	if err = os.WriteFile(temporary, data, 0o666); err == nil {
		err = os.Rename(temporary, f.path)
	}
	if err != nil {
		_ = os.Remove(temporary) // it may never have been made
	}
	return err
}
