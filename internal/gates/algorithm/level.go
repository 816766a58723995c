// Package algorithm builds the paper's Algorithms 3 to 12 as circuits, gate for
// gate. Words are slices of wires, the least significant bit first.
package algorithm

import (
	"fmt"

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
func ParseLevel(name string) (circuit.Tag, error) {
	switch name {
	case "none":
		return LevelNone, nil
	case "outermost":
		return LevelOutermost, nil
	case "outer+mid":
		return LevelOuterMid, nil
	case "all":
		return LevelAll, nil
	}
	return 0, fmt.Errorf("unknown level %q; choose from none, outermost, outer+mid, all", name)
}

// Word is an encrypted number.
type Word = []circuit.Wire
