package experiments

import (
	"context"
	"math"
	"math/rand/v2"

	"example.org/velopir/accel"
	"example.org/velopir/internal/fhe/kernel"
	"example.org/velopir/internal/fhe/tfhe"
	"example.org/velopir/internal/gates/circuit"
	"example.org/velopir/internal/gates/scheduler"
	"example.org/velopir/internal/harness/spec"
	"example.org/velopir/velopir"
)

// loadKey names a backend with a key of one parameter set.
type loadKey struct {
	backendKey
	params velopir.Params
}

func loadKeyOf(c spec.Config) loadKey { return loadKey{keyOf(c), c.Params} }

// gauge asks backends for their choices and times a few gates, for the estimates.
// Nothing that it times is recorded. It holds one loaded key at a time.
type gauge struct {
	keys   map[velopir.Params]*tfhe.EvaluationKey
	costs  map[loadKey]circuit.Cost
	key    loadKey
	loaded scheduler.Evaluator
}

func (g *gauge) evaluator(ctx context.Context, backend accel.Backend, c spec.Config) (scheduler.Evaluator, error) {
	if g.loaded != nil && g.key == loadKeyOf(c) {
		return g.loaded, nil
	}
	if g.keys == nil {
		g.keys, g.costs = map[velopir.Params]*tfhe.EvaluationKey{}, map[loadKey]circuit.Cost{}
	}
	if g.keys[c.Params] == nil {
		g.keys[c.Params] = drawKeys(c.Params).evaluationKey()
	}
	if err := g.unload(); err != nil {
		return nil, err
	}
	loaded, err := backend.Load(ctx, g.keys[c.Params])
	if err == nil {
		g.key, g.loaded = loadKeyOf(c), loaded
	}
	return loaded, err
}

func (g *gauge) unload() (err error) {
	if g.loaded != nil {
		err, g.loaded = g.loaded.Close(), nil
	}
	return err
}

// cost fits a line through a lone gate and a batch.
func (g *gauge) cost(ctx context.Context, backend accel.Backend, c spec.Config) (circuit.Cost, error) {
	if cost := g.costs[loadKeyOf(c)]; cost != nil {
		return cost, nil
	}
	evaluator, err := g.evaluator(ctx, backend, c)
	if err != nil {
		return nil, err
	}
	batch := 16
	if c.DeviceType == realGPU {
		batch = 512
	}
	lone, err := bestTime(ctx, evaluator, c, 1)
	each := lone
	if err == nil && (c.Backend == accel.GPU || c.Backend == accel.CPU && c.Kernel != kernel.Portable) { // the others gain little from a batch
		each, err = bestTime(ctx, evaluator, c, batch)
		each = min(lone, max(0, each-lone)/float64(batch-1))
	}
	g.costs[loadKeyOf(c)] = func(_, bootstraps int) float64 { return lone + each*float64(bootstraps-1) }
	return g.costs[loadKeyOf(c)], err
}

// bestTime tries a batch a few times, as the first is cold and any may be disturbed.
func bestTime(ctx context.Context, evaluator scheduler.Evaluator, c spec.Config, batch int) (float64, error) {
	const patience = 0.06 // seconds
	best, spent := math.Inf(1), 0.0
	for try := 0; try < 2 || spent < patience; try++ {
		seconds, err := exercise(ctx, evaluator, c, 1, batch)
		if err != nil {
			return 0, err
		}
		best, spent = min(best, seconds), spent+seconds
	}
	return best, nil
}

// exercise times one batch on each worker. A gate's time does not depend on what
// its inputs encrypt, so they are random words.
func exercise(ctx context.Context, evaluator scheduler.Evaluator, c spec.Config, workers, batch int) (seconds float64, err error) {
	gates, err := spec.Config{Op: "and", Level: velopir.LevelAll, M: workers * batch}.Build()
	if err != nil {
		return 0, err
	}
	inputs := make([]tfhe.LWE, gates.Inputs)
	for i := range inputs {
		inputs[i] = make(tfhe.LWE, paramsOf(c.Params).LWELen())
		for j := range inputs[i] {
			inputs[i][j] = rand.Uint32()
		}
	}
	if c.Backend == accel.GPU {
		workers *= batch
	}
	lap := stopwatch()
	_, _, err = scheduler.Run(ctx, evaluator, gates, inputs, scheduler.Options{Parallelism: workers, Batch: batch})
	return lap(), err
}
