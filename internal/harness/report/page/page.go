// Package page writes report.html, which needs no other file and no script.
package page

import (
	"bytes"
	_ "embed" // for the template
	"encoding/base64"
	"html/template"
	"slices"
	"strings"

	"example.org/velopir/internal/harness/report/exhibit"
	"example.org/velopir/internal/harness/report/table"
	"example.org/velopir/internal/harness/report/typeset"
	"example.org/velopir/internal/harness/report/verdict"
)

// Page is all that the report shows.
type Page struct {
	Subtitle string
	Warnings []string // what is missing or stood in for
	Machine  *table.Table
	// Overview and Verdicts are empty for a folder that holds nothing of the paper.
	Overview []verdict.Statement
	Verdicts []verdict.Result
	Exhibits []exhibit.Exhibit
	SVG      map[string][]byte // by figure name
}

type section struct {
	ID, Title string
	Folded    bool
	Leads     bool // it comes before the verdicts
	Exhibits  []exhibit.Exhibit
}

// sections returns those that have exhibits.
func (p Page) sections() []section {
	sections := []section{
		exhibit.Headline:  {ID: "headline", Title: "The main result", Leads: true},
		exhibit.Paper:     {ID: "paper", Title: "The paper's other tables and figures"},
		exhibit.Findings:  {ID: "findings", Title: "Findings"},
		exhibit.Beyond:    {ID: "beyond", Title: "Beyond the paper"},
		exhibit.Own:       {ID: "own", Title: "Your experiments"},
		exhibit.Accuracy:  {ID: "model", Title: "The model"},
		exhibit.Summaries: {ID: "configurations", Title: "Every configuration", Folded: true},
	}
	for _, e := range p.Exhibits {
		sections[e.Section].Exhibits = append(sections[e.Section].Exhibits, e)
	}
	return slices.DeleteFunc(sections, func(s section) bool { return len(s.Exhibits) == 0 })
}

//go:embed page.html
var layout string

// HTML returns the page.
func (p Page) HTML() ([]byte, error) {
	t, err := template.New("page").Funcs(template.FuncMap{
		"set":      func(text string) template.HTML { return template.HTML(typeset.HTML(text)) }, // which escapes
		"sections": p.sections,
		"verdicts": func() []verdict.Verdict { return verdict.Verdicts },
		"open":     func(v verdict.Verdict) bool { return v == verdict.Differs || v == verdict.ModelMisses },
		"legend":   func() string { return verdict.Legend },
		"having":   func(v verdict.Verdict) []verdict.Result { return verdict.With(p.Verdicts, v) },
		"class":    func(v verdict.Verdict) string { return strings.ReplaceAll(string(v), " ", "-") },
		"image": func(name string) template.URL {
			return template.URL("data:image/svg+xml;base64," + base64.StdEncoding.EncodeToString(p.SVG[name]))
		},
	}).Parse(strings.ReplaceAll(layout, "\r\n", "\n"))
	if err != nil {
		return nil, err
	}
	var b bytes.Buffer
	err = t.Execute(&b, p)
	return b.Bytes(), err
}
