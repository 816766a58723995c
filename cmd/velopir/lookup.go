package main

import (
	"cmp"
	"errors"
	"fmt"

	"github.com/spf13/cobra"

	"example.org/velopir/velopir"
)

const exitHelp = `The value goes to standard output, a line for each match, and the rest to standard
error. The exit code is 0 for a match, 1 for none and 2 for an error.`

type lookupCommand struct {
	console  *console
	question questions
	table    tableFlags
}

func newLookupCommand(c *console) *cobra.Command {
	l := &lookupCommand{console: c}
	cmd := &cobra.Command{
		Use:   "lookup [--data FILE] (--at LAT,LON | --id TEXT | --each FILE) [flags]",
		Short: "Make a private lookup, with both parties in this process",
		Long: `Lookup encrypts a position or an identifier, evaluates the table on it and decrypts
the answer. --at matches polygons or boxes if the file has them, else points, and with
--nearest the nearest points; --id matches the --key column. Without --data it uses a
built-in table of eight places' time zones. With --each, the lines are identifiers if
--key is given or the file has no positions.

` + exitHelp,
		Example: `  velopir lookup --at 37.5665,126.978
  velopir lookup --id "new york"
  velopir lookup --at -17,-179 --engine gates --params paper --bits 16
  velopir lookup --data zipcodes.csv --key zip_code --value city --id 00501
  velopir lookup --data airports.csv --value name --nearest 3 --within 25km --at 51.47,-0.45
  velopir lookup --data regions.geojson --value name --at "48°51'N 2°21'E" --overlap all --json
  velopir lookup --data regions.geojson --value name --each positions.txt > answers.csv`,
		RunE: func(cmd *cobra.Command, _ []string) error { return l.run(cmd) },
	}
	l.question.register(cmd)
	l.table.register(cmd)
	return cmd
}

func (l *lookupCommand) run(cmd *cobra.Command) (err error) {
	ctx := cmd.Context()
	if l.question.eachFile == "-" && l.table.data == "-" {
		return errors.New("only one of --data and --each can read standard input")
	}
	if err := l.question.read(ctx, l.console); err != nil {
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
	public := table.server.Public()
	l.table.forecast(l.console, public)
	both := &parties{console: l.console, options: l.table.options, table: table, public: public}
	if both.client, err = velopir.NewClient(public); err != nil {
		return err
	}
	defer func() { err = cmp.Or(both.close(), err) }()
	if l.question.many() {
		return l.question.askEach(l.console, public, func(target velopir.Target, watch *stopwatch) (*outcome, error) {
			return both.exchange(ctx, target, watch)
		})
	}
	result, err := both.exchange(ctx, l.question.single, watch)
	if err != nil {
		return err
	}
	result.File = table.summary
	if !result.Found {
		defer table.explainMiss(ctx, l.console, l.question.id)
	}
	return result.print(l.console, watch, l.question.json)
}

func (l *lookupCommand) chooseMode() error {
	file := &l.table.file
	switch byID := l.question.byID(); {
	case l.question.many(): // the table's flags choose, as they do for serve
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
