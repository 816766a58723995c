package velopir

import (
	"cmp"
	"fmt"
	"maps"
	"slices"

	"example.org/velopir/accel"
	"example.org/velopir/accel/cpu"
	"example.org/velopir/internal/direct"
	"example.org/velopir/internal/engine"
	"example.org/velopir/internal/gates"
	"example.org/velopir/internal/numeral"
	"example.org/velopir/internal/tiles"
)

// Engine is the way in which the server computes its reply.
type Engine string

// The engines. Where two take the same table, they give the same answers.
const (
	// Direct walks a decision diagram, without bootstrapping or evaluation keys.
	Direct Engine = "direct"
	// Tiles retrieves a few kilobytes in which the client finds the answer. It moves the
	// fewest bytes, and alone takes polygons and nearest points.
	Tiles Engine = "tiles"
	// Gates is the paper's protocol: a Boolean circuit over an encrypted table.
	Gates Engine = "gates"
)

// registry is the one place that knows the engines' packages.
var registry = map[Engine]engine.Engine{
	Direct: direct.Engine{},
	Gates:  gates.Engine{},
	Tiles:  tiles.Engine{},
}

// Engines lists the engines by name.
func Engines() []Engine { return slices.Sorted(maps.Keys(registry)) }

// traits supports nothing for an unknown engine.
func (e Engine) traits() engine.Traits {
	if known, ok := registry[e]; ok {
		return known.Traits()
	}
	return engine.Traits{}
}

// Bootstraps reports whether the engine runs a circuit of bootstrapped gates. Only
// such an engine has levels and batches, and needs keys from each client.
func (e Engine) Bootstraps() bool { return e.traits().Bootstraps }

// Needs is what a table and its server ask of an engine. An empty field asks nothing.
type Needs struct {
	Mode    Mode
	Params  Params
	Overlap Overlap
	Backend accel.Name
}

// Supports returns nil if the engine meets the needs, and otherwise an error that
// names the engines that would.
func (e Engine) Supports(needs Needs) error {
	return cmp.Or(
		checkChoice("engine", e, Engines()...),
		checkNeed(e, "mode", engine.Mode(needs.Mode), func(t engine.Traits) []engine.Mode { return t.Modes }),
		checkNeed(e, "parameter set", string(needs.Params), func(t engine.Traits) []string { return t.Params }),
		checkNeed(e, "overlap rule", engine.Overlap(needs.Overlap), func(t engine.Traits) []engine.Overlap { return t.Overlaps }),
		checkNeed(e, "backend", needs.Backend, func(t engine.Traits) []accel.Name { return t.Backends }),
	)
}

// backend returns the given one if the engine runs on it, or for nil the fastest CPU kernel.
func (e Engine) backend(given accel.Backend) (accel.Backend, error) {
	if given == nil {
		return cpu.New("")
	}
	return given, e.Supports(Needs{Backend: accel.Name(given.Info().Backend)})
}

func checkNeed[T ~string](e Engine, what string, need T, offers func(engine.Traits) []T) error {
	lacks := func(e Engine) bool { return !slices.Contains(offers(e.traits()), need) }
	if need == "" || !lacks(e) {
		return nil
	}
	able := slices.DeleteFunc(Engines(), lacks)
	if len(able) == 0 {
		return fmt.Errorf("unknown %s %q", what, need)
	}
	return fmt.Errorf("the %s %q needs the %s engine", what, need, numeral.Join(able, " engine or the "))
}
