package circuit

import "testing"

// strands is three chains of a MUX and an AND, and then one OR.
func strands(parallel Tag) *Circuit {
	b := NewBuilder(parallel)
	in, out := b.Input(3), make([]Wire, 3)
	b.Block(Mid, 3, func(i int) { out[i] = b.AND(b.MUX(in[0], in[1], in[2]), in[i]) })
	return b.Build(b.OR(out[0], out[2]))
}

func TestSimulate(t *testing.T) {
	perBootstrap := func(_, bootstraps int) float64 { return float64(bootstraps) }
	perBatch := func(_, _ int) float64 { return 1 }
	for _, c := range []struct {
		parallel       Tag
		workers, batch int
		cost           Cost
		want           float64
	}{
		{Outermost, 8, 8, perBootstrap, 10}, // the block's tag is off
		{Mid, 1, 1, perBootstrap, 10},
		{Mid, 2, 1, perBootstrap, 6},
		{Mid, 3, 1, perBootstrap, 4},
		{Mid, 3, 8, perBootstrap, 4}, // no worker takes the others' share
		{Mid, 1, 8, perBatch, 3},
		{Mid, 1, 2, perBatch, 4},
	} {
		if got := strands(c.parallel).Simulate(c.workers, c.batch, c.cost); got != c.want {
			t.Errorf("tags %b, %d workers, batch %d: %v, want %v", c.parallel, c.workers, c.batch, got, c.want)
		}
	}
}

func TestOnlyBusyWorkersSlowEachOther(t *testing.T) {
	perBootstrap := func(_, bootstraps int) float64 { return float64(bootstraps) }
	slowdown := func(busy int) float64 { return 1 + 0.5*float64(busy-1) }
	for workers, want := range map[int]float64{
		1: 10,
		3: 3*2 + 1, // three strands of three bootstraps at half speed, and then the OR alone
		8: 3*2 + 1,
	} {
		if got := strands(Mid).SimulateContended(workers, 1, perBootstrap, slowdown); got != want {
			t.Errorf("%d workers: %v, want %v", workers, got, want)
		}
	}
}
