package cl

import (
	"cmp"
	"errors"
	"fmt"
	"runtime"
	"time"
	"unsafe"
)

const (
	programBuildLog     = 0x1183
	kernelWorkGroupSize = 0x11B0
	kernelLocalMemSize  = 0x11B2
)

// Kernel is a compiled kernel. It is not safe to share: it holds its arguments.
type Kernel struct {
	kernel      handle
	MaxGroup    int    // work-items; can be below the device's limit
	LocalMemory uint64 // bytes
}

// Build compiles a program and returns one of its kernels. A failure shows the
// compiler's log.
func (q *Queue) Build(source, options, name string) (k *Kernel, err error) {
	var (
		status Status
		pinner runtime.Pinner
	)
	text := &append([]byte(source), 0)[0]
	pinner.Pin(text)
	defer pinner.Unpin()
	program := api.createProgramWithSource(q.context, 1, &text, nil, &status)
	if status != success {
		return nil, status.of("clCreateProgramWithSource")
	}
	// The kernel keeps its program alive.
	defer func() { err = errors.Join(err, api.releaseProgram(program).of("clReleaseProgram")) }()
	if err := api.buildProgram(program, 1, &q.device, options, 0, 0).of("clBuildProgram"); err != nil {
		log, logErr := query{"clGetProgramBuildInfo", func(name uint32, size uintptr, value unsafe.Pointer, sizeOut *uintptr) Status {
			return api.getProgramBuildInfo(program, q.device, name, size, value, sizeOut)
		}}.text(programBuildLog)
		return nil, errors.Join(fmt.Errorf("%w; the compiler's log:\n%s", err, log), logErr)
	}
	return q.newKernel(program, name)
}

func (q *Queue) newKernel(program handle, name string) (*Kernel, error) {
	var status Status
	k := &Kernel{kernel: api.createKernel(program, name, &status)}
	if status != success {
		return nil, status.of("clCreateKernel")
	}
	limits := query{"clGetKernelWorkGroupInfo", func(name uint32, size uintptr, value unsafe.Pointer, sizeOut *uintptr) Status {
		return api.getKernelWorkGroupInfo(k.kernel, q.device, name, size, value, sizeOut)
	}}
	var group uintptr
	if err := cmp.Or(number(limits, kernelWorkGroupSize, &group), number(limits, kernelLocalMemSize, &k.LocalMemory)); err != nil {
		return nil, errors.Join(err, k.Release())
	}
	k.MaxGroup = int(group)
	return k, nil
}

// Release frees the kernel and its program.
func (k *Kernel) Release() error { return api.releaseKernel(k.kernel).of("clReleaseKernel") }

// Run launches groups of work-items and returns their time by the device's
// clock. The kernel's parameters are the buffers and then the numbers.
func (q *Queue) Run(k *Kernel, groups, items int, buffers []Buffer, numbers ...uint32) (time.Duration, error) {
	for i, b := range buffers {
		if err := setArgument(k, i, b.memory); err != nil {
			return 0, err
		}
	}
	for i, n := range numbers {
		if err := setArgument(k, len(buffers)+i, n); err != nil {
			return 0, err
		}
	}
	global, local := uintptr(groups*items), uintptr(items)
	return await("clEnqueueNDRangeKernel", func(event *handle) Status {
		return api.enqueueNDRangeKernel(q.queue, k.kernel, 1, nil, &global, &local, 0, nil, event)
	})
}

func setArgument[T handle | uint32](k *Kernel, index int, value T) error {
	return api.setKernelArg(k.kernel, uint32(index), unsafe.Sizeof(value), unsafe.Pointer(&value)).of("clSetKernelArg")
}
