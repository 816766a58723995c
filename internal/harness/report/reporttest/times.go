package reporttest

import (
	"cmp"

	"example.org/velopir/accel"
	"example.org/velopir/internal/harness/results"
	"example.org/velopir/internal/harness/spec"
	"example.org/velopir/velopir"
)

func (l Lab) resolve(c spec.Config) spec.Config {
	c.Engine = cmp.Or(c.Engine, velopir.Gates)
	if !c.InLibrary() {
		return c
	}
	c.Backend, c.Params = cmp.Or(c.Backend, accel.CPU), cmp.Or(c.Params, velopir.Paper)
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
	if !c.Engine.Bootstraps() {
		return l.lookup(s)
	}
	circuit, err := c.Build()
	if err != nil {
		panic(err) // a mistake in the test
	}
	s.ReplyBytes = 8_000
	s.Bootstraps, s.EvaluationKeyBytes, s.PublicKeyBytes, s.QueryBytes = circuit.Bootstraps(), 15<<20, 4*c.M*c.LS, 200
	s.Phases = results.Phases{CompileSeconds: 2e-5, KeyGenSeconds: 1e-5, EvaluationKeySeconds: 0.3, LoadKeySeconds: 0.2, PeakMemoryBytes: 170 << 20}
	if c.Backend == accel.GPU {
		s.Seconds = circuit.Simulate(1, max(c.NP, c.Batch), func(_, bootstraps int) float64 { return l.Gate * (1.2 + float64(bootstraps)/40) })
		s.KernelSeconds, s.TransferSeconds = 0.96*s.Seconds, 0.04*s.Seconds
		return s
	}
	gate := l.Gate
	if c.Kernel == "portable" {
		gate *= 8
	}
	cost := func(gates, bootstraps int) float64 { return gate * float64(bootstraps) * (0.5 + 0.5/float64(gates)) }
	s.Seconds = circuit.SimulateContended(c.NP, c.Batch, cost, func(busy int) float64 { return 1 + l.Contention*float64(busy-1) })
	return s
}

// lookup invents a sample of an engine without gates. A row takes 100 bytes, or 40 compressed.
func (l Lab) lookup(s results.Sample) results.Sample {
	s.DataBytes, s.DownloadBytes, s.Seconds = 100*s.M, 40*s.M, l.Gate/600*float64(30+s.M/8)
	switch s.Engine {
	case velopir.Direct:
		s.CMuxes, s.QueryBytes, s.ReplyBytes = 30+s.M/8, 700_000, 8_000
	case velopir.Tiles:
		s.PublicBytes, s.QueryBytes, s.ReplyBytes, s.Seconds = 1_000, 90_000, 9_000, s.Seconds/10
	case spec.Download:
		s.ReplyBytes = s.DownloadBytes
	default: // a command that reports nothing
		s.Verified, s.Busy = false, 0
	}
	return s
}
