package spec

import (
	"errors"
	"fmt"
	"slices"
	"strings"

	"go.yaml.in/yaml/v3"
)

// reserved lists the built-in names that a spec's own output may not take. The last
// two are free, as specs that are older than they may use them.
var reserved = Builtins[:slices.Index(Builtins, "places")]

func (r *reader) outputs(s Spec, n *yaml.Node) (outputs []Output) {
	for _, item := range r.items(n) {
		output := r.output(s, item)
		if slices.ContainsFunc(outputs, func(o Output) bool { return o.Kind == output.Kind && strings.EqualFold(o.Name, output.Name) }) {
			r.fail(item, fmt.Errorf("there are two outputs named %s", output.Name))
		}
		outputs = append(outputs, output)
	}
	return outputs
}

func (r *reader) output(s Spec, n *yaml.Node) Output {
	if n.Kind == yaml.ScalarNode {
		return Output{Kind: Builtin, Name: r.choice(n, "output", Builtins)}
	}
	var o Output
	r.pairs(n, func(key, _ *yaml.Node) {
		if kind := OutputKind(strings.ToLower(key.Value)); kind == Table || kind == Plot {
			o.Kind = kind
		}
	})
	var fields map[string]*yaml.Node
	switch o.Kind {
	case Table:
		fields = r.fields(n, "table", "title", "value", "rows", "columns")
		o.Rows, o.Columns = r.choices(fields["rows"], "axis", s.Axes()), r.choice(fields["columns"], "axis", s.Axes())
	case Plot:
		fields = r.fields(n, "plot", "title", "value", "x", "series", "log")
		o.X, o.Series = r.choice(fields["x"], "axis", s.Axes()), r.choices(fields["series"], "axis", s.Axes())
		log := r.choices(fields["log"], "log", []string{"x", "y", "none"})
		o.LogX, o.LogY, o.Linear = slices.Contains(log, "x"), slices.Contains(log, "y"), slices.Contains(log, "none")
		if o.X == "" {
			r.fail(n, fmt.Errorf("a plot needs x; choose from %s", strings.Join(s.Axes(), ", ")))
		}
	default:
		r.fail(n, errors.New("an output is a built-in name, or starts with `table: NAME` or `plot: NAME`"))
		return o
	}
	o.Name, o.Title = r.name(fields[string(o.Kind)]), r.text(fields["title"])
	o.Value = "seconds"
	for i, value := range r.choices(fields["value"], "value", Metrics) {
		switch {
		case value == Latency && s.Network == nil:
			r.fail(fields["value"], errors.New("latency needs a network, as in `network: {up: 10 Mbit/s, down: 50 Mbit/s, round_trip: 40 ms}`"))
		case i == 0:
			o.Value = value
		case !slices.Contains(o.Values(), value):
			o.Further = append(o.Further, value)
		}
	}
	if slices.Contains(reserved, strings.ToLower(o.Name)) {
		r.fail(n, fmt.Errorf("%s is a built-in output; give the %s another name", o.Name, o.Kind))
	}
	return o
}
