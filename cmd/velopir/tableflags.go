package main

import (
	"cmp"
	"errors"
	"fmt"
	"slices"
	"strings"

	"github.com/spf13/cobra"
	"github.com/spf13/pflag"

	"example.org/velopir/accel"
	"example.org/velopir/accel/cpu"
	"example.org/velopir/datasets/userfile"
	"example.org/velopir/internal/backends"
	"example.org/velopir/velopir"
)

// tableFlags are those of the party that holds the table.
type tableFlags struct {
	data           string
	file           userfile.Options
	bits           int
	config         velopir.Config
	options        velopir.Options
	backend        accel.Name
	kernel, device string
	nearest        int
	within         length
	// shaping names the flags that decide what the table holds, which a built table has settled.
	shaping []string
}

// registerShaping adds the flags that turn a file into a table.
func (f *tableFlags) registerShaping(cmd *cobra.Command) {
	f.config = velopir.Config{Params: velopir.Modern, Overlap: velopir.OverlapSmallest}
	f.options.Circuit, f.options.Level, f.backend = velopir.CircuitPaper, velopir.LevelAll, accel.CPU

	cmd.Flags().StringVar(&f.data, "data", "", "the table: a CSV, TSV, .xlsx, GeoJSON or JSON `FILE`, one from 'velopir build', or - for standard input (default: a built-in example)")
	earlier := flagNames(cmd)
	textFlag(cmd, &f.file.Key, "key", "the `COLUMN` of identifiers, by header or by number from 1")
	choiceFlag(cmd, &f.file.Match, "match", "which spellings of an identifier are the same (loose ignores spaces, hyphens and leading zeros; default: exact)", velopir.Matches()...)
	textFlag(cmd, &f.file.Value, "value", "the `COLUMN` of values, or several with commas between")
	textFlag(cmd, &f.file.Lat, "lat", "the `COLUMN` of a point's latitude")
	textFlag(cmd, &f.file.Lon, "lon", "the `COLUMN` of a point's longitude")
	textFlag(cmd, &f.file.South, "south", "the `COLUMN` of a box's southern edge")
	textFlag(cmd, &f.file.North, "north", "the `COLUMN` of a box's northern edge")
	textFlag(cmd, &f.file.West, "west", "the `COLUMN` of a box's western edge")
	textFlag(cmd, &f.file.East, "east", "the `COLUMN` of a box's eastern edge")
	choiceFlag(cmd, &f.file.Mode, "mode", "what a lookup matches", velopir.Modes()...)
	numberFlag(cmd, &f.nearest, "nearest", "return the N points nearest to the position, up to 16", 1, velopir.MaxNearest)
	cmd.Flags().Var(&f.within, "within", "with --nearest, leave out points farther than this, such as 500m or 25km")
	complete(cmd, "within")
	cmd.Flags().BoolVar(&f.file.ByPosition, "by-position", false, "match polygons or boxes if the file has them, else points, never identifiers")
	textFlag(cmd, &f.file.Encoding, "encoding", "the `NAME` of the file's encoding, such as cp949 (default: detected)", "utf-8", "utf-16", "windows-1252", "latin1", "cp949", "shift_jis", "gbk")
	textFlag(cmd, &f.file.Delimiter, "delimiter", "the `CHARACTER` between columns, or tab (default: detected)", "tab")
	textFlag(cmd, &f.file.Header, "header", "the number of the header's `LINE`, or none (default: detected)", "none")
	choiceFlag(cmd, &f.file.Quotes, "quotes", "what encloses a cell (default: detected)", userfile.QuotesDouble, userfile.QuotesNone)
	textFlag(cmd, &f.file.Sheet, "sheet", "the workbook's `SHEET`, by name or by number from 1 (default: the first with rows)")
	cmd.Flags().BoolVar(&f.file.SkipBadRows, "skip-bad-rows", false, "leave out and list the rows with a fault, which otherwise refuse the file")
	numberFlag(cmd, &f.bits, "bits", "bits in a coordinate, the paper's l_I, up to 32 (default: enough for the table)", 2, mostBits)
	choiceFlag(cmd, &f.config.Overlap, "overlap", "where several rows match", velopir.Overlaps()...)
	f.shaping = slices.DeleteFunc(flagNames(cmd), func(name string) bool { return slices.Contains(earlier, name) })
}

