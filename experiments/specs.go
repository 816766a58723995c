// Package experiments holds the built-in specs and the runner that turns a spec
// into samples. It serves the reproduce command, and is no part of the library's API.
package experiments

import (
	"embed"
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"example.org/velopir/internal/harness/spec"
)

//go:embed specs/*.yaml
var builtinFiles embed.FS

// builtinOrder runs the model's costs first, and the paper's main table before the extensions.
var builtinOrder = []string{"counts", "gate", "comparison", "validation", "bitwise-and", "sum", "end-to-end", "scaling", "protocol-cost", "noise", "direct", "lean", "places"}

// Find returns the specs that the arguments name: built-in experiments, their
// outputs, or YAML files. No argument stands for all the built-in ones.
func Find(arguments []string, profile string) ([]spec.Spec, error) {
	all, err := builtin(profile)
	if err != nil || len(arguments) == 0 {
		return all, err
	}
	var chosen []spec.Spec
	for _, argument := range arguments {
		found, err := find(all, argument, profile)
		if err != nil {
			return nil, err
		}
		for _, s := range found {
			if i := slices.IndexFunc(chosen, func(c spec.Spec) bool { return strings.EqualFold(c.Name, s.Name) }); i < 0 {
				chosen = append(chosen, s)
			} else if chosen[i].Hash() != s.Hash() {
				return nil, fmt.Errorf("two different specs are named %s, and would share %[1]s.csv; rename one", s.Name)
			}
		}
	}
	return chosen, nil
}

func builtin(profile string) (specs []spec.Spec, err error) {
	for _, name := range builtinOrder {
		path := "specs/" + name + ".yaml"
		data, err := builtinFiles.ReadFile(path)
		if err != nil {
			return nil, err
		}
		s, err := spec.Parse(data, path, profile)
		if err != nil {
			return nil, err
		}
		specs = append(specs, s)
	}
	return specs, nil
}

func find(builtin []spec.Spec, argument, profile string) (found []spec.Spec, err error) {
	if filepath.Ext(argument) != "" || strings.ContainsAny(argument, `/\`) {
		data, err := os.ReadFile(argument)
		if err != nil {
			return nil, err
		}
		s, err := spec.Parse(data, argument, profile)
		return []spec.Spec{s}, err
	}
	name := strings.ToLower(argument)
	for _, s := range builtin {
		// fig5 stands for fig5a and fig5b, and fig3d for the figure that it is part of.
		makes := func(o spec.Output) bool {
			return o.Name == name || strings.HasPrefix(name, "fig") && (o.Name == name+"a" || o.Name == name+"b") ||
				o.Name == "fig3" && slices.Contains([]string{"fig3a", "fig3b", "fig3c", "fig3d"}, name)
		}
		if s.Name == name || slices.ContainsFunc(s.Outputs, makes) {
			found = append(found, s)
		}
	}
	if len(found) == 0 {
		outputs := slices.DeleteFunc(slices.Clone(spec.Builtins), func(o string) bool { return slices.Contains(builtinOrder, o) })
		return nil, fmt.Errorf("unknown experiment %q; choose from %s; or name an output (%s) or a .yaml file",
			argument, strings.Join(builtinOrder, ", "), strings.Join(outputs, ", "))
	}
	return found, nil
}
