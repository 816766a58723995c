// Package exhibit lays a study out as tables and figures: the paper's, this
// project's own, and those that users' specs ask for.
package exhibit

import (
	"fmt"
	"slices"
	"strings"

	"example.org/velopir/internal/harness/report/figure"
	"example.org/velopir/internal/harness/report/study"
	"example.org/velopir/internal/harness/report/table"
	"example.org/velopir/internal/harness/spec"
)

// Section is a part of the report.
type Section int

// The sections, in the report's order.
const (
	Paper     Section = iota // the paper's tables and figures
	Findings                 // what follows from the paper's numbers and data
	Beyond                   // what the paper omits
	Own                      // of users' specs
	Accuracy                 // of the model
	Summaries                // every configuration of each experiment
)

// Exhibit is a table or a figure.
type Exhibit struct {
	Section Section
	Table   *table.Table
	Figure  *figure.Figure
}

type builtin struct {
	output  string
	section Section
	table   func(study.View) *table.Table
	figure  func(study.View) *figure.Figure
}

// builtins is in the report's order, which puts the main result first.
var builtins = []builtin{
	{"table4", Paper, table4, nil},
	{"fig7", Paper, nil, figure7},
	{"fig8", Paper, nil, figure8},
	{"fig3", Paper, nil, figure3},
	{"fig4", Paper, nil, figure4},
	{"fig5a", Paper, nil, bitwiseANDSweep.times},
	{"fig5b", Paper, nil, sumSweep.times},
	{"fig6a", Paper, nil, bitwiseANDSweep.speedups},
	{"fig6b", Paper, nil, sumSweep.speedups},
	{"table2", Paper, table2, nil},
	{"table3", Paper, table3, nil},
	{"table5", Paper, table5, nil},
	{"table4", Findings, baselineTable, nil},
	{"table3", Findings, overlapTable, nil},
	{"gate", Beyond, gateTable, gateFigure},
	{"scaling", Beyond, scalingTable, scalingFigure},
	{"protocol-cost", Beyond, protocolTable, nil},
	{"noise", Beyond, noiseTable, noiseFigure},
	{"direct", Beyond, directTable, directFigure},
}

// Set is the exhibits of a study.
type Set struct {
	Exhibits []Exhibit
	// Absent lists the built-in outputs that no experiment in the folder asks for,
	// and Empty the outputs that have no samples to show.
	Absent, Empty []string
}

// Lay lays out all that the study's specs ask for.
func Lay(s *study.Study) *Set {
	set := &Set{}
	for _, b := range builtins {
		v := s.For(b.output)
		if len(v.Experiments) == 0 {
			if b.section != Findings {
				set.Absent = append(set.Absent, b.output)
			}
			continue
		}
		shown := b.table != nil && set.addTable(b.section, b.table(v))
		if drawn := b.figure != nil && set.addFigure(b.section, b.figure(v)); !shown && !drawn && b.section != Findings {
			set.Empty = append(set.Empty, b.output)
		}
	}
	for _, e := range s.Experiments {
		set.addOwn(s.Of(e))
	}
	set.addTable(Accuracy, modelTable(s))
	for _, e := range s.Experiments {
		set.addTable(Summaries, summaryTable(s.Of(e)))
	}
	return set
}

func (set *Set) addOwn(v study.View) {
	outputs := v.Experiments[0].Spec.Outputs
	if len(outputs) == 0 {
		outputs = defaultOutputs(v)
	}
	for _, o := range outputs {
		if o.Kind == spec.Table && !set.addTable(Own, ownTable(v, o)) || o.Kind == spec.Plot && !set.addFigure(Own, ownFigure(v, o)) {
			set.Empty = append(set.Empty, o.Name)
		}
	}
}

func (set *Set) addTable(section Section, t *table.Table) bool {
	if len(t.Rows) == 0 {
		return false
	}
	t.Name = set.freeName(t.Name, func(e Exhibit, name string) bool { return e.Table != nil && strings.EqualFold(e.Table.Name, name) })
	set.Exhibits = append(set.Exhibits, Exhibit{Section: section, Table: t})
	return true
}

func (set *Set) addFigure(section Section, f *figure.Figure) bool {
	if !f.Has(figure.Measured) && !f.Has(figure.Oversubscribed) {
		return false
	}
	f.Name = set.freeName(f.Name, func(e Exhibit, name string) bool { return e.Figure != nil && strings.EqualFold(e.Figure.Name, name) })
	set.Exhibits = append(set.Exhibits, Exhibit{Section: section, Figure: f})
	return true
}

// reserved holds the names of the tables that the report adds to a Set's.
var reserved = []string{"verdicts", "machine"}

// freeName keeps a name inside its folder, and one output from overwriting another.
func (set *Set) freeName(wanted string, taken func(Exhibit, string) bool) string {
	wanted = strings.Map(func(r rune) rune {
		if r >= 'a' && r <= 'z' || r >= 'A' && r <= 'Z' || r >= '0' && r <= '9' || r == '_' {
			return r
		}
		return '-'
	}, wanted)
	name := wanted
	for n := 2; slices.Contains(reserved, name) || slices.ContainsFunc(set.Exhibits, func(e Exhibit) bool { return taken(e, name) }); n++ {
		name = fmt.Sprintf("%s-%d", wanted, n)
	}
	return name
}
