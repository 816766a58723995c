package main

import (
	"fmt"
	"strings"

	"github.com/spf13/cobra"

	"example.org/velopir/experiments"
	"example.org/velopir/internal/harness/spec"
)

func newListCommand() *cobra.Command {
	return &cobra.Command{
		Use:   "list",
		Short: "List the experiments, and the tables and figures that come of each",
		Example: `  reproduce list
  reproduce run sum --dry-run    the configurations of one, with their times`,
		Args: cobra.NoArgs,
		RunE: func(cmd *cobra.Command, _ []string) error {
			specs, err := experiments.Find(nil, spec.Quick)
			if err != nil {
				return err
			}
			out := cmd.OutOrStdout()
			for _, s := range specs {
				var outputs []string
				for _, output := range s.Outputs {
					outputs = append(outputs, output.Name)
				}
				fmt.Fprintf(out, "%-15s%s\n%15soutputs: %s\n", s.Name, s.Title, "", strings.Join(outputs, " "))
			}
			return nil
		},
	}
}
