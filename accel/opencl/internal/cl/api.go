// Package cl is the part of OpenCL 1.2 that the backend needs, loaded at run
// time. Every return code becomes an error, and every command has finished when
// its method returns, so the driver never keeps a pointer to Go's memory.
package cl

import (
	"cmp"
	"errors"
	"fmt"
	"os"
	"sync"
	"unsafe"
)

// LibraryVariable names a library to load in place of the system's.
const LibraryVariable = "VELOPIR_OPENCL_LIBRARY"

// handle is any of OpenCL's opaque pointers.
type handle uintptr

// api mirrors the prototypes of CL/cl.h, with uintptr for size_t and for callbacks.
var api struct {
	getPlatformIDs  func(entries uint32, platforms *handle, count *uint32) Status
	getPlatformInfo func(platform handle, name uint32, size uintptr, value unsafe.Pointer, sizeOut *uintptr) Status
	getDeviceIDs    func(platform handle, types uint64, entries uint32, devices *handle, count *uint32) Status
	getDeviceInfo   func(device handle, name uint32, size uintptr, value unsafe.Pointer, sizeOut *uintptr) Status

	createContext       func(properties *uintptr, count uint32, devices *handle, notify, data uintptr, status *Status) handle
	createCommandQueue  func(context, device handle, properties uint64, status *Status) handle
	releaseContext      func(context handle) Status
	releaseCommandQueue func(queue handle) Status

	createBuffer       func(context handle, flags uint64, size uintptr, host unsafe.Pointer, status *Status) handle
	releaseMemObject   func(buffer handle) Status
	enqueueWriteBuffer func(queue, buffer handle, blocking uint32, offset, size uintptr, from unsafe.Pointer, waits uint32, waitList, event *handle) Status
	enqueueReadBuffer  func(queue, buffer handle, blocking uint32, offset, size uintptr, to unsafe.Pointer, waits uint32, waitList, event *handle) Status
	enqueueCopyBuffer  func(queue, from, to handle, fromOffset, toOffset, size uintptr, waits uint32, waitList, event *handle) Status

	createProgramWithSource func(context handle, count uint32, sources **byte, lengths *uintptr, status *Status) handle
	buildProgram            func(program handle, count uint32, devices *handle, options string, notify, data uintptr) Status
	getProgramBuildInfo     func(program, device handle, name uint32, size uintptr, value unsafe.Pointer, sizeOut *uintptr) Status
	releaseProgram          func(program handle) Status

	createKernel           func(program handle, name string, status *Status) handle
	getKernelWorkGroupInfo func(kernel, device handle, name uint32, size uintptr, value unsafe.Pointer, sizeOut *uintptr) Status
	setKernelArg           func(kernel handle, index uint32, size uintptr, value unsafe.Pointer) Status
	enqueueNDRangeKernel   func(queue, kernel handle, dimensions uint32, offset, global, local *uintptr, waits uint32, waitList, event *handle) Status
	releaseKernel          func(kernel handle) Status

	waitForEvents         func(count uint32, events *handle) Status
	getEventProfilingInfo func(event handle, name uint32, size uintptr, value unsafe.Pointer, sizeOut *uintptr) Status
	releaseEvent          func(event handle) Status
}

// load fills api. The library stays loaded for the life of the process.
var load = sync.OnceValue(func() error {
	lib, err := openLibrary(os.Getenv(LibraryVariable))
	if errors.Is(err, errors.ErrUnsupported) {
		return err
	}
	if err != nil {
		return fmt.Errorf("no OpenCL library (%w); install the GPU's driver and an OpenCL loader (Debian: ocl-icd-libopencl1), set %s to the library's path, or use the cpu backend", err, LibraryVariable)
	}
	if err := bindAll(lib); err != nil {
		return fmt.Errorf("the OpenCL library is incomplete (%w); update the GPU's driver or correct %s", err, LibraryVariable)
	}
	return nil
})

func bindAll(lib uintptr) error {
	return cmp.Or(
		bind(lib, "clGetPlatformIDs", &api.getPlatformIDs),
		bind(lib, "clGetPlatformInfo", &api.getPlatformInfo),
		bind(lib, "clGetDeviceIDs", &api.getDeviceIDs),
		bind(lib, "clGetDeviceInfo", &api.getDeviceInfo),
		bind(lib, "clCreateContext", &api.createContext),
		bind(lib, "clCreateCommandQueue", &api.createCommandQueue),
		bind(lib, "clReleaseContext", &api.releaseContext),
		bind(lib, "clReleaseCommandQueue", &api.releaseCommandQueue),
		bind(lib, "clCreateBuffer", &api.createBuffer),
		bind(lib, "clReleaseMemObject", &api.releaseMemObject),
		bind(lib, "clEnqueueWriteBuffer", &api.enqueueWriteBuffer),
		bind(lib, "clEnqueueReadBuffer", &api.enqueueReadBuffer),
		bind(lib, "clEnqueueCopyBuffer", &api.enqueueCopyBuffer),
		bind(lib, "clCreateProgramWithSource", &api.createProgramWithSource),
		bind(lib, "clBuildProgram", &api.buildProgram),
		bind(lib, "clGetProgramBuildInfo", &api.getProgramBuildInfo),
		bind(lib, "clReleaseProgram", &api.releaseProgram),
		bind(lib, "clCreateKernel", &api.createKernel),
		bind(lib, "clGetKernelWorkGroupInfo", &api.getKernelWorkGroupInfo),
		bind(lib, "clSetKernelArg", &api.setKernelArg),
		bind(lib, "clEnqueueNDRangeKernel", &api.enqueueNDRangeKernel),
		bind(lib, "clReleaseKernel", &api.releaseKernel),
		bind(lib, "clWaitForEvents", &api.waitForEvents),
		bind(lib, "clGetEventProfilingInfo", &api.getEventProfilingInfo),
		bind(lib, "clReleaseEvent", &api.releaseEvent),
	)
}
