package velopir

import (
	"time"

	"example.org/velopir/accel"
)

// Config holds a server's choices. The zero value is Direct, Modern and
// OverlapSmallest on the fastest CPU kernel; in the modes that only Tiles has, it is Tiles.
type Config struct {
	Engine  Engine
	Params  Params
	Overlap Overlap
	// Backend comes from a package under accel. Direct and Tiles run on accel/cpu only.
	Backend accel.Backend
}

// Options shape one evaluation, and never change its answer. The zero value is
// CircuitPaper at LevelAll on every core.
type Options struct {
	Level       Level // Gates only
	Parallelism int   // the paper's n_p
	Batch       int   // the most gates that a worker bootstraps together; Gates only
	// Progress, if set, is told the bootstraps done so far, one call at a time; Gates only.
	Progress func(done, total int)
	Circuit  Circuit // Gates only
}

// Stats describes one evaluation. No count depends on what was looked up.
type Stats struct {
	Bootstraps     int // Gates; a MUX is two
	CMuxes         int // Direct and Tiles
	Workers, Batch int
	Busy           time.Duration // summed over the workers
	Device         accel.DeviceTime
	Products       int // Tiles: blocks of the table, each multiplied by a ciphertext
}
