package figure

import (
	"bytes"
	"encoding/xml"
	"errors"
	"math"
	"strings"
	"testing"

	"gonum.org/v1/plot"

	"example.org/velopir/internal/harness/report/stats"
)

func TestAwkwardValuesAreDrawn(t *testing.T) {
	const name = "<a> & µ × 서울 🙂 (l_S)"
	for _, values := range [][]float64{{1}, {0}, {0, 5}, {-3, 2}, {7, 7}, {1e-9, 1e9}, {math.NaN(), math.Inf(1), 2}} {
		f := &Figure{Name: "f", Wide: true, Across: 2}
		for _, log := range []bool{false, true} {
			lines, bars := Panel{X: Axis{"x", Bytes, log}, Y: Axis{"y", Seconds, log}}, Panel{Y: Axis{"y", Seconds, log}}
			for i, v := range values {
				lines.Add(name, Measured, v, stats.Estimate{Value: v, Low: v - 2, High: v + 2})
				bars.Add(name, Modelled, bars.Category(strings.Repeat("long", 9*i)), stats.Exactly(v))
			}
			f.Add(lines)
			f.Add(bars)
		}
		if _, err := f.PDF(); err != nil {
			t.Errorf("%v: %v", values, err)
		}
		svg, err := f.SVG()
		if err == nil {
			err = xml.Unmarshal(svg, new(struct{}))
		}
		if err != nil || bytes.Contains(svg, []byte("NaN")) || bytes.Contains(svg, []byte("Inf")) || !bytes.Contains(svg, []byte("&lt;a&gt; &amp; µ ×")) {
			t.Errorf("%v: error %v, a coordinate that is no number, or a lost name", values, err)
		}
	}
}

func TestEachSourceLooksDifferent(t *testing.T) {
	for _, categories := range [][]string{nil, {"a", "b"}} {
		seen := map[string]Source{}
		for _, source := range []Source{Measured, Oversubscribed, Modelled, Published} {
			p := Panel{Categories: categories}
			p.Add("", source, 0, stats.Exactly(1))
			p.Add("", source, 1, stats.Exactly(2))
			p.Add("", Fitted, 1, stats.Exactly(2)) // so that there is always a legend
			svg, err := (&Figure{Panels: []Panel{p}, Labels: map[Source]string{source: "same"}}).SVG()
			if other, ok := seen[string(svg)]; ok || err != nil {
				t.Errorf("%s is drawn like %s; error %v", source, other, err)
			}
			seen[string(svg)] = source
		}
	}
}

func TestTicks(t *testing.T) {
	for _, c := range []struct {
		axis   Axis
		values []float64
		want   string
	}{
		{Axis{}, []float64{16, 32, 48, 64}, "0 16 32 48 64"},
		{Axis{}, []float64{500, 1000, 2000}, "0 500 1000 1500 2000"},
		{Axis{}, []float64{0.07, 0.29}, "0 0.1 0.2 0.3"},
		{Axis{Log: true}, []float64{1, 12, 32}, "1 2 4 8 16 32"},
		{Axis{Log: true}, []float64{1, 1e6}, "1 10 100 1k 10k 100k 1M"},
		{Axis{Log: true}, []float64{4, 60}, "5 10 20 50"},
		{Axis{Unit: Milliseconds, Log: true}, []float64{0.1, 1e4}, "100 µs 1 ms 10 ms 100 ms 1 s 10 s"},
		{Axis{Unit: Milliseconds}, []float64{0.5, 21000.5}, "0 5,000 10,000 15,000 20,000"},
		{Axis{Unit: Bytes, Log: true}, []float64{900, 1e8}, "1 KiB 32 KiB 1 MiB 32 MiB"},
	} {
		var axis plot.Axis
		var labels []string
		c.axis.scale(&axis, c.values, 6)
		for _, tick := range axis.Tick.Marker.Ticks(axis.Min, axis.Max) {
			if !tick.IsMinor() {
				labels = append(labels, tick.Label)
			}
		}
		if got := strings.Join(labels, " "); got != c.want {
			t.Errorf("%v: got %s, want %s", c.values, got, c.want)
		}
	}
}

func TestSVGTextKeepsItsWidthInAnyFont(t *testing.T) {
	p := Panel{X: Axis{Label: "Units n_p here"}}
	p.Add("", Measured, 1, stats.Exactly(1))
	svg, err := (&Figure{Panels: []Panel{p}}).SVG()
	var parsed struct {
		Texts []struct {
			Text   string  `xml:",chardata"`
			Length float64 `xml:"textLength,attr"`
		} `xml:"g>g>text"`
	}
	if err = errors.Join(err, xml.Unmarshal(svg, &parsed)); err != nil {
		t.Fatal(err)
	}
	lengths := map[string]float64{}
	for _, text := range parsed.Texts {
		lengths[text.Text] = text.Length
	}
	// Liberation Sans has the widths of Helvetica: 2,278 thousandths of an em for Units, and 556 for p.
	if math.Abs(lengths["Units"]-2.278*labelSize) > 0.02 || math.Abs(lengths["p"]-0.556*0.75*labelSize) > 0.02 {
		t.Errorf("the texts have the lengths %v", lengths)
	}
}

func TestLegendListsNoSeriesThatOnlyThePaperHas(t *testing.T) {
	var p Panel
	p.Add("CPU", Measured, 1, stats.Exactly(1))
	p.Add("GPU", Published, 1, stats.Exactly(2))
	series, sources := (&Figure{Panels: []Panel{p}}).entries(pageWidth)
	if len(series) != 1 || series[0].label != "CPU" || len(sources) != 2 || sources[1].label != "paper's GPU" {
		t.Errorf("series %v, sources %v", series, sources)
	}
}

func TestShortTimesAreDrawnInMillisecondsAndStoredInSeconds(t *testing.T) {
	p := Panel{Y: Axis{Label: "Time", Unit: Seconds}}
	p.Add("", Measured, 1, stats.Exactly(0.0003))
	f := &Figure{Panels: []Panel{p}}
	if svg, err := f.SVG(); err != nil || !strings.Contains(string(svg), "Time (ms)") || !strings.Contains(string(svg), ">0.3<") {
		t.Errorf("%v\n%s", err, svg)
	}
	if csv, err := f.CSV(); err != nil || !strings.Contains(string(csv), "Time (s),0.0003,") {
		t.Errorf("%v\n%s", err, csv)
	}
}
