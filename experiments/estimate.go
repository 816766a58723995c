package experiments

import (
	"context"
	"errors"

	"example.org/velopir/accel"
	"example.org/velopir/internal/engine"
	"example.org/velopir/internal/gates/algorithm"
	"example.org/velopir/internal/gates/circuit"
	"example.org/velopir/internal/harness/spec"
	"example.org/velopir/internal/harness/synthetic"
	"example.org/velopir/velopir"
)

// estimate simulates each job's circuit with what a few gates take here and now.
func (p *Plan) estimate(ctx context.Context) (err error) {
	h := p.hardware
	defer func() { err, h.gauge = errors.Join(err, h.gauge.unload()), gauge{} }()
	for _, e := range p.Experiments {
		for _, job := range e.Jobs {
			if err := h.estimate(ctx, job, e.Record.Spec.Run); err != nil {
				return err
			}
		}
	}
	return nil
}

func (h *hardware) estimate(ctx context.Context, job *Job, kind spec.Kind) (err error) {
	var gates *circuit.Circuit
	if job.Config.Engine.Bootstraps() {
		if gates, err = job.Build(); err != nil {
			return err
		}
		job.Bootstraps = gates.Bootstraps()
		if job.Config.Backend == accel.GPU && job.asked.NP == 0 && job.asked.Batch == 0 {
			job.inFlight = min(job.NP, gates.Width())
		}
	}
	if len(job.Left) == 0 || job.program != nil { // nothing foretells another program's time
		return nil
	}
	job.Setup = tableBytes(job.Config) / setupRate
	if !job.Config.Engine.Bootstraps() && job.Config.Engine != velopir.Direct {
		job.Seconds = scanSeconds(job.Config)
		return nil
	}
	backend, err := h.backend(job.Config)
	if err != nil {
		return err
	}
	cost, err := h.gauge.cost(ctx, backend, job.Config)
	if err != nil {
		return err
	}
	workers := min(job.NP, h.machine.Cores)
	if job.Config.Backend == accel.GPU {
		workers = 1
	}
	if gates != nil {
		job.Seconds = gates.Simulate(workers, job.Batch, cost)
	} else { // a bootstrap is n CMuxes
		job.Seconds = directCMuxes(job.Config) / float64(paramsOf(job.Config.Params).LWEDimension*workers) * cost(1, 1)
	}
	if kind == spec.Protocol || kind == spec.Noise {
		const keysInGates = 50 // drawing and loading a key take about as long as so many lone gates
		job.Seconds += keysInGates * cost(1, 1)
	}
	return nil
}

// Rough rates, in bytes of the table a second.
const (
	setupRate    = 15e6  // making it, compressing it and compiling it
	downloadRate = 100e6 // unpacking and reading it
	scanRate     = 1e9   // multiplying it by a query, on each core
)

// tableBytes is about the size of the table as CSV. It takes a user's shapes for synthetic ones.
func tableBytes(c spec.Config) float64 {
	const perPosition = 21
	location := perPosition
	if c.Mode == velopir.InPolygon {
		location *= synthetic.Vertices
	}
	return float64(c.M) * float64(location+c.LS/8)
}

// scanSeconds is for an engine that goes once through the whole table.
func scanSeconds(c spec.Config) float64 {
	const least = 1e-3
	if c.Engine == spec.Download {
		return least + tableBytes(c)/downloadRate
	}
	return least + tableBytes(c)/scanRate/float64(c.NP)
}

// directCMuxes is a rough guess, as only compiling the table can tell.
func directCMuxes(c spec.Config) float64 {
	const query, perBoxAndBit, bitsPerLeaf = 500, 4, 2048
	if c.Mode == velopir.IntV {
		return query + perBoxAndBit*float64(c.M)*float64(c.LI)*(1+float64(c.LS)/bitsPerLeaf)
	}
	return query + float64(c.M)*float64(c.LS+128)/bitsPerLeaf
}

// memoryBytes estimates the peak of a process that runs only c, from its shape.
func memoryBytes(c spec.Config) int64 {
	const program, perWorker, perGate, perRow = 112 << 20, 1 << 19, 100, 400
	p := paramsOf(c.Params)
	base := program + perWorker*int64(c.NP)
	rows, locationBits, valueBits := max(1, int64(c.M)), int64(c.LI), int64(c.LS)
	ring := int64(p.ExtractedDimension() + p.N)
	switch {
	case c.Engine == velopir.Direct:
		return base + rows*(perRow+valueBits/4) + int64(directCMuxes(c))*ring/2
	case !c.Engine.Bootstraps():
		const copies = 8 // the table, compressed, compiled and read again, and as much garbage
		return base + rows*perRow + copies*int64(tableBytes(c))
	}
	inputs := rows * (int64(max(1, algorithm.Modes[engine.Mode(c.Mode)].RowWords))*locationBits + valueBits)
	if _, isGate := spec.Gates[c.Op]; isGate || c.Op == spec.OpFresh {
		inputs = 3 * max(rows, int64(max(1, c.NP)*c.Batch))
	}
	ciphertext := 4 * int64(p.LWELen())
	key := int64(p.LWEDimension)*(int64(p.Rows())*ring*8+int64(p.TRGSWBodyLen())*4) + int64(p.KeySwitchRows())*ciphertext
	return base + key + inputs*(2*ciphertext+3*perGate)*9/8 // the inputs and as many results, with the allocator's rounding
}
