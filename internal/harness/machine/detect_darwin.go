package machine

import "golang.org/x/sys/unix"

// detect leaves out what the system does not tell.
func detect() Machine {
	processor, _ := unix.Sysctl("machdep.cpu.brand_string")
	memory, _ := unix.SysctlUint64("hw.memsize")
	return Machine{Processor: processor, MemoryBytes: int64(memory)}
}
