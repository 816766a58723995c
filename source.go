// Package source exports nothing. Linked into a command, it hands the code that
// takes measurements to internal/version, so that a run can go on after a commit
// that changed only docs, tests or the report. The library is in velopir/.
package source

import (
	"embed"

	"example.org/velopir/internal/version"
)

//go:embed accel datasets experiments/*.go velopir/*.go
//go:embed internal/backends internal/direct internal/engine internal/fhe internal/gates internal/overlap internal/tiles
//go:embed internal/harness/machine internal/harness/plain internal/harness/results internal/harness/spec internal/harness/synthetic
var files embed.FS

func init() { version.Source = files }
