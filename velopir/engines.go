package velopir

import (
	"cmp"
	"fmt"
	"slices"

	"example.org/velopir/accel"
)

// Engine is the way in which the server computes its reply.
type Engine string

// The engines. Where two take the same table, they give the same answers.
const (
	// Direct walks a decision diagram, without bootstrapping or evaluation keys.
	Direct Engine = "direct"
	// Gates is the paper's protocol: a Boolean circuit over an encrypted table.
	Gates Engine = "gates"
)

// Engines lists the engines.
func Engines() []Engine { return []Engine{Direct, Gates} }

// Bootstraps reports whether the engine runs a circuit of bootstrapped gates. Only
// such an engine has levels and batches, and needs keys from each client.
func (e Engine) Bootstraps() bool { return e == Gates }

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
	if err := checkChoice("engine", e, Engines()...); err != nil {
		return err
	}
	if e == Gates && needs.Overlap == OverlapAll {
		return fmt.Errorf("the overlap rule %q needs the direct engine", needs.Overlap)
	}
	if e == Direct && !slices.Contains([]accel.Name{accel.CPU}, cmp.Or(needs.Backend, accel.CPU)) {
		return fmt.Errorf("the backend %q needs the gates engine", needs.Backend)
	}
	return nil
}
