// Package report turns a folder of results into tables, figures, verdicts and one
// HTML page. It runs nothing encrypted, and the same folder gives the same bytes.
package report

import (
	"fmt"
	"io"
	"path/filepath"
	"slices"

	"example.org/velopir/internal/harness/report/exhibit"
	"example.org/velopir/internal/harness/report/page"
	"example.org/velopir/internal/harness/report/study"
	"example.org/velopir/internal/harness/report/table"
	"example.org/velopir/internal/harness/report/verdict"
	"example.org/velopir/internal/harness/results"
)

// Options say where Build reads and writes.
type Options struct {
	Results string    // the samples; tables and report.html are written here too
	Plots   string    // for the figures
	Out     io.Writer // for the tables, a summary of the verdicts and the files' places
}

const (
	tablesFolder = "tables"
	pageName     = "report.html"
)

// Build writes the whole report, from however much the folder holds.
func Build(o Options) error {
	folder, err := results.Read(o.Results)
	if err != nil {
		return err
	}
	s := study.New(folder)
	set := exhibit.Lay(s)
	p := page.Page{
		Subtitle: subtitle(s), Warnings: warnings(s, set), Machine: machineTable(s), Verdicts: verdict.Judge(s), Exhibits: set.Exhibits,
	}
	if err := write(o, p); err != nil {
		return fmt.Errorf("writing the report: %w", err)
	}
	return summarize(o, p)
}

// printed picks the tables for the terminal. Table 4 comes last, where it stays on
// the screen. Experiments that have only figures show their numbers instead.
func printed(exhibits []exhibit.Exhibit) (tables []*table.Table) {
	add := func(sections ...exhibit.Section) {
		for _, section := range sections {
			for _, e := range exhibits {
				if e.Section == section && e.Table != nil {
					tables = append(tables, e.Table)
				}
			}
		}
	}
	if add(exhibit.Beyond, exhibit.Paper, exhibit.Own); len(tables) == 0 {
		add(exhibit.Summaries)
	}
	if i := slices.IndexFunc(tables, func(t *table.Table) bool { return t.Name == "table4" }); i >= 0 {
		tables = slices.Concat(tables[:i], tables[i+1:], tables[i:i+1])
	}
	return tables
}

func summarize(o Options, p page.Page) error {
	for _, t := range printed(p.Exhibits) {
		text, err := t.Text()
		if err != nil {
			return err
		}
		fmt.Fprintf(o.Out, "%s\n", text)
	}
	if slices.ContainsFunc(p.Exhibits, func(e exhibit.Exhibit) bool { return e.Section == exhibit.Paper }) {
		verdict.Summarize(o.Out, p.Verdicts)
		fmt.Fprintln(o.Out)
	}
	for _, warning := range p.Warnings {
		fmt.Fprintln(o.Out, table.Wrap(warning, 100, "  "))
	}
	fmt.Fprintf(o.Out, "Report:  %s\nTables:  %s (txt, csv, md, tex)\n", filepath.Join(o.Results, pageName), filepath.Join(o.Results, tablesFolder))
	if slices.ContainsFunc(p.Exhibits, func(e exhibit.Exhibit) bool { return e.Figure != nil }) {
		fmt.Fprintf(o.Out, "Figures: %s (pdf, svg, png; captions in tex, points in csv)\n", o.Plots)
	}
	return nil
}
