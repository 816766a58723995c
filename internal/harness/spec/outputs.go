package spec

import (
	"cmp"
	"errors"
	"fmt"
	"slices"
	"strings"

	"go.yaml.in/yaml/v3"
)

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
		if kind := OutputKind(key.Value); kind == Table || kind == Plot {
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
		log := r.choices(fields["log"], "log", []string{"x", "y"})
		if o.LogX, o.LogY = slices.Contains(log, "x"), slices.Contains(log, "y"); o.X == "" {
			r.fail(n, fmt.Errorf("a plot needs x; choose from %s", strings.Join(s.Axes(), ", ")))
		}
	default:
		r.fail(n, errors.New("an output is a built-in name, or starts with `table: NAME` or `plot: NAME`"))
		return o
	}
	o.Name, o.Title = r.name(fields[string(o.Kind)]), r.text(fields["title"])
	o.Value = cmp.Or(r.choice(fields["value"], "value", Metrics), "seconds")
	if slices.Contains(Builtins, strings.ToLower(o.Name)) {
		r.fail(n, fmt.Errorf("%s is a built-in output; give the %s another name", o.Name, o.Kind))
	}
	return o
}