func flagNames(cmd *cobra.Command) (names []string) {
	cmd.Flags().VisitAll(func(flag *pflag.Flag) { names = append(names, flag.Name) })
	return names
}

// register adds all the flags of a command that answers lookups.
func (f *tableFlags) register(cmd *cobra.Command) {
	f.registerShaping(cmd)
	choiceFlag(cmd, &f.config.Engine, "engine", "how the server computes its reply (default: tiles, or direct where only that will do)", velopir.Engines()...)
	choiceFlag(cmd, &f.config.Params, "params", "the TFHE parameters", velopir.ParamSets()...)
	choiceFlag(cmd, &f.options.Circuit, "circuit", "which gates answer a query (lean is the fastest)", velopir.Circuits()...)
	choiceFlag(cmd, &f.options.Level, "level", "which loops of gates run side by side", velopir.Levels()...)
	choiceFlag(cmd, &f.backend, "backend", "what bootstraps gates", accel.Names()...)
	textFlag(cmd, &f.kernel, "kernel", "the `NAME` of the cpu backend's kernel: "+strings.Join(cpu.Kernels(), ", ")+" (default: the fastest)", cpu.Kernels()...)
	textFlag(cmd, &f.device, "device", "the gpu backend's `DEVICE`, as 'reproduce backends' lists it")
	numberFlag(cmd, &f.options.Parallelism, "parallelism", "threads for a query, or gates in flight on a GPU; the paper's n_p (default: all)", 1, 1<<16)
	numberFlag(cmd, &f.options.Batch, "batch", "the most gates that a thread bootstraps together (default: the backend's choice)", 1, 1<<16)
}

// settleNearest turns --nearest into the mode that it stands for.
func (f *tableFlags) settleNearest() error {
	switch {
	case f.nearest == 0 && f.file.Mode != velopir.Nearest && f.within != 0:
		return errors.New("--within needs --nearest")
	case f.nearest == 0:
		return nil
	case f.file.Mode == velopir.IdM || f.file.Key != "" && !f.file.ByPosition && f.file.Mode == "":
		return errors.New("--nearest looks up positions, not identifiers")
	case cmp.Or(f.file.Mode, velopir.Nearest) != velopir.Nearest:
		return fmt.Errorf("give --nearest or --mode %s, not both", f.file.Mode)
	}
	f.file.Mode = velopir.Nearest
	return nil
}

// candidates lists the engines to try: the one asked for, or else those without
// bootstraps that can do what the flags ask.
func (f *tableFlags) candidates() ([]velopir.Engine, error) {
	engines := []velopir.Engine{velopir.Tiles, velopir.Direct}
	if f.config.Engine != "" {
		engines = []velopir.Engine{f.config.Engine}
	}
	var refusals []error
	engines = slices.DeleteFunc(engines, func(e velopir.Engine) bool {
		err := e.Supports(velopir.Needs{Mode: f.file.Mode, Params: f.config.Params, Overlap: f.config.Overlap})
		refusals = append(refusals, err)
		return err != nil
	})
	if len(engines) == 0 {
		return nil, errors.Join(refusals...)
	}
	return engines, nil
}

// openBackend also refuses flags that the engine would ignore.
func (f *tableFlags) openBackend(cmd *cobra.Command) (err error) {
	if !f.config.Engine.Bootstraps() {
		for _, name := range []string{"circuit", "level", "batch", "device", "max-keys"} {
			if cmd.Flags().Changed(name) {
				return fmt.Errorf("--%s needs --engine gates", name)
			}
		}
		if f.backend != accel.CPU {
			return fmt.Errorf("--backend %s needs --engine gates", f.backend)
		}
	}
	f.config.Backend, err = backends.Open(f.backend, f.kernel, f.device)
	return err
}
