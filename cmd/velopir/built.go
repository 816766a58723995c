package main

import (
	"cmp"
	"fmt"
	"io"
	"slices"
	"strconv"

	"github.com/spf13/cobra"

	"example.org/velopir/velopir"
)

const builtFormat = "built table"

func (f *tableFlags) loadBuilt(cmd *cobra.Command, c *console, watch *stopwatch, r io.Reader) (*loadedTable, error) {
	server, err := untilDone(cmd.Context(), func() (*velopir.Server, error) { return velopir.ReadServer(r, f.config.Backend) })
	if err != nil {
		return nil, fmt.Errorf("%s: %w", f.name(), err)
	}
	public := server.Public()
	if err := f.checkAgainstBuilt(cmd, c, public); err != nil {
		return nil, err
	}
	c.info("data", fmt.Sprintf("%s (%s)", f.name(), builtFormat))
	describeTable(c, public)
	watch.lap("read")
	summary := &fileSummary{Name: f.name(), Format: builtFormat, Columns: []columnUse{}, Rows: public.Rows, LeftOut: []rowsLeftOut{}, Notes: []string{}}
	return &loadedTable{server: server, summary: summary, download: public.DownloadBytes}, nil
}

// checkAgainstBuilt refuses a flag that asks for another table than was built, and
// warns of one that cannot be checked.
func (f *tableFlags) checkAgainstBuilt(cmd *cobra.Command, c *console, p velopir.Public) error {
	within := length(p.Within)
	settled := map[string]string{
		"engine": string(p.Engine), "params": string(p.Params), "mode": string(p.Mode), "overlap": string(p.Overlap),
		"bits": strconv.Itoa(p.LocationBits), "nearest": strconv.Itoa(p.Nearest), "within": within.String(), "match": string(cmp.Or(p.Match, velopir.MatchExact)),
	}
	for _, name := range slices.Concat(f.shaping, []string{"engine", "params"}) {
		if !cmd.Flags().Changed(name) {
			continue
		}
		given := cmd.Flags().Lookup(name).Value.String()
		switch built, known := settled[name]; {
		case !known:
			c.warn(fmt.Sprintf("--%s has no effect on a built table", name))
		case built == "" || built == "0":
			return fmt.Errorf("%s was built without --%s; build it again to change that", f.name(), name)
		case built != given:
			return fmt.Errorf("%s was built with --%s %s, not %s", f.name(), name, built, given)
		}
	}
	return nil
}
