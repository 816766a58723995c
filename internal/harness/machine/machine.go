// Package machine describes the computer that a run is on, without naming it.
package machine

import "fmt"

// Machine holds no host name, user name or path.
type Machine struct {
	Processor string `json:"processor"`
	// Cores counts the hardware threads that this process may use, after its
	// affinity, its container's limit and GOMAXPROCS.
	Cores int `json:"cores"`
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
// memory, which differs a little from one boot to the next.
func (m Machine) Hardware() string {
	cores := "cores"
	if m.Cores == 1 {
		cores = "core"
	}
	return fmt.Sprintf("%s, %d %s, %s/%s", m.Processor, m.Cores, cores, m.OS, m.Arch)
}
