package machine

import (
	"encoding/binary"
	"unsafe"

	"golang.org/x/sys/windows"
	"golang.org/x/sys/windows/registry"
)

// detect leaves out what the system does not tell.
func detect() (m Machine) {
	if key, err := registry.OpenKey(registry.LOCAL_MACHINE, `HARDWARE\DESCRIPTION\System\CentralProcessor\0`, registry.QUERY_VALUE); err == nil {
		m.Processor, _, _ = key.GetStringValue("ProcessorNameString")
		_ = key.Close()
	}
	var status struct { // MEMORYSTATUSEX
		length, load  uint32
		totalPhysical uint64
		_             [6]uint64
	}
	status.length = uint32(unsafe.Sizeof(status))
	if ok, _, _ := windows.NewLazySystemDLL("kernel32.dll").NewProc("GlobalMemoryStatusEx").Call(uintptr(unsafe.Pointer(&status))); ok != 0 {
		m.MemoryBytes = int64(status.totalPhysical)
	}
	m.PhysicalCores = physicalCores()
	return m
}

// physicalCores counts the records that Windows gives for RelationProcessorCore: one for
// each core, in every processor group. A record has its own length at byte 4.
func physicalCores() (cores int) {
	const relationProcessorCore, headerBytes = 0, 8
	information := windows.NewLazySystemDLL("kernel32.dll").NewProc("GetLogicalProcessorInformationEx")
	var length uint32
	_, _, _ = information.Call(relationProcessorCore, 0, uintptr(unsafe.Pointer(&length))) // fails, and tells the length
	if length == 0 {
		return 0
	}
	records := make([]byte, length)
	if ok, _, _ := information.Call(relationProcessorCore, uintptr(unsafe.Pointer(&records[0])), uintptr(unsafe.Pointer(&length))); ok == 0 {
		return 0
	}
	for at := uint32(0); at+headerBytes <= length; at += max(headerBytes, binary.LittleEndian.Uint32(records[at+4:])) {
		cores++
	}
	return cores
}
