// Package algorithm builds the paper's Algorithms 3 to 12 as circuits, gate for
// gate, and a Variant builds them in other ways. Words are slices of wires, the least
// significant bit first.
package algorithm

import (
	"fmt"

	"example.org/velopir/internal/engine"
	"example.org/velopir/internal/gates/circuit"
)

// The optimization levels of the paper's Table 4, as the blocks that they make parallel.
const (
	LevelNone      circuit.Tag = 0
	LevelOutermost             = circuit.Outermost
	LevelOuterMid              = LevelOutermost | circuit.Mid
	LevelAll                   = LevelOuterMid | circuit.Innermost
)

// ParseLevel returns the level of the given name.
func ParseLevel(name engine.Level) (circuit.Tag, error) {
	switch name {
	case engine.LevelNone:
		return LevelNone, nil
	case engine.LevelOutermost:
		return LevelOutermost, nil
	case engine.LevelOuterMid:
		return LevelOuterMid, nil
	case engine.LevelAll:
		return LevelAll, nil
	}
	return 0, fmt.Errorf("unknown level %q; choose from none, outermost, outer+mid, all", name)
}

// Word is an encrypted number.
type Word = []circuit.Wire
