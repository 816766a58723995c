package circuit

import (
	"cmp"
	"slices"
)

// Cost gives the time of one batch from its size.
type Cost func(gates, bootstraps int) float64

// Simulate returns the time that the schedule takes on the given workers if each
// batch takes what cost says. Workers never slow each other down in this model.
func (c *Circuit) Simulate(workers, batch int, cost Cost) float64 {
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
		now = running[0].ends
		q.Finish(running[0].gates)
		running = running[1:]
	}
	return now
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
