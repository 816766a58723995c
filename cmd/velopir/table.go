package main

import (
	"cmp"
	"context"
	_ "embed"
	"errors"
	"fmt"
	"strings"

	"github.com/spf13/cobra"

	"example.org/velopir/datasets/userfile"
	"example.org/velopir/internal/backends"
	"example.org/velopir/internal/engine"
	"example.org/velopir/velopir"
)

//go:embed example.csv
var example string

const exampleName = "the built-in example"

// loadedTable is a file made ready to answer.
type loadedTable struct {
	rows    []velopir.Row
	server  *velopir.Server
	summary *fileSummary
}

// load reads the table, says what was understood, and encodes it.
func (f *tableFlags) load(cmd *cobra.Command, c *console, watch *stopwatch) (*loadedTable, error) {
	if cmd.Flags().Changed("data") && f.data == "" {
		return nil, errors.New("--data is empty; leave it out for the built-in example")
	}
	if err := f.openBackend(cmd); err != nil {
		return nil, err
	}
	if backends.FallsBack(f.backend, f.kernel) {
		c.warn(backends.PortableIsSlow)
	}
	ctx, loaded := cmd.Context(), &loadedTable{}
	file, err := untilDone(ctx, func() (*userfile.File, error) {
		file, err := f.read(c)
		if err != nil {
			return nil, err
		}
		if file.Table.LocationBits = f.bits; f.bits == 0 && file.Table.Mode != velopir.IdM {
			file.Table.LocationBits = file.Table.DefaultLocationBits()
		}
		loaded.rows, loaded.summary = file.Table.Rows, summarize(f.name(), file)
		return file, nil
	})
	if err != nil {
		return nil, err
	}
	loaded.summary.print(c, f.config.Overlap)
	watch.lap("read")
	if loaded.server, err = f.compile(ctx, file.Table); err != nil {
		return nil, err
	}
	watch.lap("compile")
	c.info("engine", f.describeEngine())
	return loaded, nil
}

func (f *tableFlags) name() string {
	if f.data == "-" {
		return "standard input"
	}
	return cmp.Or(f.data, exampleName)
}

func (f *tableFlags) read(c *console) (*userfile.File, error) {
	options := f.file
	switch f.data {
	case "":
		if options.Value = cmp.Or(options.Value, "time_zone"); options.Mode == velopir.IdM {
			options.Key = cmp.Or(options.Key, "place")
		}
		return userfile.Parse(strings.NewReader(example), f.name(), options)
	case "-":
		return userfile.Parse(c.in, f.name(), options)
	default:
		return userfile.Read(f.data, options)
	}
}

func (f *tableFlags) compile(ctx context.Context, table velopir.Table) (*velopir.Server, error) {
	server, err := untilDone(ctx, func() (*velopir.Server, error) { return velopir.NewServer(table, f.config) })
	if err == nil {
		return server, nil
	}
	if _, ok := errors.AsType[*engine.WidthError](err); ok {
		err = fmt.Errorf("%w (--bits sets l_I)", err)
	}
	return nil, fmt.Errorf("%s: %w", f.name(), err)
}

func (f *tableFlags) describeEngine() string {
	info := f.config.Backend.Info()
	text := fmt.Sprintf("%s, %s parameters", f.config.Engine, f.config.Params)
	if f.config.Engine.Bootstraps() {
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
		names[i] = cmp.Or(rows[numbers[i]-1].Name, fmt.Sprintf("row %d", numbers[i]))
	}
	return names
}
