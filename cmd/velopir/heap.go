package main

import (
	"os"
	"runtime/debug"
)

// collectEarly lowers the peak memory of a load, unless GOGC is set. By default Go lets
// garbage grow as large as the live heap, which would double it.
func collectEarly() (restore func()) {
	const headroomPercent = 10
	if os.Getenv("GOGC") != "" {
		return func() {}
	}
	before := debug.SetGCPercent(headroomPercent)
	return func() { debug.SetGCPercent(before) }
}
