package main

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"time"

	"github.com/spf13/cobra"

	"example.org/velopir/internal/numeral"
	"example.org/velopir/velopir"
)

const exitHelp = `The value goes to standard output, a line for each match, and the rest to standard
error. The exit code is 0 for a match, 1 for none and 2 for an error.`

type lookupCommand struct {
	console  *console
	question questionFlags
	table    tableFlags
}

func newLookupCommand(c *console) *cobra.Command {
	l := &lookupCommand{console: c}
	cmd := &cobra.Command{
		Use:   "lookup [--data FILE] (--at LAT,LON | --id TEXT) [flags]",
		Short: "Make a private lookup, with both parties in this process",
		Long: `Lookup encrypts a position or an identifier, evaluates the table on it and decrypts
the answer. --at matches polygons or boxes if the file has them, else points, and with
--nearest the nearest points; --id matches the --key column. Without --data it uses a
built-in table of eight places' time zones.

` + exitHelp,
		Example: `  velopir lookup --at 37.5665,126.978
  velopir lookup --id "new york"
  velopir lookup --at -17,-179 --engine gates --params paper --bits 16
  velopir lookup --data zipcodes.csv --key zip_code --value city --id 00501
  velopir lookup --data airports.csv --value name --nearest 3 --within 25km --at 51.47,-0.45
  velopir lookup --data regions.geojson --value name --at "48°51'N 2°21'E" --overlap all --json`,
		RunE: func(cmd *cobra.Command, _ []string) error { return l.run(cmd) },
	}
	l.question.register(cmd)
	l.table.register(cmd)
	return cmd
}

func (l *lookupCommand) run(cmd *cobra.Command) error {
	target, err := l.question.target()
	if err != nil {
		return err
	}
	if err := l.chooseMode(); err != nil {
		return err
	}
	watch := startStopwatch()
	table, err := l.table.load(cmd, l.console, watch)
	if err != nil {
		return err
	}
	l.table.forecast(l.console, table.server.Public())
	result, err := l.exchange(cmd.Context(), table.server, target, watch)
	if ambiguous, ok := errors.AsType[*velopir.AmbiguousError](err); ok {
		return fmt.Errorf("%s match (%s), and --overlap is error",
			numeral.Plural(len(ambiguous.Rows), "row"), listed(nameRows(table.rows, ambiguous.Rows), len(ambiguous.Rows)))
	}
	if err != nil {
		return err
	}
	result.File, result.Bytes.Download = table.summary, table.download
	if !result.Found {
		defer table.explainMiss(cmd.Context(), l.console, l.question.id)
	}
	return result.print(l.console, watch, l.question.json)
}

func (l *lookupCommand) chooseMode() error {
	file := &l.table.file
	switch byID := l.question.byID(); {
	case byID && file.ByPosition:
		return errors.New("--by-position goes with --at, not --id")
	case byID && cmp.Or(file.Mode, velopir.IdM) != velopir.IdM:
		return fmt.Errorf("--mode %s goes with --at, not --id", file.Mode)
	case byID:
		file.Mode, file.Searchable = velopir.IdM, true
	case file.Mode == velopir.IdM:
		return errors.New("--mode idm goes with --id, not --at")
	default:
		file.ByPosition = true
	}
	return nil
}

// exchange takes the steps of the protocol.
func (l *lookupCommand) exchange(ctx context.Context, server *velopir.Server, target velopir.Target, watch *stopwatch) (result *outcome, err error) {
	public := server.Public()
	client, err := velopir.NewClient(public)
	if err != nil {
		return nil, err
	}
	query, err := client.Query(target)
	if err != nil {
		return nil, err
	}
	watch.lap("encrypt")
	session, err := untilDone(ctx, func() (*velopir.Session, error) {
		return server.Open(ctx, client.EvaluationKey(), client.PublicKey())
	})
	if err != nil {
		return nil, err
	}
	defer func() { err = errors.Join(err, session.Close()) }()
	if public.Engine.Bootstraps() {
		watch.lap("keys")
	}

	bar, options := &progress{console: l.console, start: time.Now()}, l.table.options
	options.Progress = bar.update
	reply, stats, err := session.Evaluate(ctx, query, options)
	if bar.clear(); err != nil {
		return nil, err
	}
	watch.lap("server")
	answer, err := client.Decrypt(query, reply)
	if err != nil {
		return nil, err
	}
	watch.lap("decrypt")

	sizes, err := public.Sizes()
	if err != nil {
		return nil, err
	}
	result, err = newOutcome(public, answer, sizes.EvaluationKey+sizes.PublicKey)
	result.Bootstraps, result.Products = stats.Bootstraps, stats.Products
	if !public.Engine.Bootstraps() { // also where a small table needs none
		result.CMuxes = &stats.CMuxes
	}
	return result, err
}
