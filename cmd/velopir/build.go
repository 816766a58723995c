package main

import (
	"context"
	"crypto/rand"
	"errors"
	"fmt"
	"os"
	"path/filepath"

	"github.com/spf13/cobra"

	"example.org/velopir/internal/numeral"
	"example.org/velopir/velopir"
)

type buildCommand struct {
	console *console
	table   tableFlags
	out     string
}

func newBuildCommand(c *console) *cobra.Command {
	b := &buildCommand{console: c}
	cmd := &cobra.Command{
		Use:   "build [--data FILE] --out TABLE [flags]",
		Short: "Compile a table ahead of time",
		Long: `Build compiles a table for the tiles engine and stores it, so that 'velopir lookup'
and 'velopir serve' start at once when given it as --data. It reads the file as
serve does. The same file and flags always give the same bytes.`,
		Example: `  velopir build --data counties.geojson --value name --out counties.vlpt
  velopir build --data cities.csv --value name --nearest 3 --out cities.vlpt
  velopir serve --data cities.vlpt`,
		RunE: func(cmd *cobra.Command, _ []string) error { return b.run(cmd) },
	}
	cmd.Flags().StringVar(&b.out, "out", "", "write the built table to this `FILE`, whole or not at all")
	b.table.registerShaping(cmd)
	b.table.config.Engine = velopir.Tiles
	return cmd
}

func (b *buildCommand) run(cmd *cobra.Command) error {
	path, err := b.destination()
	if err != nil {
		return err
	}
	// The draft comes first, so that a folder that cannot be written is noticed before a long compile.
	draft, err := os.OpenFile(filepath.Join(filepath.Dir(path), ".velopir-"+rand.Text()), os.O_WRONLY|os.O_CREATE|os.O_EXCL, 0o666)
	if err != nil {
		return fmt.Errorf("--out %s: %w", b.out, errors.Unwrap(err))
	}
	defer func() { _, _ = draft.Close(), os.Remove(draft.Name()) }() // both fail once it is in place
	watch := startStopwatch()
	table, err := b.table.load(cmd, b.console, watch)
	if err != nil {
		return err
	}
	if err := table.printTraffic(b.console); err != nil {
		return err
	}
	size, err := replace(cmd.Context(), path, draft, table.server)
	if err != nil {
		return fmt.Errorf("--out %s: %w", b.out, err)
	}
	watch.lap("write")
	b.console.info("time", watch.String())
	b.console.info("wrote", fmt.Sprintf("%s (%s)", b.out, numeral.Bytes(size)))
	return nil
}

// destination follows a link, and refuses what a rename would destroy.
func (b *buildCommand) destination() (string, error) {
	if b.out == "" || b.out == "-" {
		return "", errors.New("name a file to write, as in --out table.vlpt")
	}
	out, err := os.Stat(b.out)
	if errors.Is(err, os.ErrNotExist) {
		return b.out, nil
	} else if err != nil {
		return "", fmt.Errorf("--out: %w", err)
	}
	if !out.Mode().IsRegular() {
		return "", fmt.Errorf("--out %s is not a regular file", b.out)
	}
	if out.Size() > 0 {
		file, err := os.Open(b.out)
		if err != nil {
			return "", fmt.Errorf("--out: %w", err)
		}
		defer func() { _ = file.Close() }()
		if !sniff(file, nil).built {
			return "", fmt.Errorf("--out %s is not a built table, and would be lost; remove it or name another file", b.out)
		}
	}
	return filepath.EvalSymlinks(b.out)
}

// replace lets the table appear at path only once all of it is on the disk.
func replace(ctx context.Context, path string, draft *os.File, table *velopir.Server) (int64, error) {
	size, err := untilDone(ctx, func() (int64, error) {
		size, err := table.WriteTo(draft)
		return size, errors.Join(err, draft.Sync(), draft.Close())
	})
	if err != nil {
		return 0, err
	}
	return size, os.Rename(draft.Name(), path)
}
