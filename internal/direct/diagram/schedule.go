package diagram

import (
	"cmp"
	"math"
	"slices"
)

// Step is a node whose operands are leaves or slots, and whose result goes to a slot.
type Step struct {
	Node
	Out Ref
}

// Program evaluates every node of a diagram from the leaves up. The steps of a stage
// can run side by side.
type Program struct {
	Stages [][]Step
	Roots  []Ref // leaves or slots
	Slots  int
}

// Schedule makes stages of about the given width. Going level by level would hold
// a whole level at once. Instead a front moves across the diagram in the order of its
// nodes, which Split leaves depth first, and a slot is freed after its last use.
func (d *Diagram) Schedule(width int) *Program {
	stageOf, lastUse, readers := d.stages(width)
	order := make([]Ref, len(d.Nodes))
	for i := range order {
		order[i] = Ref(i)
	}
	// Steps on one bit stay together, so that its ciphertext stays in the cache.
	slices.SortFunc(order, func(a, b Ref) int {
		return cmp.Or(cmp.Compare(stageOf[a], stageOf[b]), cmp.Compare(d.Nodes[a].Bit, d.Nodes[b].Bit), cmp.Compare(a, b))
	})

	p, steps, slotOf := &Program{}, make([]Step, 0, len(order)), make([]Ref, len(order))
	place := func(r Ref) Ref {
		if r.IsLeaf() {
			return r
		}
		return slotOf[r]
	}
	var free, freed []Ref
	for i, r := range order {
		node, out := d.Nodes[r], Empty
		for _, operand := range [2]Ref{node.Zero, node.One} {
			switch {
			case operand.IsLeaf() || lastUse[operand] != stageOf[r]:
			case readers[operand] == 1 && out == Empty: // nothing else reads it: work in place
				out = slotOf[operand]
			default:
				freed, lastUse[operand] = append(freed, slotOf[operand]), -1
			}
		}
		if out == Empty && len(free) > 0 {
			out, free = free[len(free)-1], free[:len(free)-1]
		} else if out == Empty {
			out = Ref(p.Slots)
			p.Slots++
		}
		slotOf[r], steps = out, append(steps, Step{Node{node.Bit, place(node.Zero), place(node.One)}, out})
		if i+1 == len(order) || stageOf[order[i+1]] != stageOf[r] {
			p.Stages, steps = append(p.Stages, steps), steps[len(steps):]
			free, freed = append(free, freed...), freed[:0]
		}
	}
	for _, root := range d.Roots {
		p.Roots = append(p.Roots, place(root))
	}
	return p
}

// stages gives for each node its stage, the last stage that reads it, and the number
// of its readers in that stage.
func (d *Diagram) stages(width int) (stageOf, lastUse, readers []int32) {
	stageOf, lastUse, readers = make([]int32, len(d.Nodes)), make([]int32, len(d.Nodes)), make([]int32, len(d.Nodes))
	for i, node := range d.Nodes {
		stageOf[i] = int32(i / width)
		operands := slices.DeleteFunc([]Ref{node.Zero, node.One}, Ref.IsLeaf)
		for _, operand := range operands {
			stageOf[i] = max(stageOf[i], stageOf[operand]+1)
		}
		for _, operand := range operands {
			if stageOf[i] > lastUse[operand] {
				lastUse[operand], readers[operand] = stageOf[i], 0
			}
			if stageOf[i] == lastUse[operand] {
				readers[operand]++
			}
		}
	}
	for _, root := range d.Roots {
		if !root.IsLeaf() {
			lastUse[root] = math.MaxInt32
		}
	}
	return stageOf, lastUse, readers
}
