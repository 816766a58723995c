package report

import (
	"cmp"
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"slices"

	"example.org/velopir/internal/harness/report/exhibit"
	"example.org/velopir/internal/harness/report/ledger"
)

// suffixes lists the files of an output, with its CSV last. A figure's longer
// endings keep clear of samples and tables where the folders are one.
var suffixes = map[ledger.Kind][]string{
	ledger.Table:  {".txt", ".md", ".tex", ".csv"},
	ledger.Figure: {".svg", ".pdf", ".png", ".figure.tex", ".points.csv"},
}

func (o Options) paths(kind ledger.Kind, name string) (paths []string) {
	dir := filepath.Join(o.Results, tablesFolder)
	if kind == ledger.Figure {
		dir = o.Plots
	}
	for _, suffix := range suffixes[kind] {
		paths = append(paths, filepath.Join(dir, name+suffix))
	}
	return paths
}

// giveNames gives each exhibit its name in the ledger, and says which did not get the one that they want.
func giveNames(o Options, l *ledger.Ledger, exhibits []exhibit.Exhibit) (renamed []string, err error) {
	for _, reserved := range []string{"verdicts", "machine"} {
		l.Enter(ledger.Claim{Kind: ledger.Table, Wanted: reserved})
	}
	// A folder may be older than its ledger. What it has reported before goes first.
	var reported, newcomers []exhibit.Exhibit
	for _, e := range exhibits {
		if _, err := os.Stat(o.paths(ledger.Table, e.Experiment+"-summary")[0]); err == nil {
			reported = append(reported, e)
		} else {
			newcomers = append(newcomers, e)
		}
	}
	for _, e := range slices.Concat(reported, newcomers) {
		kind, name, render := outputOf(e)
		claim := ledger.Claim{Kind: kind, Wanted: *name}
		if e.Section == exhibit.Own {
			claim.Owner = e.Experiment
		}
		csv, err := render()
		if err != nil {
			return nil, err
		}
		entry := l.Enter(claim)
		entry.Made(csv)
		*name = entry.Name
		if holder := l.Holder(claim.Kind, claim.Wanted); holder != nil && holder != entry {
			renamed = append(renamed, fmt.Sprintf("The %s %s of %s is written as %s, because %s had that name first.",
				claim.Kind, claim.Wanted, cmp.Or(claim.Owner, "the report"), entry.Name, cmp.Or(holder.Owner, "the report")))
		}
	}
	return renamed, nil
}

func outputOf(e exhibit.Exhibit) (kind ledger.Kind, name *string, csv func() ([]byte, error)) {
	if e.Table != nil {
		return ledger.Table, &e.Table.Name, e.Table.CSV
	}
	return ledger.Figure, &e.Figure.Name, e.Figure.CSV
}

// removeStale removes the outputs that an earlier report wrote and this one does not.
func removeStale(o Options, l *ledger.Ledger) error {
	for _, e := range l.Stale() {
		paths := o.paths(e.Kind, e.Name)
		if csv, err := os.ReadFile(paths[len(paths)-1]); err != nil || !e.Wrote(csv) {
			continue // it is gone, or somebody else's
		}
		for _, path := range paths {
			if err := os.Remove(path); err != nil && !errors.Is(err, fs.ErrNotExist) {
				return err
			}
		}
	}
	return nil
}
