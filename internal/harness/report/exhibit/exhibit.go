// Package exhibit lays a study out as tables and figures: the paper's, this
// project's own, and those that users' specs ask for.
package exhibit

import (
	"slices"

	"example.org/velopir/internal/harness/report/figure"
	"example.org/velopir/internal/harness/report/study"
	"example.org/velopir/internal/harness/report/table"
	"example.org/velopir/internal/harness/spec"
)

// Section is a part of the report.
type Section int

// The sections, in the report's order.
const (
	Headline  Section = iota // the paper's main result, which comes before the verdicts
	Own                      // of users' specs
	Paper                    // the paper's other tables and figures
	Findings                 // what follows from the paper's numbers and data
	Beyond                   // what the paper omits
	Accuracy                 // of the model
	Summaries                // every configuration of each experiment
)

// Exhibit is a table or a figure.
type Exhibit struct {
	Section Section
	// Experiment is the one that asks for it, or the first of several.
	Experiment string
	Table      *table.Table
	Figure     *figure.Figure
}

type builtin struct {
	output  string
	section Section
	table   func(study.View) *table.Table
	figure  func(study.View) *figure.Figure
}

// builtins is in the report's order, which puts the main result first.
var builtins = []builtin{
	{"table4", Headline, table4, nil},
	{"fig7", Headline, nil, figure7},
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
	{"table4", Findings, explanationTable, nil},
	{"table4", Findings, sensitivityTable, nil},
	{"table4", Findings, baselineTable, nil},
	{"table3", Findings, overlapTable, nil},
	{"table5", Findings, securityTable, nil},
	{"gate", Beyond, gateTable, gateFigure},
	{"scaling", Beyond, scalingTable, scalingFigure},
	{"protocol-cost", Beyond, protocolTable, nil},
	{"noise", Beyond, noiseTable, noiseFigure},
	{"direct", Beyond, directTable, directFigure},
	{"places", Beyond, breakEvenTable, placesFigure},
	{"places", Beyond, placesTable, nil},
	{"lean", Beyond, leanTable, nil},
	{"gate", Accuracy, contentionTable, nil},
}

// Set is the exhibits of a study.
type Set struct {
	Exhibits []Exhibit
	// Absent lists the built-in outputs that no experiment in the folder asks for,
	// and Empty the outputs that have no samples to show.
	Absent, Empty []string
}

// Lay lays out all that the study's specs ask for. Two exhibits may ask for one name.
func Lay(s *study.Study) *Set {
	set := &Set{}
	shown := map[string]bool{}
	for _, b := range builtins {
		v := s.For(b.output)
		if len(v.Experiments) == 0 {
			continue
		}
		e := Exhibit{Section: b.section, Experiment: v.Experiments[0].Spec.Name}
		hasTable := b.table != nil && set.addTable(e, b.table(v))
		hasFigure := b.figure != nil && set.addFigure(e, b.figure(v))
		// The findings need no samples, and so do not show that an output has any.
		shown[b.output] = shown[b.output] || (hasTable || hasFigure) && b.section != Findings
	}
	for _, output := range spec.Builtins {
		if hasSamples, asked := shown[output]; !asked {
			set.Absent = append(set.Absent, output)
		} else if !hasSamples {
			set.Empty = append(set.Empty, output)
		}
	}
	for _, e := range s.Experiments {
		set.addOwn(s.Of(e))
	}
	set.addTable(Exhibit{Section: Accuracy}, modelTable(s))
	for _, e := range s.Experiments {
		set.addTable(Exhibit{Section: Summaries, Experiment: e.Spec.Name}, summaryTable(s.Of(e)))
	}
	return set
}

// OfThePaper reports whether any experiment asks for one of the paper's tables or figures.
func (set *Set) OfThePaper() bool {
	return slices.ContainsFunc(spec.Builtins, func(output string) bool { return study.IsPapers(output) && !slices.Contains(set.Absent, output) })
}

func (set *Set) addOwn(v study.View) {
	e, outputs := Exhibit{Section: Own, Experiment: v.Experiments[0].Spec.Name}, v.Experiments[0].Spec.Outputs
	if len(outputs) == 0 {
		outputs = defaultOutputs(v)
	}
	for _, o := range outputs {
		if o.Kind == spec.Table && !set.addTable(e, ownTable(v, o)) || o.Kind == spec.Plot && !set.addFigure(e, ownFigure(v, o)) {
			set.Empty = append(set.Empty, o.Name)
		}
	}
}

func (set *Set) addTable(e Exhibit, t *table.Table) bool {
	if len(t.Rows) == 0 {
		return false
	}
	e.Table = t
	set.Exhibits = append(set.Exhibits, e)
	return true
}

func (set *Set) addFigure(e Exhibit, f *figure.Figure) bool {
	if !f.Has(figure.Measured) && !f.Has(figure.Oversubscribed) && !f.Has(figure.Modelled) {
		return false
	}
	e.Figure = f
	set.Exhibits = append(set.Exhibits, e)
	return true
}
