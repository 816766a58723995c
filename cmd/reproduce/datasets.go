package main

import (
	"cmp"
	"fmt"
	"os"
	"slices"
	"strconv"
	"strings"

	"github.com/spf13/cobra"

	"example.org/velopir/datasets"
)

// dataFlags gives a command --data and --offline.
func dataFlags(cmd *cobra.Command, loader *datasets.Loader) {
	cmd.Flags().StringVar(&loader.Dir, "data", "", "a `DIR` with the datasets' files (default $VELOPIR_DATA, then the cache, then a download)")
	cmd.Flags().BoolVar(&loader.Offline, "offline", false, "download nothing, as VELOPIR_OFFLINE=1 does")
	completeFolder(cmd, "data")
}

// checkDataFlag keeps a mistyped folder from ending in stand-ins.
func checkDataFlag(loader *datasets.Loader) error {
	if info, err := os.Stat(loader.Dir); loader.Dir != "" && (err != nil || !info.IsDir()) {
		return fmt.Errorf("--data: %s is not a folder; a file of your own goes into a spec, under files", loader.Dir)
	}
	return nil
}

func newDatasetsCommand() *cobra.Command {
	var loader datasets.Loader
	cmd := &cobra.Command{
		Use:   "datasets",
		Short: "Fetch and check the paper's datasets, and show where each is",
		Example: `  reproduce datasets              download what is missing into the cache
  reproduce datasets --offline    only look`,
		Args: cobra.NoArgs,
		RunE: func(cmd *cobra.Command, _ []string) error {
			if err := checkDataFlag(&loader); err != nil {
				return err
			}
			var rows [][]string
			var credits, missing []string
			for _, info := range datasets.List() {
				d, err := loader.Load(cmd.Context(), info.Name, info.Mode)
				if err != nil {
					return err
				}
				data, where := "real", cmp.Or(d.Path, "downloaded; the cache cannot be written")
				if d.StandIn != nil {
					data, where, missing = "stand-in", d.StandIn.Error(), append(missing, d.URL)
				}
				rows = append(rows, []string{d.Name, string(d.Mode), strconv.Itoa(d.Rows), strconv.Itoa(d.LocationBits), strconv.Itoa(d.ValueBits), data, where})
				if !slices.ContainsFunc(credits, func(credit string) bool { return strings.HasPrefix(credit, d.Name+":") }) {
					credits = append(credits, fmt.Sprintf("%s: %s. From %s.", d.Name, d.Description, d.Credit))
				}
			}
			out := cmd.OutOrStdout()
			fmt.Fprint(out, aligned([]string{"dataset", "mode", "M", "l_I", "l_S", "data", "file"}, rows))
			fmt.Fprintf(out, "\n%s\n", strings.Join(credits, "\n"))
			if len(missing) > 0 {
				fmt.Fprintf(out, "\nFor the real data, allow downloads, or save these files in a folder and name it with --data:\n  %s\n", strings.Join(missing, "\n  "))
			}
			return nil
		},
	}
	dataFlags(cmd, &loader)
	return cmd
}
