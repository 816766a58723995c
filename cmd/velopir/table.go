package main

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"io"
	"runtime/debug"

	"github.com/spf13/cobra"

	"example.org/velopir/datasets/userfile"
	"example.org/velopir/internal/backends"
	"example.org/velopir/internal/engine"
	"example.org/velopir/internal/numeral"
	"example.org/velopir/velopir"
)

// loadedTable is a file made ready to answer.
type loadedTable struct {
	rows     []velopir.Row  // none for a built table
	file     *userfile.File // nor this
	server   *velopir.Server
	summary  *fileSummary
	download int // the bytes of fetching the whole table instead
	// legacy compiles the table for clients of format 1. It is nil where server suits
	// them, and where a flag asks for what they never had.
	legacy func() (*velopir.Server, error)
}

// load reads the table, says what was understood, and compiles it. It works on a copy
// of the flags, so that a server can load again.
func (f tableFlags) load(cmd *cobra.Command, c *console, watch *stopwatch) (*loadedTable, error) {
	if cmd.Flags().Changed("data") && f.data == "" {
		return nil, errors.New("--data is empty; leave it out for the built-in example")
	}
	if err := f.openBackend(cmd); err != nil {
		return nil, err
	}
	if backends.FallsBack(f.backend, f.kernel) {
		c.warn(backends.PortableIsSlow)
	}
	source, err := untilDone(cmd.Context(), func() (*source, error) { return f.open(c) })
	if err != nil {
		return nil, err
	}
	defer source.close()
	load := f.loadText
	if source.built {
		load = f.loadBuilt
	}
	loaded, err := load(cmd, c, watch, source.reader)
	if err != nil {
		return nil, err
	}
	c.info("engine", f.describeEngine(loaded.server.Public()))
	return loaded, nil
}

func (f *tableFlags) loadText(cmd *cobra.Command, c *console, watch *stopwatch, r io.Reader) (*loadedTable, error) {
	if err := f.settleNearest(); err != nil {
		return nil, err
	}
	engines, err := f.candidates()
	if err != nil {
		return nil, err
	}
	defer collectEarly()()
	f.file.PreferPolygons = engines[0].Supports(velopir.Needs{Mode: velopir.InPolygon}) == nil
	ctx, loaded := cmd.Context(), &loadedTable{}
	file, err := untilDone(ctx, func() (*userfile.File, error) {
		file, err := f.read(r)
		if err == nil {
			loaded.file, loaded.rows, loaded.summary = file, file.Table.Rows, summarize(f.name(), file)
		}
		return file, err
	})
	if err != nil {
		return nil, err
	}
	loaded.summary.print(c, f.config.Overlap)
	debug.FreeOSMemory() // the gaps that reading leaves are too small for what compiling needs
	watch.lap("read")
	if loaded.server, err = f.compile(ctx, c, file.Table, engines); err != nil {
		return nil, err
	}
	public := loaded.server.Public()
	loaded.download = public.DownloadBytes
	if loaded.download == 0 {
		loaded.download = file.Table.DownloadBytes()
	}
	watch.lap("compile")
	warnOfIdleFlags(cmd, c, public)
	warnOfLongValue(c, &file.Table, public)
	if public.Format > 1 && public.Match == "" && f.config.Engine == "" && velopir.Direct.Supports(velopir.Needs{Mode: f.file.Mode}) == nil {
		loaded.legacy = f.legacy(file.Table)
	}
	return loaded, nil
}

func (f *tableFlags) read(r io.Reader) (*userfile.File, error) {
	file, err := userfile.Parse(r, f.name(), f.readerOptions())
	if err != nil {
		return nil, err
	}
	table := &file.Table
	table.LocationBits, table.Nearest, table.Within = f.bits, f.nearest, float64(f.within)
	if f.bits == 0 && table.Mode != velopir.IdM {
		table.LocationBits = table.DefaultLocationBits()
	}
	return file, nil
}

// compile goes on to the next engine only where a table is past the limits of one.
func (f *tableFlags) compile(ctx context.Context, c *console, table velopir.Table, engines []velopir.Engine) (*velopir.Server, error) {
	config := f.config
	config.Engine, engines = engines[0], engines[1:]
	server, err := untilDone(ctx, func() (*velopir.Server, error) { return velopir.NewServer(table, config) })
	if err == nil {
		return server, nil
	}
	if _, ok := errors.AsType[*engine.TooLargeError](err); ok && len(engines) > 0 && engines[0].Supports(velopir.Needs{Mode: table.Mode}) == nil {
		c.info("note", fmt.Sprintf("trying the %s engine, as %s refuses: %v", engines[0], config.Engine, err))
		return f.compile(ctx, c, table, engines)
	}
	if _, ok := errors.AsType[*engine.WidthError](err); ok {
		err = fmt.Errorf("%w (--bits sets l_I)", err)
	}
	return nil, fmt.Errorf("%s: %w", f.name(), err)
}

// legacy keeps the rows without their shapes, and compiles nothing until it is called.
func (f *tableFlags) legacy(table velopir.Table) func() (*velopir.Server, error) {
	if table.Mode == velopir.InPolygon {
		table.Mode, table.LocationBits = velopir.IntV, f.bits
		for i := range table.Rows {
			table.Rows[i].Shape = nil
		}
	}
	config := f.config
	config.Engine = velopir.Direct
	return func() (*velopir.Server, error) { return velopir.NewServer(table, config) }
}

// warnOfIdleFlags covers the flags that the reader does not see.
func warnOfIdleFlags(cmd *cobra.Command, c *console, public velopir.Public) {
	if cmd.Flags().Changed("bits") && public.Mode == velopir.IdM && !public.Engine.Bootstraps() {
		c.warn(fmt.Sprintf("--bits has no effect, as the %s engine compares whole identifiers", public.Engine))
	}
	if cmd.Flags().Changed("overlap") && public.Mode == velopir.Nearest {
		c.warn("--overlap has no effect, as points at the same distance come in the order of their rows")
	}
}

func warnOfLongValue(c *console, table *velopir.Table, public velopir.Public) {
	if row, swells := table.Swelling(public); swells {
		c.warn(fmt.Sprintf("one value of %s (%s) swells every reply, since all replies have the same size",
			numeral.Bytes(len(table.Rows[row-1].Value)), nameRows(table.Rows, []int{row})[0]))
	}
}

func (f *tableFlags) describeEngine(public velopir.Public) string {
	info := f.config.Backend.Info()
	text := fmt.Sprintf("%s, %s parameters", public.Engine, public.Params)
	if public.Engine.Bootstraps() {
		text += ", level " + string(f.options.Level)
	}
	text += fmt.Sprintf(", %s backend (%s)", info.Backend, info.Kernel)
	if info.Device != "" {
		text += fmt.Sprintf(" on %s (%s)", info.Device, info.DeviceType)
	}
	return text
}

// nameRows points at rows, counted from 1, as the user's file has them.
func nameRows(rows []velopir.Row, numbers []int) []string {
	names := make([]string, min(len(numbers), shownRows))
	for i := range names {
		names[i] = fmt.Sprintf("row %d", numbers[i])
		if len(rows) > 0 {
			names[i] = cmp.Or(rows[numbers[i]-1].Name, names[i])
		}
	}
	return names
}
