// Package source exports nothing. Linked into a command, it hands the code that
// takes measurements to internal/version, so that a run can go on after a commit
// that changed only docs, tests or the report. The library is in velopir/.
package source

import (
	"embed"

	"example.org/velopir/internal/version"
)

//go:embed accel datasets experiments/*.go velopir/*.go
//go:embed internal/algorithm internal/backends internal/circuit internal/diagram internal/kernel internal/levelled
//go:embed internal/machine internal/plain internal/results internal/scheduler internal/spec internal/synthetic internal/tfhe internal/wire
var files embed.FS

func init() { version.Source = files }
