// Package results reads and writes a results folder: for each experiment its
// samples in NAME.csv and its run record in NAME.run.json, and facts.json for all.
// A shard keeps the same files in a folder of its own. docs/results.md has the formats.
package results

import "example.org/velopir/internal/harness/spec"

// Sample is one row of NAME.csv. Everything in it was measured.
type Sample struct {
	spec.Config
	Repeat int `csv:"repeat"` // from 1
	// Seconds is the server's evaluation alone.
	Seconds    float64 `csv:"seconds"`
	Bootstraps int     `csv:"bootstraps"`
	Verified   bool    `csv:"verified"`
	// Oversubscribed is true where n_p exceeds the machine's cores.
	Oversubscribed bool `csv:"oversubscribed"`
	// Busy is the share of Seconds in which the average worker was computing, from 0 to 1.
	Busy float64 `csv:"busy"`
	// KernelSeconds and TransferSeconds are 0 but on a device.
	KernelSeconds   float64 `csv:"kernel_seconds"`
	TransferSeconds float64 `csv:"transfer_seconds"`

	Traffic // of spec.Query and spec.Protocol
	Phases  // of spec.Protocol
	// NoiseRMS, of spec.Noise, is over M ciphertexts, as a fraction of the torus.
	NoiseRMS float64 `csv:"noise_rms"`

	// Hardware is the Machine.Hardware of the run that took the sample. No speed-up
	// or model may join samples that differ in it.
	Hardware string `csv:"-"`
}

// Traffic is the direct engine's work, and the bytes of each marshalled message.
type Traffic struct {
	CMuxes             int `csv:"cmuxes"`
	EvaluationKeyBytes int `csv:"evk_bytes"`
	PublicKeyBytes     int `csv:"pk_bytes"`
	QueryBytes         int `csv:"query_bytes"`
	ReplyBytes         int `csv:"reply_bytes"`
}

// Phases is what surrounds the evaluation, in the protocol's order.
type Phases struct {
	CompileSeconds       float64 `csv:"compile_seconds"` // the server encodes its table
	KeyGenSeconds        float64 `csv:"keygen_seconds"`  // the secret key
	EvaluationKeySeconds float64 `csv:"evk_seconds"`
	PublicKeySeconds     float64 `csv:"pk_seconds"`         // Algorithm 1
	LoadKeySeconds       float64 `csv:"load_key_seconds"`   // the server transforms the evaluation key
	ServerEncSeconds     float64 `csv:"server_enc_seconds"` // Algorithm 2
	QuerySeconds         float64 `csv:"query_seconds"`
	DecryptSeconds       float64 `csv:"decrypt_seconds"`
	// PeakMemoryBytes is of both parties in one process, without a device's memory.
	PeakMemoryBytes int64 `csv:"peak_memory_bytes"`
}

// Metric returns one of spec.Metrics, or 0 where it does not apply.
func (s Sample) Metric(name string) float64 {
	if name == "seconds_per_bootstrap" && s.Bootstraps > 0 {
		return s.Seconds / float64(s.Bootstraps)
	}
	return map[string]float64{
		"seconds": s.Seconds, "bootstraps": float64(s.Bootstraps), "cmuxes": float64(s.CMuxes), "busy": s.Busy,
		"kernel_seconds": s.KernelSeconds, "transfer_seconds": s.TransferSeconds,
		"evk_bytes": float64(s.EvaluationKeyBytes), "pk_bytes": float64(s.PublicKeyBytes),
		"query_bytes": float64(s.QueryBytes), "reply_bytes": float64(s.ReplyBytes),
		"peak_memory_bytes": float64(s.PeakMemoryBytes), "noise_rms": s.NoiseRMS,
	}[name]
}
