package spec

import (
	"cmp"
	"errors"
	"fmt"
	"maps"
	"path/filepath"
	"slices"
	"strconv"
	"strings"

	"go.yaml.in/yaml/v3"

	"example.org/velopir/internal/numeral"
)

// Parse checks a whole spec, and returns it under one of the Profiles. Its errors
// start with the file's path and a line. The paths of data files are relative to the spec's.
func Parse(data []byte, path, profile string) (Spec, error) {
	profile, err := ParseProfile(profile)
	if err != nil {
		return Spec{}, err
	}
	r := &reader{file: path, seen: map[string]bool{}}
	root, err := r.document(data)
	if err != nil {
		return Spec{}, err
	}
	top := r.fields(root, "format", "name", "title", "description", "run", "seed", "repeats", "compare", "files",
		"parameter_sets", "commands", "network", "axes", "cases", "profiles", "outputs")
	s := r.heading(root, top)
	if slices.Contains(kinds, string(s.Run)) { // the rest depends on it
		s.Profile, s.Files = profile, r.files(s, top["files"])
		s.ParamSets, s.Commands, s.Network = r.paramSets(top["parameter_sets"]), r.programs(s, root, top["commands"]), r.network(top["network"])
		s.Compare = r.choices(top["compare"], "axis", s.Axes())
		s.Cases, s.Outputs = r.profiles(s, root, top)[profile], r.outputs(s, top["outputs"])
	}
	s.Warnings = r.warnings
	return s, errors.Join(r.faults...)
}

// ParseProfile returns the one of Profiles that is named.
func ParseProfile(name string) (string, error) { return oneOf("profile", name, Profiles) }

var kinds = []string{string(Query), string(Protocol), string(Circuit), string(Noise), string(Command), string(Nothing)}

func (r *reader) heading(root *yaml.Node, top map[string]*yaml.Node) Spec {
	r.choice(top["format"], "format", []string{strconv.Itoa(Format)})
	s := Spec{Name: r.name(top["name"]), Description: r.text(top["description"]), Run: Query, Seed: 1}
	if top["name"] == nil {
		s.Name = strings.TrimSuffix(filepath.Base(r.file), filepath.Ext(r.file))
		if !safeName.MatchString(s.Name) {
			r.fail(root, fmt.Errorf("the file's name %q cannot name the results; add a line such as `name: my-spec`", s.Name))
		}
	}
	s.Title = cmp.Or(r.text(top["title"]), s.Name)
	if top["run"] != nil {
		s.Run = Kind(r.choice(top["run"], "run", kinds))
	}
	if seed := top["seed"]; seed != nil {
		var err error
		if s.Seed, err = strconv.ParseUint(r.text(seed), 10, 64); err != nil {
			r.fail(seed, fmt.Errorf("bad seed %q; give a whole number from 0", seed.Value))
		}
	}
	return s
}

// layer is the sweep of a spec, or what a profile changes in it.
type layer struct {
	shared Case
	cases  []Case
	lines  []*yaml.Node // of the cases
}

// profiles returns the cases of each profile. From weakest to strongest, a value
// comes from the spec, its cases, the profile and the profile's own cases.
func (r *reader) profiles(s Spec, root *yaml.Node, top map[string]*yaml.Node) map[string][]Case {
	base, profiles := r.layer(s, top), r.fields(top["profiles"], Profiles...)
	if len(base.cases) == 0 {
		base.cases, base.lines = []Case{{}}, []*yaml.Node{cmp.Or(top["axes"], root)}
	}
	changes := map[string]layer{}
	for _, name := range Profiles {
		changes[name] = r.layer(s, r.fields(profiles[name], "repeats", "axes", "cases"))
	}
	if s.Run == Nothing || len(r.faults) > 0 {
		return nil
	}
	shared, resolved := Case{Repeats: 1}, map[string][]Case{}
	if s.Run == Command {
		shared = shared.with("engine", numeral.Strings(slices.Sorted(maps.Keys(s.Commands))))
	}
	shared = shared.under(base.shared)
	for _, name := range Profiles {
		add := func(c Case, at *yaml.Node) {
			entries, err := s.combinations(c)
			r.fail(at, err)
			for _, entry := range entries {
				r.fail(at, entry.checkRows())
			}
			resolved[name] = append(resolved[name], c)
		}
		change := changes[name]
		for i, c := range change.cases {
			add(shared.under(change.shared).under(c), change.lines[i])
		}
		for i := 0; i < len(base.cases) && len(change.cases) == 0; i++ {
			add(shared.under(base.cases[i]).under(change.shared), base.lines[i])
		}
	}
	return resolved
}

func (r *reader) layer(s Spec, fields map[string]*yaml.Node) layer {
	l := layer{shared: r.sweep(s, fields["axes"], s.Axes()), lines: r.items(fields["cases"])}
	if repeats := fields["repeats"]; repeats != nil {
		l.shared = r.set(s, l.shared, "repeats", repeats)
	}
	for _, n := range l.lines {
		l.cases = append(l.cases, r.sweep(s, n, append(s.Axes(), "repeats")))
	}
	return l
}

func (r *reader) sweep(s Spec, n *yaml.Node, keys []string) (c Case) {
	r.pairs(n, func(key, value *yaml.Node) {
		if axis, err := oneOf("axis", key.Value, keys); err != nil {
			r.fail(key, err)
		} else {
			c = r.set(s, c, axis, value)
		}
	})
	return c
}

func (r *reader) set(s Spec, c Case, axis string, n *yaml.Node) Case {
	items := []*yaml.Node{n}
	if axis != "repeats" {
		items = r.items(n)
	}
	var values []string
	for _, item := range items {
		read, err := s.values(axis, r.text(item))
		if item.Kind == yaml.ScalarNode {
			r.fail(item, err)
		}
		values = append(values, read...)
	}
	if _, isNumber := limits[axis]; isNumber && hasThousands(items) {
		r.warnings = append(r.warnings, fmt.Sprintf("%s:%d: %s is read as the values %s. If a comma there groups thousands, leave it out; if not, put a space after it.",
			r.file, n.Line, axis, strings.Join(values, "; ")))
	}
	return c.with(axis, values)
}

// FileOptions lists what a file can say besides its path.
var FileOptions = []string{"key", "value", "lat", "lon", "south", "north", "west", "east", "encoding", "delimiter", "header", "quotes", "sheet", "skip-bad-rows"}

func (r *reader) files(s Spec, n *yaml.Node) map[string]File {
	files := map[string]File{}
	r.pairs(n, func(key, value *yaml.Node) {
		if slices.Contains(s.Choices("dataset"), key.Value) {
			r.fail(key, fmt.Errorf("%s is a built-in dataset; give the file another name", key.Value))
		}
		fields := r.fields(value, append([]string{"path"}, FileOptions...)...)
		file := File{Path: r.text(fields["path"]), Options: map[string]string{}}
		if file.Path == "" {
			r.fail(key, errors.New("the file needs a path"))
		} else if !filepath.IsAbs(file.Path) {
			file.Path = filepath.Join(filepath.Dir(r.file), file.Path)
		}
		for _, option := range FileOptions {
			if fields[option] != nil {
				file.Options[option] = r.text(fields[option])
			}
		}
		if skip := fields["skip-bad-rows"]; skip != nil {
			file.Options["skip-bad-rows"] = r.choice(skip, "skip-bad-rows", []string{"true", "false"})
		}
		files[r.name(key)] = file
	})
	return files
}
