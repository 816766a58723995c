package reporttest

import (
	"slices"
	"strings"

	"example.org/velopir/internal/harness/report/paper"
	"example.org/velopir/internal/harness/spec"
	"example.org/velopir/velopir"
)

// Sweep returns a configuration for each combination of settings such as "n_p=2,4".
func Sweep(base spec.Config, settings string) []spec.Config {
	configs := []spec.Config{base}
	for setting := range strings.FieldsSeq(settings) {
		axis, values, _ := strings.Cut(setting, "=")
		var wider []spec.Config
		for _, c := range configs {
			for value := range strings.SplitSeq(values, ",") {
				wider = append(wider, c.With(axis, value))
			}
		}
		configs = wider
	}
	return configs
}

// New returns an experiment with built-in outputs.
func New(name string, kind spec.Kind, outputs string, configs ...[]spec.Config) Experiment {
	e := Experiment{Spec: spec.Spec{Name: name, Title: name, Run: kind}, Configs: slices.Concat(configs...)}
	for output := range strings.FieldsSeq(outputs) {
		e.Spec.Outputs = append(e.Spec.Outputs, spec.Output{Kind: spec.Builtin, Name: output})
	}
	return e
}

// Query returns a row of Table 4 as a configuration.
func Query(row int) spec.Config {
	r := paper.Table4[row]
	return spec.Config{Dataset: r.Dataset, Data: spec.Real, Mode: r.Mode, Overlap: velopir.OverlapXOR, M: r.Timed.M, LI: r.Timed.LI, LS: r.Timed.LS}
}

// Levels is the setting that sweeps Table 4's columns.
const Levels = "level=none,outermost,outer+mid,all"

// EndToEnd returns the experiment of Table 4.
func EndToEnd(configs ...[]spec.Config) Experiment {
	return New("end-to-end", spec.Query, "table4 fig7 fig8", configs...)
}

// Gate returns the experiment that gives the model its costs.
func Gate() Experiment {
	configs := slices.Concat(Sweep(spec.Config{NP: 1}, "op=and,mux params=paper,modern backend=cpu,gpu batch=1,2,4,8,16,32"),
		Sweep(spec.Config{NP: 1}, "op=and params=paper,modern kernel=portable batch=1"), Sweep(spec.Config{}, "op=and batch=1,32 n_p=2,8,32"))
	for i := range configs {
		configs[i].M = configs[i].Batch * configs[i].NP
	}
	return New("gate", spec.Circuit, "gate", configs)
}

// Places returns the experiment that holds private lookups against a download, on a
// network of a megabyte a second.
func Places() Experiment {
	e := New("places", spec.Query, "places",
		Sweep(spec.Config{Dataset: spec.Synthetic, Data: spec.Synthetic}, "mode=polygon,idm M=10,1000,10000,100000 engine=tiles,direct,download"))
	e.Spec.Network = &spec.Network{Up: 8e6, Down: 8e6, RoundTrip: 0.4}
	return e
}

func component(name, outputs, shape string, cases ...string) Experiment {
	configs := Sweep(spec.Config{Batch: 1}, shape+" level=none")
	for _, settings := range cases {
		configs = append(configs, Sweep(spec.Config{Batch: 1}, shape+" "+settings)...)
	}
	return New(name, spec.Circuit, outputs, configs)
}

// Validation returns the experiment of Figure 3d.
func Validation() Experiment {
	const workers = " n_p=1,2,3,4,5,6,7,8,32"
	return component("validation", "fig3 fig4", "op=validate mode=intv,cov l_I=16", "level=outer+mid"+workers, "level=all backend=cpu,gpu"+workers)
}

// All returns an experiment for every built-in output. weather-usa is cut, and gdacs is a stand-in.
func All() []Experiment {
	var queries, engines []spec.Config
	for row := range paper.Table4 {
		c := Query(row)
		switch c.Dataset {
		case "weather-usa":
			c.M, c.CutFrom = 16, c.M
		case "gdacs":
			c.Data = spec.StandIn
		}
		queries = slices.Concat(queries, Sweep(c, Levels), Sweep(c, "backend=gpu level=outermost,outer+mid,all"), Sweep(c, "circuit=authors n_p=32 batch=1 level=outermost,outer+mid,all"))
		engines = append(engines, Sweep(c, "overlap=smallest engine=direct,gates,download")...)
	}
	synthetic := spec.Config{Dataset: spec.Synthetic, Data: spec.Synthetic, Mode: velopir.IdM, Overlap: velopir.OverlapXOR, LI: 16, LS: 16}
	return []Experiment{
		New("counts", spec.Nothing, "table2 table3 table5"), Gate(), Validation(), EndToEnd(queries), Places(),
		New("lean", spec.Query, "lean", Sweep(Query(0), "circuit=paper,lean"), Sweep(Query(1), "circuit=lean")),
		component("comparison", "fig3 fig4", "op=comp-le,comp-l,eq l_I=16,32", "level=all backend=cpu,gpu n_p=2,4,8,12,16,20,24,28,32"),
		component("bitwise-and", "fig5a fig6a", "op=bitwise-and l_S=16,32,48,64", "level=outer+mid n_p=2,4,8,16,32", "level=outer+mid backend=gpu n_p=8,16,32,48"),
		component("sum", "fig5b fig6b", "op=sum M=16,32,48,64 l_S=16", "level=outermost n_p=2,4,8,16,32", "level=outermost backend=gpu n_p=16,32,48"),
		New("scaling", spec.Query, "scaling", Sweep(synthetic, "mode=intv,cov,idm M=2,4,8,16"), Sweep(synthetic, "M=4 l_S=32,64,128")),
		New("protocol-cost", spec.Protocol, "protocol-cost", Sweep(Query(0), "params=paper,modern"), Sweep(Query(1), "params=paper,modern")),
		New("noise", spec.Noise, "noise", Sweep(spec.Config{M: 128}, "op=fresh,and,mux params=paper,modern")),
		New("direct", spec.Query, "direct", engines, Sweep(synthetic, "overlap=smallest M=1,10"),
			Sweep(synthetic, "overlap=smallest engine=direct M=1,10,100,1000,10000,100000,1000000")),
	}
}
