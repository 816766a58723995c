// Package accel runs encrypted circuits. A Backend bootstraps batches of gates
// and knows nothing of lookups; Run schedules a circuit on it. The backends are
// in the packages beneath, and all return identical ciphertexts from identical
// keys and inputs.
package accel

import (
	"context"
	"time"

	"example.org/velopir/internal/tfhe"
)

// Backend is a way to bootstrap. It is safe to share.
type Backend interface {
	Info() Info
	// Load brings a client's evaluation key into the form that the backend uses.
	Load(ctx context.Context, key *tfhe.EvaluationKey) (Evaluator, error)
}

// Info says what a backend runs on.
type Info struct {
	Backend    string // cpu, lattigo or gpu
	Kernel     string
	Device     string // empty for the host's processor
	DeviceType string // empty for the host's processor
}

// Evaluator is a backend with a key loaded. It is safe to share.
type Evaluator interface {
	// Plan turns n_p and the batch size that the user asked for, each 0 for the
	// backend's choice, into concurrent Bootstrap calls and the gates in each.
	Plan(parallelism, batch int) (workers, gates int)
	// Begin starts one run. Slot 0 holds the trivial ciphertext of 1 and the next
	// slots hold the inputs, which are never written. Gates use the lowest free
	// slots after those, and always fewer than maxSlots in all.
	Begin(inputs []tfhe.LWE, maxSlots int) (Workspace, error)
	// Close releases the key. No run may be under way.
	Close() error
}

// Workspace holds the ciphertexts of one run, wherever the backend keeps them.
type Workspace interface {
	// Bootstrap runs gates that read none of each other's outputs. As many calls as
	// Plan allows may run at once. It returns soon after ctx ends.
	Bootstrap(ctx context.Context, gates []Gate) error
	// Read returns copies of the ciphertexts in the given slots.
	Read(slots []int32) ([]tfhe.LWE, error)
	// DeviceTime is the time spent so far; it is zero where there is no device.
	DeviceTime() DeviceTime
	// Close releases the slots.
	Close() error
}

// DeviceTime tells a device's work apart from moving data to and from it.
type DeviceTime struct{ Kernels, Transfers time.Duration }

// Gate is one gate over the slots of a Workspace.
type Gate struct {
	Op  tfhe.Op
	In  [3]Operand // the first Op.Inputs() count; the others are slot 0
	Out int32
}

// Operand is the ciphertext in a slot, times Sign: −1 makes a NOT.
type Operand struct{ Slot, Sign int32 }
