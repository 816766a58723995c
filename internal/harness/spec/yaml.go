package spec

import (
	"errors"
	"fmt"
	"regexp"

	"go.yaml.in/yaml/v3"
)

// reader walks a YAML document and gathers its faults, each with its line.
type reader struct {
	file     string
	faults   []error
	warnings []string
	seen     map[string]bool
}

// fail notes an error, if there is one and it is new.
func (r *reader) fail(at *yaml.Node, err error) {
	if err == nil {
		return
	}
	err = fmt.Errorf("%s:%d: %w", r.file, at.Line, err)
	if !r.seen[err.Error()] {
		r.seen[err.Error()], r.faults = true, append(r.faults, err)
	}
}

func unalias(n *yaml.Node) *yaml.Node {
	if n.Kind == yaml.AliasNode {
		return n.Alias
	}
	return n
}

// pairs calls each for the keys of a mapping, in order. Like the methods below, it
// takes nil for a key that is absent.
func (r *reader) pairs(n *yaml.Node, each func(key, value *yaml.Node)) {
	if n == nil || n.Tag == "!!null" {
		return
	}
	n = unalias(n)
	if n.Kind != yaml.MappingNode {
		r.fail(n, errors.New("expected keys with values, such as `key: value`"))
		return
	}
	lines := map[string]int{}
	for i := 0; i < len(n.Content); i += 2 {
		key := n.Content[i]
		if first, twice := lines[key.Value]; twice {
			r.fail(key, fmt.Errorf("%s was already given on line %d", key.Value, first))
		}
		lines[key.Value] = key.Line
		each(key, unalias(n.Content[i+1]))
	}
}

// fields returns a mapping's values by key, and allows only the given keys.
func (r *reader) fields(n *yaml.Node, keys ...string) map[string]*yaml.Node {
	values := map[string]*yaml.Node{}
	r.pairs(n, func(key, value *yaml.Node) {
		name, err := oneOf("key", key.Value, keys)
		if err == nil && values[name] != nil && name != key.Value {
			err = fmt.Errorf("%s was already given", name)
		}
		r.fail(key, err)
		if err == nil {
			values[name] = value
		}
	})
	return values
}

// items takes a lone value for a list of one.
func (r *reader) items(n *yaml.Node) []*yaml.Node {
	switch {
	case n == nil:
		return nil
	case n.Kind != yaml.SequenceNode:
		return []*yaml.Node{n}
	case len(n.Content) == 0:
		r.fail(n, errors.New("the list is empty"))
	}
	items := make([]*yaml.Node, len(n.Content))
	for i, item := range n.Content {
		items[i] = unalias(item)
	}
	return items
}

func (r *reader) text(n *yaml.Node) string {
	if n == nil {
		return ""
	} else if n.Kind != yaml.ScalarNode {
		r.fail(n, errors.New("expected a single value"))
	}
	return n.Value
}

func (r *reader) choice(n *yaml.Node, what string, choices []string) string {
	value := r.text(n)
	if n == nil || n.Kind != yaml.ScalarNode {
		return value
	}
	value, err := oneOf(what, value, choices)
	r.fail(n, err)
	return value
}

func (r *reader) choices(n *yaml.Node, what string, choices []string) (values []string) {
	for _, item := range r.items(n) {
		values = append(values, r.choice(item, what, choices))
	}
	return values
}

// safeName fits a file name and a CSV cell, where it cannot start a formula.
var safeName = regexp.MustCompile(`^[A-Za-z0-9][A-Za-z0-9_-]{0,63}$`)

func (r *reader) name(n *yaml.Node) string {
	name := r.text(n)
	if n != nil && !safeName.MatchString(name) {
		r.fail(n, fmt.Errorf("bad name %q; use up to 64 letters, digits, - and _, starting with a letter or digit", name))
	}
	return name
}

// newName reads the name of something that the spec defines, which must not be taken.
func (r *reader) newName(n *yaml.Node, what string, taken []string) string {
	if name, err := oneOf(what, n.Value, taken); err == nil {
		r.fail(n, fmt.Errorf("%s is a built-in %s; choose another name", name, what))
	}
	return r.name(n)
}
