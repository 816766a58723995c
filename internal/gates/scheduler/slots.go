package scheduler

import "example.org/velopir/internal/gates/circuit"

// slots places a circuit's values in a Workspace, and reuses the slot of each
// gate's output after its last use.
type slots struct {
	circuit *circuit.Circuit
	slotOf  []int32 // by value
	uses    []int32 // by value: the reads still to come
	free    []int32
	used    int32
}

func newSlots(c *circuit.Circuit) *slots {
	values, fixed := c.Values, 1+c.Inputs
	s := &slots{circuit: c, slotOf: make([]int32, values), uses: make([]int32, values), used: int32(fixed)}
	s.free = make([]int32, 0, len(c.Gates))
	for value := range fixed {
		s.slotOf[value] = int32(value)
	}
	for _, g := range c.Gates {
		for _, w := range g.In {
			s.uses[w.Value()]++
		}
	}
	for _, w := range c.Outputs {
		s.uses[w.Value()]++
	}
	return s
}

// place describes a gate by the slots of its inputs, and gives each output a slot.
func (s *slots) place(placed *Gate, index int32) {
	g := s.circuit.Gates[index]
	*placed = Gate{Op: g.Op, In: placed.In[:0]}
	for _, w := range g.In {
		placed.In = append(placed.In, Operand{s.slotOf[w.Value()], w.Sign()})
	}
	for output := range g.Op.Outputs() {
		placed.Out[output] = s.take()
		s.slotOf[g.Out+output] = placed.Out[output]
	}
}

func (s *slots) take() (slot int32) {
	if last := len(s.free) - 1; last >= 0 {
		slot, s.free = s.free[last], s.free[:last]
		return slot
	}
	s.used++
	return s.used - 1
}

// retire frees the slots that a finished gate was the last to read.
func (s *slots) retire(index int32) {
	for _, w := range s.circuit.Gates[index].In {
		value := w.Value()
		s.uses[value]--
		if s.uses[value] == 0 && value > s.circuit.Inputs {
			s.free = append(s.free, s.slotOf[value])
		}
	}
}
