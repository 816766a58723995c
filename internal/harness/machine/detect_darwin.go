package machine

import "golang.org/x/sys/unix"

// detect leaves out what the system does not tell.
func detect() Machine {
	processor, _ := unix.Sysctl("machdep.cpu.brand_string")
	memory, _ := unix.SysctlUint64("hw.memsize")
	cores, _ := unix.SysctlUint32("hw.physicalcpu")
	return Machine{Processor: processor, PhysicalCores: int(cores), MemoryBytes: int64(memory)}
}
