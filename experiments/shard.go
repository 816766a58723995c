package experiments

import (
	"cmp"
	"crypto/sha256"
	"fmt"
	"slices"

	"example.org/velopir/accel"
	"example.org/velopir/internal/engine"
	"example.org/velopir/internal/fhe/kernel"
	"example.org/velopir/internal/gates/algorithm"
	"example.org/velopir/internal/harness/spec"
	"example.org/velopir/velopir"
)

// shareOut gives each group of jobs to a shard: the dearest group first, to the shard
// with the least so far. It reads nothing of the machine, so all nodes agree.
func (p *Plan) shareOut() {
	if p.options.Shard.Count == 0 {
		return
	}
	type share struct {
		jobs []*Job
		cost int64
	}
	var shares []share
	hashes := []string{fmt.Sprint(p.options.Settings)} // fmt sorts a map
	byName := func(a, b *Experiment) int { return cmp.Compare(a.Record.Spec.Name, b.Record.Spec.Name) }
	for _, e := range slices.SortedFunc(slices.Values(p.Experiments), byName) {
		hashes = append(hashes, e.Record.SpecHash)
		for _, jobs := range groups(e.Jobs) {
			s := share{jobs: jobs, cost: 1}
			for _, job := range jobs {
				s.cost += int64(job.Repeats) * p.nominalCost(job.Config)
			}
			shares = append(shares, s)
		}
	}
	slices.SortStableFunc(shares, func(a, b share) int { return cmp.Compare(b.cost, a.cost) })
	loads := make([]int64, p.options.Shard.Count)
	for _, s := range shares {
		lightest := slices.Index(loads, slices.Min(loads))
		loads[lightest] += s.cost
		for _, job := range s.jobs {
			job.Shard = lightest + 1
		}
	}
	for _, e := range p.Experiments {
		e.Record.Split = fmt.Sprintf("%x", sha256.Sum256(fmt.Append(nil, hashes)))
	}
}

// groups splits jobs into those that are compared with each other, in order of appearance.
func groups(jobs []*Job) (all [][]*Job) {
	places := map[spec.Config]int{}
	for _, job := range jobs {
		if _, known := places[job.group]; !known {
			places[job.group], all = len(all), append(all, nil)
		}
		all[places[job.group]] = append(all[places[job.group]], job)
	}
	return all
}

// nominalCost is a sample's time, in tenths of a lone bootstrap, on an imagined node
// of four cores without a GPU. It is in whole numbers, which every processor rounds alike.
func (p *Plan) nominalCost(c spec.Config) int64 {
	const cores, lone, batched, slowKernel = 4, 10, 6, 12
	if c.Backend == accel.GPU && !p.requested("backend") || c.NP > cores && !p.requested("n_p") {
		return 0
	}
	if !c.Engine.Bootstraps() {
		return lone + int64(tableBytes(c))/4000 // most of it is setting the table up
	}
	// Comparing takes three bootstraps a bit, or two for equality; masking and summing take one each.
	perBit := 3
	if c.Mode == velopir.CoV || c.Mode == velopir.IdM || c.Op == spec.OpEQ {
		perBit = 2
	}
	perRow := perBit*max(1, algorithm.Modes[engine.Mode(c.Mode)].RowWords)*c.LI + c.LS
	if c.Op == "" {
		perRow += c.LS
	}
	cost := int64(cmp.Or(c.M, c.Batch, 1)) * int64(max(1, perRow)) * lone
	if c.Batch != 1 {
		cost = cost * batched / lone
	}
	if c.Backend == accel.Lattigo || c.Kernel == kernel.Portable {
		cost *= slowKernel
	}
	return cost / int64(min(cores, cmp.Or(c.NP, cores)))
}

// LargestShare estimates the longest time and the most memory that any one shard needs.
// It is for a plan made with Options.Elsewhere, which keeps the jobs of all.
func (p *Plan) LargestShare() (seconds float64, memoryBytes int64) {
	byShard := map[int]float64{}
	for _, e := range p.Experiments {
		for _, job := range e.Jobs {
			byShard[job.Shard] += job.secondsLeft()
			if job.program != nil {
				byShard[job.Shard] += float64(len(job.Left)) * job.program.Timeout.Seconds()
			}
			seconds, memoryBytes = max(seconds, byShard[job.Shard]), max(memoryBytes, job.MemoryBytes)
		}
	}
	return seconds, memoryBytes
}
