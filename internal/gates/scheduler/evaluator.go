// Package scheduler runs an encrypted circuit on a backend, which bootstraps the
// batches of gates that it is handed and knows nothing of lookups.
package scheduler

import (
	"context"
	"time"

	"example.org/velopir/internal/fhe/tfhe"
)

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
// Kernels is 0 if it is unknown, because the device's clock disagreed with the host's.
type DeviceTime struct{ Kernels, Transfers time.Duration }

// Gate is one gate over the slots of a Workspace.
type Gate struct {
	Op  tfhe.Op
	In  []Operand              // at most Op.Inputs()
	Out [tfhe.MaxOutputs]int32 // the first Op.Outputs() count
}

// Operand is the ciphertext in a slot, times Sign: −1 makes a NOT.
type Operand struct{ Slot, Sign int32 }
