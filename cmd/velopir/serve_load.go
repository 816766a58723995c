package main

import (
	"cmp"
	"errors"
	"fmt"
	"os"
	"runtime"
	"runtime/debug"

	"github.com/spf13/cobra"

	"example.org/velopir/velopir"
	"example.org/velopir/velopir/remote"
)

// load gives the handler its first table.
func (s *serveCommand) load(cmd *cobra.Command, handler *remote.Handler) error {
	return reload(handler, func() (remote.Table, error) { return s.readTable(cmd, s.console) })
}

// reloadOnHangUp returns when the command's context ends. Signals that come during a
// reload cause one more.
func (s *serveCommand) reloadOnHangUp(cmd *cobra.Command, handler *remote.Handler, hangUps <-chan os.Signal) {
	quiet := *s.console
	quiet.quiet = true // the log has the outcome; warnings about the file still show
	for {
		select {
		case <-cmd.Context().Done():
			return
		case <-hangUps:
		}
		_ = reload(handler, func() (remote.Table, error) { // the handler logs a failure
			if s.table.data == "-" {
				return remote.Table{}, errors.New("standard input cannot be read again")
			}
			return s.readTable(cmd, &quiet)
		})
	}
}

func (s *serveCommand) readTable(cmd *cobra.Command, c *console) (remote.Table, error) {
	table, err := s.table.load(cmd, c, startStopwatch())
	if err != nil {
		return remote.Table{}, err
	}
	public := table.server.Public()
	if err := s.keepTerms(public); err != nil {
		return remote.Table{}, err
	}
	if s.table.forecast(c, public) > s.limits.Timeout {
		c.warn(fmt.Sprintf("that is longer than the %v after which a query is given up; raise --timeout", s.limits.Timeout))
	}
	// The file's rows end here, unless the function for old clients holds them.
	return remote.Table{Server: table.server, Legacy: table.legacy}, table.printTraffic(c)
}

// keepTerms refuses a new table that clients cannot follow: their questions would no
// longer fit it, or they would take the change for a dishonest server's.
func (s *serveCommand) keepTerms(public velopir.Public) error {
	questions := "positions"
	if public.Mode == velopir.IdM {
		questions = "identifiers"
	}
	terms := fmt.Sprintf("%s with the %s engine and the %s parameters", questions, public.Engine, public.Params)
	if s.terms = cmp.Or(s.terms, terms); terms != s.terms {
		return fmt.Errorf("the new table matches %s, but clients expect %s; restart the server to make that change", terms, s.terms)
	}
	return nil
}

// reload also keeps the process near the size of what it holds. By default Go lets
// garbage grow as large as the live heap, which would double the cost of the table,
// the queue and the clients' keys. All are free of pointers, so collecting more often
// costs little.
func reload(handler *remote.Handler, read func() (remote.Table, error)) error {
	const largeHeap, usualPercent, tightPercent = 32 << 20, 50, 20
	holdsKeys := false
	err := handler.Reload(func() (remote.Table, error) {
		table, err := read()
		holdsKeys = err == nil && table.Server.Public().Engine.Bootstraps()
		return table, err
	})
	debug.FreeOSMemory() // the file's rows, and the old table
	var memory runtime.MemStats
	runtime.ReadMemStats(&memory)
	switch {
	case err != nil || os.Getenv("GOGC") != "": // the setting stays
	case holdsKeys || memory.HeapAlloc > largeHeap:
		debug.SetGCPercent(tightPercent)
	default:
		debug.SetGCPercent(usualPercent)
	}
	return err
}
