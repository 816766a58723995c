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

	"example.org/velopir/internal/harness/report/page"
	"example.org/velopir/internal/harness/report/table"
	"example.org/velopir/internal/harness/report/verdict"
)

type file struct {
	path   string
	render func() ([]byte, error)
}

func write(o Options, p page.Page) error {
	var files []file
	tables := []*table.Table{verdict.Table(p.Verdicts), p.Machine}
	p.SVG = map[string][]byte{}
	for _, e := range p.Exhibits {
		if e.Table != nil {
			tables = append(tables, e.Table)
			continue
		}
		f, base := e.Figure, filepath.Join(o.Plots, e.Figure.Name)
		svg, err := f.SVG()
		if err != nil {
			return fmt.Errorf("%s.svg: %w", base, err)
		}
		p.SVG[f.Name] = svg
		// The longer endings keep clear of samples and tables where the folders are one.
		files = append(files, file{base + ".svg", func() ([]byte, error) { return svg, nil }},
			file{base + ".pdf", f.PDF}, file{base + ".png", f.PNG}, file{base + ".figure.tex", f.LaTeX}, file{base + ".points.csv", f.CSV})
	}
	for _, t := range tables {
		base := filepath.Join(o.Results, tablesFolder, t.Name)
		files = append(files, file{base + ".txt", t.Text}, file{base + ".csv", t.CSV}, file{base + ".md", t.Markdown}, file{base + ".tex", t.LaTeX})
	}
	var group errgroup.Group
	group.SetLimit(runtime.GOMAXPROCS(0))
	for _, f := range slices.Concat(files, []file{{filepath.Join(o.Results, pageName), p.HTML}}) {
		group.Go(f.write)
	}
	return group.Wait()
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
