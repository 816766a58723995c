package main

import (
	"fmt"
	"io"

	"github.com/spf13/cobra"

	"example.org/velopir/internal/harness/report/compare"
	"example.org/velopir/internal/harness/report/table"
	"example.org/velopir/internal/harness/results"
)

func newCompareCommand() *cobra.Command {
	return &cobra.Command{
		Use:   "compare A B",
		Short: "Show how each configuration's time changed between two results folders",
		Long: `Compare lists each configuration that both folders have measured, with its median
time in each, the change from A to B, and whether that change is significant.`,
		Example: "  reproduce compare results/before results/after",
		Args: func(_ *cobra.Command, args []string) error {
			if len(args) != 2 {
				return fmt.Errorf("compare takes two results folders, not %d", len(args))
			}
			return nil
		},
		ValidArgsFunction: func(*cobra.Command, []string, string) ([]string, cobra.ShellCompDirective) {
			return nil, cobra.ShellCompDirectiveFilterDirs
		},
		RunE: func(cmd *cobra.Command, args []string) error {
			return compareFolders(cmd.OutOrStdout(), args[0], args[1])
		},
	}
}

func compareFolders(out io.Writer, a, b string) error {
	before, err := results.Read(a)
	if err != nil {
		return err
	}
	after, err := results.Read(b)
	if err != nil {
		return err
	}
	tables, notes, err := compare.Tables(before, after)
	if err != nil {
		return err
	}
	fmt.Fprintf(out, "A: %s\nB: %s\n\n", a, b)
	for _, t := range tables {
		text, err := t.Text()
		if err != nil {
			return err
		}
		fmt.Fprintf(out, "%s\n", text)
	}
	for _, note := range notes {
		fmt.Fprintln(out, table.Wrap(note, lineWidth, "  "))
	}
	return nil
}
