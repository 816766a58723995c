package circuit

import (
	"cmp"
	"slices"
)

// Cost gives the time of one batch from its size.
type Cost func(gates, bootstraps int) float64

// Slowdown gives how many times as long work takes while so many workers are busy,
// compared with one worker alone.
type Slowdown func(busy int) float64

// Simulate is SimulateContended for workers that never slow each other down.
func (c *Circuit) Simulate(workers, batch int, cost Cost) float64 {
	return c.SimulateContended(workers, batch, cost, func(int) float64 { return 1 })
}

// SimulateContended returns the time that the schedule takes on the given workers,
// if a batch that runs alone takes what cost says.
//
// All busy workers are slowed alike, so batches end in the order in which they
// would end undisturbed. The simulation therefore keeps that undisturbed clock, and
// stretches each step of it by the slowdown of the workers that were busy in it.
func (c *Circuit) SimulateContended(workers, batch int, cost Cost, slowdown Slowdown) (elapsed float64) {
	type job struct {
		ends  float64
		gates []int32
	}
	var running []job // by time of ending
	q, now := c.NewQueue(workers, batch), 0.0
	for !q.Done() {
		for len(running) < workers {
			gates, bootstraps := q.Take(), 0
			if len(gates) == 0 {
				break
			}
			for _, g := range gates {
				bootstraps += c.Gates[g].Op.Bootstraps()
			}
			next := job{now + cost(len(gates), bootstraps), gates}
			place, _ := slices.BinarySearchFunc(running, next, func(a, b job) int { return cmp.Or(cmp.Compare(a.ends, b.ends), -1) })
			running = slices.Insert(running, place, next)
		}
		elapsed += (running[0].ends - now) * slowdown(len(running))
		now = running[0].ends
		q.Finish(running[0].gates)
		running = running[1:]
	}
	return elapsed
}

// Width is the most gates that run at once when there are workers for all and
// each gate takes equally long: the processing units of the paper's Table 2.
func (c *Circuit) Width() (width int) {
	for q := c.NewQueue(1, len(c.Gates)); !q.Done(); {
		gates := q.Take()
		width = max(width, len(gates))
		q.Finish(gates)
	}
	return width
}
