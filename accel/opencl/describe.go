package opencl

import "example.org/velopir/internal/gates/scheduler"

// rotationWords is the size of the kernels' Rotation.
const rotationWords = 9

// description is the gates of one launch, as the kernels read them.
type description struct {
	gates, rotations, samples, switches int

	rotationList []uint32 // the Rotations, and then their Terms
	switchList   []uint32 // the Switches
}

// describe lays out the first gate, and as many more as keep within the limit of rotations.
func describe(gates []scheduler.Gate, limit int) (d description) {
	for _, g := range gates {
		if d.gates > 0 && d.rotations+g.Op.Bootstraps() > limit {
			break
		}
		d.gates++
		d.rotations += g.Op.Bootstraps()
	}
	var terms []uint32
	for _, g := range gates[:d.gates] {
		// A gate has several rotations or several outputs, and never both.
		for output, slot := range g.Out[:g.Op.Outputs()] {
			d.switchList = append(d.switchList, uint32(d.samples+output), uint32(g.Op.Bootstraps()), g.Op.Offset(), uint32(slot))
			d.switches++
		}
		for _, c := range g.Op.Combinations() {
			firstTerm := d.rotations*rotationWords + len(terms)
			d.rotationList = append(d.rotationList, uint32(firstTerm), uint32(len(g.In)), uint32(c.Constant), uint32(d.samples), uint32(g.Op.Outputs()))
			for _, entry := range g.Op.Table() {
				d.rotationList = append(d.rotationList, uint32(entry))
			}
			for i, in := range g.In {
				terms = append(terms, uint32(in.Slot), uint32(c.Factors[i]*in.Sign))
			}
			d.samples += g.Op.Outputs()
		}
	}
	d.rotationList = append(d.rotationList, terms...)
	return d
}
