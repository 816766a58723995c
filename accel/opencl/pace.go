package opencl

import "time"

const (
	// launchTime is far below the 2 s after which Windows resets a busy display
	// card, and is about how long a cancel waits.
	launchTime = 300 * time.Millisecond
	// slowLaunchTime is the most that a slow device is given instead.
	slowLaunchTime = time.Second
	// maxRotations fills any card many times over.
	maxRotations = 1 << 14
)

// pace sizes each launch by the times of earlier ones. It ignores the number of compute
// units, which does not tell how many work-groups run at once: Intel reports execution
// units, and several of those share one work-group.
type pace struct {
	limit    int           // rotations in the next launch
	largest  int           // rotations in the largest launch so far
	quickest time.Duration // the time of the quickest launch so far
}

func newPace() pace { return pace{limit: 1, quickest: slowLaunchTime} }

func (p *pace) observe(rotations int, took time.Duration) {
	took = max(took, time.Microsecond)
	p.largest, p.quickest = max(p.largest, rotations), min(p.quickest, took)

	// A device that needs launchTime for a single rotation gets longer. Otherwise it
	// would never be given two at once, even if it could run hundreds in that time.
	target := min(max(launchTime, 2*p.quickest), slowLaunchTime)
	fitting := int(min(time.Duration(rotations)*target/took, maxRotations))
	if took <= target {
		// A small launch leaves most of a card idle, so it is no reason to lower the limit.
		fitting = max(fitting, p.limit)
	}
	p.limit = max(1, min(fitting, 2*p.largest))
}
