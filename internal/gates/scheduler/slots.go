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
	values, fixed := c.ValueOf(len(c.Gates)), c.ValueOf(0)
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

// place gives the gate's output a slot.
func (s *slots) place(index int32) Gate {
	g := s.circuit.Gates[index]
	placed := Gate{Op: g.Op, Out: s.used}
	if last := len(s.free) - 1; last >= 0 {
		placed.Out, s.free = s.free[last], s.free[:last]
	} else {
		s.used++
	}
	s.slotOf[s.circuit.ValueOf(int(index))] = placed.Out
	for i, w := range g.In {
		placed.In[i] = Operand{s.slotOf[w.Value()], 1}
		if w.Negated() {
			placed.In[i].Sign = -1
		}
	}
	return placed
}

// retire frees the slots that a finished gate was the last to read.
func (s *slots) retire(index int32) {
	for _, w := range s.circuit.Gates[index].In {
		value := w.Value()
		if s.uses[value]--; s.uses[value] == 0 && value >= s.circuit.ValueOf(0) {
			s.free = append(s.free, s.slotOf[value])
		}
	}
}
