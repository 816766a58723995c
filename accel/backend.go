// Package accel names what a server bootstraps gates on. The backends are in the
// packages beneath, and all return identical ciphertexts from identical keys and
// inputs.
package accel

import (
	"context"

	"example.org/velopir/internal/fhe/tfhe"
	"example.org/velopir/internal/gates/scheduler"
)

// Backend is a way to bootstrap, for velopir.Config. It is safe to share. Only this
// module implements it.
type Backend interface {
	Info() Info
	// Load brings a client's evaluation key into the form that the backend uses. It
	// is for this module's own use, and may change.
	Load(ctx context.Context, key *tfhe.EvaluationKey) (scheduler.Evaluator, error)
}

// Info says what a backend runs on.
type Info struct {
	Backend    string // cpu, lattigo or gpu
	Kernel     string
	Device     string // empty for the host's processor
	DeviceType string // empty for the host's processor
}

// DeviceTime has two durations: Kernels, a device's work, and Transfers, the moving
// of data to and from it. Transfers is by the host's clock. Kernels is by the device's,
// and is 0, for unknown, if the two clocks disagreed.
type DeviceTime = scheduler.DeviceTime
