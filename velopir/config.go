package velopir

import (
	"fmt"
	"slices"
	"strings"
	"time"

	"example.org/velopir/accel"
)

// Engine is the way in which the server computes its reply.
type Engine string

// The engines. Both give the same answers.
const (
	// Direct walks a decision diagram, without bootstrapping or evaluation keys.
	Direct Engine = "direct"
	// Gates is the paper's protocol: a Boolean circuit over an encrypted table.
	Gates Engine = "gates"
)

// Params names a set of TFHE parameters.
type Params string

// The parameter sets, with the security that TFHE-rs states for them.
const (
	Modern Params = "modern" // 132 bits
	Paper  Params = "paper"  // about 120 bits
)

// Overlap says what is returned where several rows match.
type Overlap string

// The overlap rules. They hold for repeated points and identifiers too.
const (
	OverlapSmallest Overlap = "smallest" // the box of fewest square degrees, then the earlier row
	OverlapFirst    Overlap = "first"    // the earlier row
	OverlapAll      Overlap = "all"      // each of them; Direct only
	OverlapError    Overlap = "error"    // an *AmbiguousError
	// OverlapXOR is the paper's: the XOR of their values, and zero for no match.
	OverlapXOR Overlap = "xor"
)

// Level says which of the paper's loops run side by side.
type Level string

// The optimization levels.
const (
	LevelNone      Level = "none"      // one gate at a time on one thread
	LevelOutermost Level = "outermost" // rows; HomSum as a tree
	LevelOuterMid  Level = "outer+mid" // also a row's comparisons, and the bits of HomBitwiseAND
	LevelAll       Level = "all"       // also a comparison's XNORs; HomEQ as a tree
)

// Config holds a server's choices. The zero value is Direct, Modern and
// OverlapSmallest on the fastest CPU kernel.
type Config struct {
	Engine  Engine
	Params  Params
	Overlap Overlap
	// Backend comes from a package under accel. Direct runs on accel/cpu only.
	Backend accel.Backend
}

// Options shape one evaluation, and never change its answer. The zero value is
// LevelAll on every core.
type Options struct {
	Level       Level // Gates only
	Parallelism int   // the paper's n_p
	Batch       int   // the most gates that a worker bootstraps together; Gates only
	// Progress, if set, is told the bootstraps done so far, one call at a time; Gates only.
	Progress func(done, total int)
}

// Stats describes one evaluation. No count depends on what was looked up.
type Stats struct {
	Bootstraps     int // Gates; a MUX is two
	CMuxes         int // Direct
	Workers, Batch int
	Busy           time.Duration // summed over the workers
	Device         accel.DeviceTime
}

func checkChoice[T ~string](what string, value T, choices ...T) error {
	if slices.Contains(choices, value) {
		return nil
	}
	names := make([]string, len(choices))
	for i, choice := range choices {
		names[i] = string(choice)
	}
	return fmt.Errorf("unknown %s %q; choose from %s", what, value, strings.Join(names, ", "))
}
