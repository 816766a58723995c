package exhibit_test

import (
	"fmt"
	"slices"
	"strings"
	"testing"

	"example.org/velopir/internal/harness/report/exhibit"
	"example.org/velopir/internal/harness/report/figure"
	"example.org/velopir/internal/harness/report/reporttest"
	"example.org/velopir/internal/harness/report/study"
	"example.org/velopir/internal/harness/spec"
)

func lay(t *testing.T, lab reporttest.Lab, experiments ...reporttest.Experiment) *exhibit.Set {
	t.Helper()
	return exhibit.Lay(study.New(reporttest.Read(t, lab.Folder(t, experiments...))))
}

// texts gives all that each exhibit says, with runs of spaces as one. A figure's name gets ".figure".
func texts(t *testing.T, set *exhibit.Set) map[string]string {
	t.Helper()
	all := map[string]string{}
	for _, e := range set.Exhibits {
		var name string
		var text []byte
		var err error
		if f := e.Figure; f != nil {
			text, err = f.CSV()
			name, text = f.Name+".figure", fmt.Append(text, f.Notes)
		} else {
			name = e.Table.Name
			text, err = e.Table.Text()
		}
		if err != nil {
			t.Fatal(err)
		}
		all[name] = strings.Join(strings.Fields(string(text)), " ")
	}
	return all
}

func wantIn(t *testing.T, all map[string]string, name string, wants ...string) {
	t.Helper()
	for _, want := range wants {
		if !strings.Contains(all[name], want) {
			t.Errorf("%s lacks %q:\n%s", name, want, all[name])
		}
	}
}

func TestSmallMachine(t *testing.T) {
	set := lay(t, reporttest.Small(), reporttest.All()...)
	if len(set.Absent) > 0 || !slices.Equal(set.Empty, []string{"table3"}) { // there are no facts
		t.Errorf("absent %v, empty %v", set.Absent, set.Empty)
	}
	all := texts(t, set)
	wantIn(t, all, "table4", "gdacs CoV CPU n_p=2 (stand-in) 9 16 16", "CPU n_p=2 (cut) 16 9 128", "model n_p=24 304 9 128",
		"published 56 16 22 113 10.7 (10.62×) 10.2 (11.17×) 9.83 (11.55×)", "include batching", "no GPU on this machine")
	wantIn(t, all, "fig7.figure", "gdacs CoV (stand-in)", "weather-usa IdM (cut)", "stand-in: generated", "cut: only the first 16 of 304", "all,paper,,covid-usa IntV")
	wantIn(t, all, "fig6a.figure", `"CPU, n_p = 16",model,Value width l_S (bits),32,Speed-up over level none (×),16,`)
	wantIn(t, all, "scaling", "IntV, l_S = 16 row 4 227") // 12·l_I + 3 + 2·l_S
	wantIn(t, all, "direct", "Extension", "direct (stand-in)")
	for _, e := range set.Exhibits {
		if e.Figure == nil {
			continue
		}
		for _, p := range e.Figure.Panels {
			for _, s := range p.Series {
				if strings.Contains(s.Name, "GPU") && s.Source != figure.Published {
					t.Errorf("%s has a GPU series from the source %s", e.Figure.Name, s.Source)
				}
			}
		}
	}
}

func TestOnlyARealGPUIsCalledOne(t *testing.T) {
	lab := reporttest.Large()
	all := texts(t, lay(t, lab, reporttest.All()...))
	wantIn(t, all, "table4", "GPU n_p≤4096", "GPU is Invented Device; transfers took 4.0%")
	wantIn(t, all, "fig3.figure", `"16-bit, GPU",measured`, `"16-bit, GPU",paper`)
	wantIn(t, all, "end-to-end-summary", "kernels transfers")
	for name, text := range all {
		if strings.Contains(text, `GPU",model`) || strings.Contains(text, "GPU,model") {
			t.Errorf("%s passes the CPU's model off as a GPU's", name)
		}
	}

	lab.DeviceType, lab.Machine.GPUs = "CPU", nil
	all = texts(t, lay(t, lab, reporttest.All()...))
	wantIn(t, all, "table4", "OpenCL on CPU n_p≤4096")
	papers := strings.NewReplacer("GPU,paper,", "", `GPU, best n_p",paper,`, "")
	for name, text := range all {
		if strings.Contains(strings.ToUpper(papers.Replace(text)), "GPU") {
			t.Errorf("%s speaks of a GPU:\n%s", name, text)
		}
	}
}

func TestDirectNeverEntersThePapersExhibits(t *testing.T) {
	all := texts(t, lay(t, reporttest.Small(), reporttest.EndToEnd(reporttest.Sweep(reporttest.Query(0), "engine=direct"))))
	if len(all) != 2 || all["end-to-end-summary"] == "" || all["baseline"] == "" {
		t.Errorf("got %v", all)
	}
}

func TestEachConfigurationAloneIsShown(t *testing.T) {
	lab := reporttest.Large()
	lab.Repeats = 1
	for _, e := range reporttest.All()[1:] {
		for _, c := range []spec.Config{e.Configs[0], e.Configs[len(e.Configs)-1]} {
			set := lay(t, lab, reporttest.Experiment{Spec: e.Spec, Configs: []spec.Config{c}})
			wantIn(t, texts(t, set), e.Spec.Name+"-summary", "One sample each")
			for _, shown := range set.Exhibits {
				if shown.Figure == nil {
					continue
				}
				if _, err := shown.Figure.SVG(); err != nil {
					t.Errorf("%v: %v", c, err)
				}
			}
		}
	}
}

func TestOwnSpec(t *testing.T) {
	e := reporttest.New("mine", spec.Query, "", reporttest.Sweep(reporttest.Query(1), "l_S=8,16,24 level=none,all params=paper,modern"))
	wantIn(t, texts(t, lay(t, reporttest.Small(), e)), "mine.figure", `"params modern, level all",measured,Value width l_S (bits),24,Time (s)`)

	e.Spec.Outputs = []spec.Output{
		{Kind: spec.Table, Name: "counts", Value: "bootstraps", Rows: []string{"l_S"}, Columns: "level"},
		{Kind: spec.Table, Name: "verdicts"},
		{Kind: spec.Plot, Name: "../up", X: "params", Series: []string{"level"}, LogY: true},
	}
	all := texts(t, lay(t, reporttest.Small(), e))
	wantIn(t, all, "counts", "l_S params level none level all", "24 modern 504 471", "All with n_p = 2, batch")
	wantIn(t, all, "verdicts-2", "Time")
	wantIn(t, all, "---up.figure", `"level all, l_S = 16",measured,params,modern`)
}
