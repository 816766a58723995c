package opencl

import "time"

const (
	// launchTime is far below the 2 s after which Windows resets a busy display
	// card, and is about how long a cancel waits.
	launchTime = 300 * time.Millisecond
	// maxRotations fills any card many times over.
	maxRotations = 1 << 14
)

// pace keeps a launch to about launchTime. It counts in waves, of one rotation
// for each compute unit, because a smaller launch takes as long as a whole wave.
type pace struct {
	wave  int
	limit int // rotations in the next launch
}

func newPace(computeUnits uint32) pace {
	wave := min(max(1, int(computeUnits)), maxRotations)
	return pace{wave, wave}
}

func (p *pace) observe(rotations int, took time.Duration) {
	waves := (rotations + p.wave - 1) / p.wave
	allowed := launchTime * time.Duration(waves) / max(took, time.Microsecond)
	p.limit = p.wave * int(min(max(allowed, 1), time.Duration(maxRotations/p.wave)))
}
