package cl

import (
	"cmp"
	"errors"
	"fmt"
	"strings"
	"unsafe"
)

// The bits of Device.Type.
const (
	TypeCPU         = 1 << 1
	TypeGPU         = 1 << 2
	TypeAccelerator = 1 << 3
	typeAll         = 0xFFFFFFFF
)

const (
	platformName            = 0x0902
	deviceType              = 0x1000
	deviceMaxComputeUnits   = 0x1002
	deviceMaxDimensions     = 0x1003
	deviceMaxWorkGroupSize  = 0x1004
	deviceMaxWorkItemSizes  = 0x1005
	deviceMaxClockFrequency = 0x100C
	deviceMaxMemAllocSize   = 0x1010
	deviceGlobalMemSize     = 0x101F
	deviceLocalMemSize      = 0x1023
	deviceEndianLittle      = 0x1026
	deviceAvailable         = 0x1027
	deviceCompilerAvailable = 0x1028
	deviceName              = 0x102B
	deviceVersion           = 0x102F
	deviceHostUnifiedMemory = 0x1035
)

// ID tells devices apart.
type ID struct{ platform, device handle }

// Device is what a driver says of one device. Sizes are in bytes.
type Device struct {
	ID                                   ID
	Name, Platform, Version              string
	Type                                 uint64
	ComputeUnits, MHz                    uint32
	MaxGroup                             int // work-items in a one-dimensional group
	GlobalMemory, MaxBuffer, LocalMemory uint64
	Available, Compiler                  bool
	LittleEndian, SharesHostMemory       bool
}

// Devices lists the devices of every platform. One broken driver does not hide
// the others: their devices come with its error.
func Devices() ([]Device, error) {
	if err := load(); err != nil {
		return nil, err
	}
	platforms, err := list("clGetPlatformIDs", platformNotFound, api.getPlatformIDs)
	var devices []Device
	for _, platform := range platforms {
		found, failure := devicesOf(platform)
		devices, err = append(devices, found...), errors.Join(err, failure)
	}
	return devices, err
}

func devicesOf(platform handle) ([]Device, error) {
	name, err := query{"clGetPlatformInfo", func(name uint32, size uintptr, value unsafe.Pointer, sizeOut *uintptr) Status {
		return api.getPlatformInfo(platform, name, size, value, sizeOut)
	}}.text(platformName)
	if err != nil {
		return nil, err
	}
	ids, err := list("clGetDeviceIDs", deviceNotFound, func(entries uint32, devices *handle, count *uint32) Status {
		return api.getDeviceIDs(platform, typeAll, entries, devices, count)
	})
	var devices []Device
	for _, id := range ids {
		d := Device{ID: ID{platform, id}, Platform: name}
		if failure := d.describe(); failure != nil {
			err = errors.Join(err, failure)
			continue
		}
		devices = append(devices, d)
	}
	if err != nil {
		err = fmt.Errorf("OpenCL platform %s: %w", name, err)
	}
	return devices, err
}

func (d *Device) describe() error {
	q := query{"clGetDeviceInfo", func(name uint32, size uintptr, value unsafe.Pointer, sizeOut *uintptr) Status {
		return api.getDeviceInfo(d.ID.device, name, size, value, sizeOut)
	}}
	var (
		group                                            uintptr
		dimensions, available, compiler, little, unified uint32
		nameErr, versionErr                              error
	)
	d.Name, nameErr = q.text(deviceName)
	d.Version, versionErr = q.text(deviceVersion)
	if err := cmp.Or(nameErr, versionErr,
		number(q, deviceType, &d.Type),
		number(q, deviceMaxComputeUnits, &d.ComputeUnits),
		number(q, deviceMaxClockFrequency, &d.MHz),
		number(q, deviceMaxWorkGroupSize, &group),
		number(q, deviceMaxDimensions, &dimensions),
		number(q, deviceGlobalMemSize, &d.GlobalMemory),
		number(q, deviceMaxMemAllocSize, &d.MaxBuffer),
		number(q, deviceLocalMemSize, &d.LocalMemory),
		number(q, deviceAvailable, &available),
		number(q, deviceCompilerAvailable, &compiler),
		number(q, deviceEndianLittle, &little),
	); err != nil {
		return err
	}
	// OpenCL 2.0 deprecates this query, and it only ranks devices.
	d.SharesHostMemory = number(q, deviceHostUnifiedMemory, &unified) == nil && unified != 0
	d.Available, d.Compiler, d.LittleEndian = available != 0, compiler != 0, little != 0
	items := make([]uintptr, max(dimensions, 1))
	err := q.ask(deviceMaxWorkItemSizes, uintptr(len(items))*unsafe.Sizeof(group), unsafe.Pointer(&items[0]), nil).of(q.call)
	d.MaxGroup = int(min(group, items[0]))
	return err
}

// list asks for a count and then for that many handles. The status none means zero.
func list(call string, none Status, ask func(entries uint32, handles *handle, count *uint32) Status) ([]handle, error) {
	var count uint32
	if status := ask(0, nil, &count); status == none {
		return nil, nil
	} else if status != success || count == 0 {
		return nil, status.of(call)
	}
	handles := make([]handle, count)
	if err := ask(count, &handles[0], nil).of(call); err != nil {
		return nil, err
	}
	return handles, nil
}

// query is one of the clGet…Info calls, bound to its object.
type query struct {
	call string
	ask  func(name uint32, size uintptr, value unsafe.Pointer, sizeOut *uintptr) Status
}

func (q query) text(name uint32) (string, error) {
	var size uintptr
	if err := q.ask(name, 0, nil, &size).of(q.call); err != nil || size == 0 {
		return "", err
	}
	text := make([]byte, size)
	err := q.ask(name, size, unsafe.Pointer(&text[0]), nil).of(q.call)
	return strings.Trim(string(text), "\x00 \r\n"), err
}

func number[T uint32 | uint64 | uintptr](q query, name uint32, value *T) error {
	return q.ask(name, unsafe.Sizeof(*value), unsafe.Pointer(value), nil).of(q.call)
}
