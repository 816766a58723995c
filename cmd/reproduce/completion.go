package main

import (
	"slices"
	"strings"

	"github.com/spf13/cobra"

	"example.org/velopir/experiments"
	"example.org/velopir/internal/harness/spec"
)

// Registering a completion fails only for a flag that does not exist.

func complete(cmd *cobra.Command, flag string, choices ...string) {
	cobra.CheckErr(cmd.RegisterFlagCompletionFunc(flag, cobra.FixedCompletions(choices, cobra.ShellCompDirectiveNoFileComp)))
}

func completeFolder(cmd *cobra.Command, flags ...string) {
	for _, flag := range flags {
		cobra.CheckErr(cmd.MarkFlagDirname(flag))
	}
}

// completeExperiments offers files once no name fits.
func completeExperiments(_ *cobra.Command, _ []string, prefix string) ([]string, cobra.ShellCompDirective) {
	specs, _ := experiments.Find(nil, spec.Quick)
	names := slices.Clone(spec.Builtins)
	for _, s := range specs {
		names = append(names, s.Name)
	}
	slices.Sort(names)
	return slices.DeleteFunc(slices.Compact(names), func(name string) bool { return !strings.HasPrefix(name, prefix) }), cobra.ShellCompDirectiveDefault
}

func completeSettings(_ *cobra.Command, _ []string, prefix string) (choices []string, _ cobra.ShellCompDirective) {
	axis, _, hasAxis := strings.Cut(prefix, "=")
	if !hasAxis {
		for _, axis := range spec.Axes {
			choices = append(choices, axis+"=")
		}
		return append(choices, "repeats="), cobra.ShellCompDirectiveNoSpace | cobra.ShellCompDirectiveNoFileComp
	}
	for _, value := range (spec.Spec{Run: spec.Circuit}).Choices(axis) {
		choices = append(choices, prefix[:strings.LastIndexAny(prefix, "=,")+1]+value)
	}
	return choices, cobra.ShellCompDirectiveNoFileComp
}
