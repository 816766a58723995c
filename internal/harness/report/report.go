package report

import (
	"fmt"
	"io"
	"path/filepath"
	"slices"

	"example.org/velopir/internal/harness/report/exhibit"
	"example.org/velopir/internal/harness/report/ledger"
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
	ledgerName   = "outputs.json"
)

// Build writes the whole report, from however much the folder holds.
func Build(o Options) error {
	folder, err := results.Read(o.Results)
	if err != nil {
		return err
	}
	names, err := ledger.Read(filepath.Join(o.Results, ledgerName))
	if err != nil {
		return err
	}
	s := study.New(folder)
	set := exhibit.Lay(s)
	p := page.Page{Subtitle: subtitle(s), Machine: machineTable(s), Exhibits: set.Exhibits}
	outputs := append([]exhibit.Exhibit{{Table: p.Machine}}, set.Exhibits...)
	if set.OfThePaper() {
		p.Verdicts = verdict.Judge(s)
		p.Overview = verdict.Overview(p.Verdicts)
		outputs = append(outputs, exhibit.Exhibit{Table: verdict.Table(p.Verdicts)})
	}
	renamed, err := giveNames(o, names, outputs)
	if err == nil {
		p.Warnings = append(warnings(s, set), renamed...)
		err = write(o, p, outputs, names)
	}
	if err != nil {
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
	add(exhibit.Beyond, exhibit.Paper, exhibit.Own, exhibit.Headline)
	if len(tables) == 0 {
		add(exhibit.Summaries)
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
	if len(p.Verdicts) > 0 {
		verdict.Summarize(o.Out, p.Verdicts)
		fmt.Fprintln(o.Out)
		for _, statement := range p.Overview {
			fmt.Fprintln(o.Out, table.Wrap(statement.Lead, 100, "  "))
		}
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
