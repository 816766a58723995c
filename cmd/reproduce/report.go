package main

import (
	"errors"

	"github.com/spf13/cobra"

	"example.org/velopir/internal/harness/report"
)

func newReportCommand(dirs *folders) *cobra.Command {
	return &cobra.Command{
		Use:   "report [DIR]",
		Short: "Rebuild the tables, figures and verdicts from the samples; runs nothing",
		Long: `Report reads a results folder, merges its shards, and writes each table as text,
CSV, Markdown and LaTeX, each figure as PDF, SVG and PNG, and report.html with a
verdict on each of the paper's claims. The same samples give the same bytes. An
unfinished folder is reported as far as it goes, with what is missing.`,
		Example: `  reproduce report
  reproduce report --profile full
  reproduce report results/reference`,
		Args: func(_ *cobra.Command, args []string) error { // runs before the folders get their defaults
			switch {
			case len(args) == 0:
				return nil
			case len(args) > 1 || dirs.results != "":
				return errors.New("report takes one results folder, as its argument or with --results")
			}
			dirs.results = args[0]
			return nil
		},
		ValidArgsFunction: cobra.FixedCompletions(nil, cobra.ShellCompDirectiveFilterDirs),
		RunE: func(cmd *cobra.Command, _ []string) error {
			return report.Build(report.Options{Results: dirs.results, Plots: dirs.plots, Out: cmd.OutOrStdout()})
		},
	}
}
