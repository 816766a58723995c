package spec

import (
	"crypto/sha256"
	"errors"
	"fmt"
	"path/filepath"
	"regexp"
	"slices"
	"time"

	"go.yaml.in/yaml/v3"

	"example.org/velopir/velopir"
)

// Program is another program that a spec times. Its name is a value of the axis engine.
type Program struct {
	// Args is the program and its arguments, with their placeholders. They may hold
	// paths, so results keep only the Name and the SHA256.
	Args    []string      `json:"-"`
	Dir     string        `json:"-"` // the spec's folder, in which it runs
	Timeout time.Duration `json:"-"`
	Name    string        `json:"program"`
	SHA256  string        `json:"args_sha256"`
}

const defaultTimeout = 10 * time.Minute

// Placeholders lists what an argument may name in braces, besides the axes of a query.
var Placeholders = []string{"repeat", "seed", "table", "id", "lat", "lon"}

// placeholder also matches doubled braces, which stand for single ones.
var placeholder = regexp.MustCompile(`\{\{\w+\}\}|\{\w+\}`)

// Fill returns the arguments with a value in place of each placeholder. What a value
// holds is never taken for a placeholder, and never splits an argument.
func (p Program) Fill(value func(name string) string) []string {
	filled := make([]string, len(p.Args))
	for i, argument := range p.Args {
		filled[i] = placeholder.ReplaceAllStringFunc(argument, func(braced string) string {
			inner := braced[1 : len(braced)-1]
			if inner[0] == '{' {
				return inner
			}
			return value(inner)
		})
	}
	return filled
}

// Uses reports whether an argument has the named placeholder.
func (p Program) Uses(placeholder string) (used bool) {
	p.Fill(func(name string) string {
		used = used || name == placeholder
		return ""
	})
	return used
}

func (r *reader) programs(s Spec, root, n *yaml.Node) map[velopir.Engine]Program {
	programs := map[velopir.Engine]Program{}
	r.pairs(n, func(key, value *yaml.Node) {
		programs[velopir.Engine(r.newName(key, "engine", s.Choices("engine")))] = r.program(s, value)
	})
	switch {
	case s.Run == Command && len(programs) == 0:
		r.fail(root, errors.New("`run: command` needs commands, as in `commands: {rival: {args: [./rival, \"{M}\"]}}`"))
	case s.Run != Command && len(programs) > 0:
		r.fail(n, errors.New("commands need `run: command`"))
	}
	return programs
}

func (r *reader) program(s Spec, n *yaml.Node) Program {
	fields := r.fields(n, "args", "timeout")
	p := Program{Dir: filepath.Dir(r.file), Timeout: defaultTimeout}
	if fields["timeout"] != nil {
		p.Timeout = r.duration(fields["timeout"])
		if p.Timeout == 0 {
			r.fail(fields["timeout"], errors.New("the timeout must be above 0"))
		}
	}
	args := fields["args"]
	if args == nil || args.Kind != yaml.SequenceNode || len(args.Content) == 0 {
		r.fail(n, errors.New("a command needs args, a list of the program and each of its arguments; no shell splits them"))
		return p
	}
	for _, item := range r.items(args) {
		if item.Kind != yaml.ScalarNode {
			r.fail(item, errors.New(`an argument is a single value; put one that starts with a brace in quotes, as in "{M}"`))
		}
		p.Args = append(p.Args, item.Value)
	}
	known := slices.Concat(s.Axes(), Placeholders)
	p.Fill(func(name string) string {
		if !slices.Contains(known, name) {
			r.fail(args, unknown("placeholder", name, known))
		}
		return ""
	})
	p.Name, p.SHA256 = filepath.Base(p.Args[0]), fmt.Sprintf("%x", sha256.Sum256(fmt.Appendf(nil, "%q", p.Args)))
	return p
}
