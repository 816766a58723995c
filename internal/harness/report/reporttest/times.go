package reporttest

import (
	"cmp"

	"example.org/velopir/accel"
	"example.org/velopir/internal/harness/results"
	"example.org/velopir/internal/harness/spec"
	"example.org/velopir/velopir"
)

func (l Lab) resolve(c spec.Config) spec.Config {
	c.Engine, c.Backend, c.Params = cmp.Or(c.Engine, velopir.Gates), cmp.Or(c.Backend, accel.CPU), cmp.Or(c.Params, velopir.Paper)
	if c.Backend == accel.GPU {
		c.Kernel, c.Device, c.DeviceType, c.NP, c.Batch = "opencl", "Invented Device", l.DeviceType, cmp.Or(c.NP, 4096), cmp.Or(c.Batch, 4096)
	}
	c.Kernel, c.NP = cmp.Or(c.Kernel, l.Machine.Kernel), cmp.Or(c.NP, l.Machine.Cores)
	if c.Engine.Bootstraps() {
		c.Circuit = cmp.Or(c.Circuit, velopir.CircuitPaper)
		c.Level, c.Batch = cmp.Or(c.Level, velopir.LevelAll), cmp.Or(c.Batch, 32)
	}
	if c.Level == velopir.LevelNone {
		c.NP, c.Batch = 1, 1
	}
	return c
}

// sample invents a time: half of a lone bootstrap's cost is shared by a batch.
func (l Lab) sample(c spec.Config) results.Sample {
	s := results.Sample{Config: c, Verified: true, Busy: 0.95, NoiseRMS: 0.003}
	s.Traffic = results.Traffic{QueryBytes: 700_000, ReplyBytes: 8_000}
	circuit, err := c.Build()
	if err != nil { // the direct engine
		s.CMuxes = 30 + c.M/8
		s.Seconds = l.Gate / 600 * float64(s.CMuxes)
		return s
	}
	s.Bootstraps, s.EvaluationKeyBytes, s.PublicKeyBytes, s.QueryBytes = circuit.Bootstraps(), 15<<20, 4*c.M*c.LS, 200
	s.Phases = results.Phases{CompileSeconds: 2e-5, KeyGenSeconds: 1e-5, EvaluationKeySeconds: 0.3, LoadKeySeconds: 0.2, PeakMemoryBytes: 170 << 20}
	if c.Backend == accel.GPU {
		s.Seconds = circuit.Simulate(1, max(c.NP, c.Batch), func(_, bootstraps int) float64 { return l.Gate * (1.2 + float64(bootstraps)/40) })
		s.KernelSeconds, s.TransferSeconds = 0.96*s.Seconds, 0.04*s.Seconds
		return s
	}
	gate := l.Gate * (1 + l.Contention*float64(c.NP-1))
	if c.Kernel == "portable" {
		gate *= 8
	}
	s.Seconds = circuit.Simulate(c.NP, c.Batch, func(gates, bootstraps int) float64 {
		return gate * float64(bootstraps) * (0.5 + 0.5/float64(gates))
	})
	return s
}
