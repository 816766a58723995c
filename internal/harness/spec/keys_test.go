package spec

import (
	"math"
	"slices"
	"strings"
	"testing"
	"time"
)

const synthetic = "axes: {dataset: synthetic, mode: idm, M: 4}\n"

func TestFaultsInTheUsersTerms(t *testing.T) {
	const rival = synthetic + "run: command\ncommands:\n  rival: "
	for text, want := range map[string]string{
		"axes:\n\tM: 1":                      "s.yaml:2: the line is indented with a tab",
		"title: Fig: mine":                   `s.yaml:1: a value that holds a colon needs quotes: title: "Fig: mine"`,
		synthetic + "cases: [{M: [1,000]}]":  "write thousands without a comma",
		synthetic + "cases: [{M: 8..2}]":     "write it upwards",
		synthetic + "cases: [{M: 1..8x1}]":   "write it upwards",
		synthetic + "cases: [{M: 1..5000}]":  "more than 1000 values",
		synthetic + "run: command":           "needs commands",
		rival + "{args: ./rival --fast}":     "no shell splits them",
		rival + "{args: [x, {M}]}":           "in quotes",
		rival + `{args: [x, "{rows}"]}`:      `unknown placeholder "rows"`,
		rival + "{args: [x], timeout: 0 s}":  "above 0",
		rival + "{args: [x], timeout: soon}": "bad time",

		synthetic + "commands: {rival: {args: [x]}}":                               "commands need `run: command`",
		synthetic + "run: command\ncommands: {Tiles: {args: [x]}}":                 "tiles is a built-in engine",
		synthetic + "network: {up: 1 Mbit/s}":                                      "the network needs down",
		synthetic + "network: {up: 10, down: 1 MB/s, round_trip: 1 ms}":            `bad rate "10"`,
		synthetic + "outputs: [{table: t, value: latency}]":                        "latency needs a network",
		synthetic + "parameter_sets: {paper: {n: 500}}":                            "paper is a built-in parameter set",
		synthetic + "parameter_sets: {p: {N: 2048}}":                               "p is refused: the kernels have transforms for",
		synthetic + "parameter_sets: {p: {base_log: 16, levels: 2}}":               "FFT is exact only up to",
		synthetic + "parameter_sets: {p: {lwe_sigma: tiny}}":                       `bad lwe_sigma "tiny"`,
		synthetic + "parameter_sets: {p: {}}\ncases: [{params: p, engine: tiles}]": "needs the gates engine",
	} {
		if _, err := Parse([]byte(text), "s.yaml", Quick); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%q:\n got %v\nwant %s", text, err, want)
		}
	}
}

func TestValuesAsUsersWriteThem(t *testing.T) {
	for _, c := range []struct {
		axis, written, want string
		warns               bool
	}{
		{"mode", "IdM", "idm", false},
		{"backend", "CPU", "cpu", false},
		{"M", "[1..3, 1_500]", "1 2 3 1500", false},
		{"M", "2..9+3", "2 5 8", false},
		{"M", "10..1000x10", "10 100 1000", false},
		{"M", "[1,500, 2,500]", "1 500 2 500", true},
		{"M", "[1,2,500]", "1 2 500", false},
		{"M", "[1, 500]", "1 500", false},
		{"within", "[500 m, 25km]", "500 25000", false},
	} {
		s := parse(t, synthetic+"cases:\n- "+c.axis+": "+c.written, Quick)
		if got := strings.Join(s.Cases[0].Axes[c.axis], " "); got != c.want || (len(s.Warnings) > 0) != c.warns {
			t.Errorf("%s: %s gives %s, with the warnings %q", c.axis, c.written, got, s.Warnings)
		}
	}
}

func TestTextInOtherEncodings(t *testing.T) {
	if s := parse(t, synthetic+"title: Z\xfcrich", Quick); s.Title != "Zürich" || len(s.Warnings) != 1 {
		t.Errorf("Windows-1252 gives %q, with the warnings %q", s.Title, s.Warnings)
	}
	if s := parse(t, "\ufefftitle: Zürich\r\n"+synthetic, Quick); s.Title != "Zürich" || len(s.Warnings) != 0 {
		t.Errorf("UTF-8 with a mark gives %q, with the warnings %q", s.Title, s.Warnings)
	}
}

func TestANetworksSeconds(t *testing.T) {
	s := parse(t, synthetic+"network: {up: 8 kbit/s, down: 2 MB/s, round_trip: 40 ms}\noutputs: [{table: t, value: [Latency, speedup, l_I]}]", Quick)
	if got, want := s.Network.Seconds(3000, 1e6, 2), 3+0.5+0.08; math.Abs(got-want) > 1e-12 {
		t.Errorf("got %v s, want %v", got, want)
	}
	if got := s.Outputs[0].Values(); !slices.Equal(got, []string{Latency, Speedup, "l_I"}) {
		t.Errorf("the values are %v", got)
	}
}

func TestAPlotCanInsistOnLinearAxes(t *testing.T) {
	s := parse(t, synthetic+"outputs: [{plot: a, x: M, log: none}, {plot: b, x: M}]", Quick)
	if !s.Outputs[0].Linear || s.Outputs[1].Linear {
		t.Errorf("the outputs are %+v", s.Outputs)
	}
}

func TestAParameterSetChangesWhatItNames(t *testing.T) {
	s := parse(t, synthetic+"parameter_sets: {mine: {like: modern, n: 700, ring_sigma: 2^-30}}", Quick)
	want, err := s.ParamSet("modern")
	want.Name, want.LWEDimension, want.RingSigma = "mine", 700, math.Exp2(-30)
	if got := s.ParamSets["mine"]; err != nil || got != want {
		t.Errorf("got %+v and %v, want %+v", got, err, want)
	}
}

func TestAFilledInValueIsNotReadAgain(t *testing.T) {
	p := parse(t, synthetic+"run: command\ncommands: {rival: {args: [bin/rival, '{id}', '{{id}}']}}", Quick).Commands["rival"]
	got := p.Fill(func(string) string { return "two {M}" })
	if !slices.Equal(got, []string{"bin/rival", "two {M}", "{id}"}) || p.Name != "rival" || p.Timeout != 10*time.Minute {
		t.Errorf("%+v gives %q", p, got)
	}
}
