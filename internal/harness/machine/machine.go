// Package machine describes the computer that a run is on, without naming it.
package machine

import (
	"fmt"

	"example.org/velopir/internal/numeral"
)

// Machine holds no host name, user name or path.
type Machine struct {
	Processor string `json:"processor"`
	// Cores counts the hardware threads that this process may use, after its
	// affinity, its container's limit and GOMAXPROCS.
	Cores int `json:"cores"`
	// PhysicalCores counts the cores that those threads lie on; 0 if unknown.
	PhysicalCores int `json:"physical_cores,omitempty"`
	// MemoryBytes is the machine's memory or its container's limit; 0 if unknown.
	MemoryBytes int64  `json:"memory_bytes"`
	OS          string `json:"os"`
	Arch        string `json:"arch"`
	// Kernel is the CPU kernel that a configuration gets unless it names one.
	Kernel string `json:"kernel"`
	// GPUs names the OpenCL devices that are GPUs.
	GPUs []string `json:"gpus,omitempty"`
}

// Hardware is equal for machines whose times may be compared. It leaves out the
// memory, which differs a little from one boot to the next, and the physical cores,
// which older records lack.
func (m Machine) Hardware() string {
	return m.describe(numeral.Plural(m.Cores, "core"))
}

// String is Hardware with the physical cores told from the threads.
func (m Machine) String() string {
	if m.PhysicalCores == 0 || m.PhysicalCores == m.Cores {
		return m.Hardware()
	}
	return m.describe(numeral.Plural(m.PhysicalCores, "core") + " with " + numeral.Plural(m.Cores, "thread"))
}

func (m Machine) describe(cores string) string {
	return fmt.Sprintf("%s, %s, %s/%s", m.Processor, cores, m.OS, m.Arch)
}
