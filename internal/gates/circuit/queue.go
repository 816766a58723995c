package circuit

// Queue hands out a circuit's gates as the schedule makes them ready, oldest
// first, so that all strands advance evenly and end together. The scheduler and
// the simulator share it. It is not safe to share between goroutines.
type Queue struct {
	circuit        *Circuit
	workers, batch int
	waiting        []int32 // by step
	stepOf         []int32 // by gate
	ready          []int32 // gates; those from taken on have not been handed out
	taken, done    int
}

// NewQueue starts a run on the given number of workers, each of which takes at
// most batch gates at a time.
func (c *Circuit) NewQueue(workers, batch int) *Queue {
	q := &Queue{
		circuit: c, workers: workers, batch: batch,
		waiting: make([]int32, len(c.steps)), stepOf: make([]int32, len(c.Gates)), ready: make([]int32, 0, len(c.Gates)),
	}
	for i, s := range c.steps {
		q.waiting[i] = s.waitsFor
		if s.gate != meeting {
			q.stepOf[s.gate] = int32(i)
		}
	}
	q.release(0)
	return q
}

// Take returns one worker's next gates, or none if none is ready. A worker takes
// no more than its share of the gates that are ready or running, which leaves
// work for the others.
func (q *Queue) Take() []int32 {
	share := (len(q.ready) - q.done + q.workers - 1) / q.workers
	gates := q.ready[q.taken:][:min(share, q.batch, len(q.ready)-q.taken)]
	q.taken += len(gates)
	return gates
}

// Finish reports that gates from Take have run.
func (q *Queue) Finish(gates []int32) {
	q.done += len(gates)
	for _, gate := range gates {
		q.release(q.stepOf[gate])
	}
}

// Done reports whether every gate has run.
func (q *Queue) Done() bool { return q.done == len(q.stepOf) }

func (q *Queue) release(finished int32) {
	s := q.circuit.steps[finished]
	for _, next := range q.circuit.successors[s.first:s.last] {
		q.waiting[next]--
		if q.waiting[next] > 0 {
			continue
		}
		if gate := q.circuit.steps[next].gate; gate != meeting {
			q.ready = append(q.ready, gate)
		} else {
			q.release(next)
		}
	}
}
