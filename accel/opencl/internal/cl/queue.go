package cl

import (
	"cmp"
	"errors"
	"time"
	"unsafe"
)

const (
	contextPlatform       = 0x1084
	queueProfilingEnable  = 1 << 1
	memReadWrite          = 1 << 0
	profilingCommandStart = 0x1282
	profilingCommandEnd   = 0x1283
	blocking              = 1
)

// WordBytes is the size of the words in which buffers are measured.
const WordBytes = 4

// Queue is a context on one device, with an in-order command queue.
type Queue struct{ device, context, queue handle }

// NewQueue opens the device.
func NewQueue(id ID) (*Queue, error) {
	var status Status
	q, properties := &Queue{device: id.device}, []uintptr{contextPlatform, uintptr(id.platform), 0}
	q.context = api.createContext(&properties[0], 1, &id.device, 0, 0, &status)
	if status != success {
		return nil, status.of("clCreateContext")
	}
	q.queue = api.createCommandQueue(q.context, q.device, queueProfilingEnable, &status)
	if status != success {
		return nil, errors.Join(status.of("clCreateCommandQueue"), api.releaseContext(q.context).of("clReleaseContext"))
	}
	return q, nil
}

// Release closes the device.
func (q *Queue) Release() error {
	return errors.Join(api.releaseCommandQueue(q.queue).of("clReleaseCommandQueue"), api.releaseContext(q.context).of("clReleaseContext"))
}

// Buffer is an array of words on the device.
type Buffer struct{ memory handle }

// NewBuffer allocates. A driver may put that off, and fail at the first use instead.
func (q *Queue) NewBuffer(words int) (Buffer, error) {
	var status Status
	memory := api.createBuffer(q.context, memReadWrite, byteSize(words), nil, &status)
	return Buffer{memory}, status.of("clCreateBuffer")
}

// Release frees the buffer.
func (b Buffer) Release() error { return api.releaseMemObject(b.memory).of("clReleaseMemObject") }

func byteSize(words int) uintptr { return uintptr(words) * WordBytes }

// Write copies at least one word to the device.
func (q *Queue) Write(to Buffer, offset int, words []uint32) error {
	_, err := await("clEnqueueWriteBuffer", func(event *handle) Status {
		return api.enqueueWriteBuffer(q.queue, to.memory, blocking, byteSize(offset), byteSize(len(words)), unsafe.Pointer(&words[0]), 0, nil, event)
	})
	return err
}

// Read copies at least one word from the device.
func (q *Queue) Read(words []uint32, from Buffer, offset int) error {
	return api.enqueueReadBuffer(q.queue, from.memory, blocking, byteSize(offset), byteSize(len(words)), unsafe.Pointer(&words[0]), 0, nil, nil).of("clEnqueueReadBuffer")
}

// Copy copies the first words of one buffer to another, within the device.
func (q *Queue) Copy(to, from Buffer, words int) error {
	_, err := await("clEnqueueCopyBuffer", func(event *handle) Status {
		return api.enqueueCopyBuffer(q.queue, from.memory, to.memory, 0, 0, byteSize(words), 0, nil, event)
	})
	return err
}

// await enqueues a command, waits for it and returns its time by the device's clock.
func await(call string, enqueue func(event *handle) Status) (took time.Duration, err error) {
	var event handle
	if err := enqueue(&event).of(call); err != nil {
		return 0, err
	}
	defer func() { err = errors.Join(err, api.releaseEvent(event).of("clReleaseEvent")) }()
	if err := api.waitForEvents(1, &event).of("clWaitForEvents after " + call); err != nil {
		return 0, err
	}
	profile := query{"clGetEventProfilingInfo", func(name uint32, size uintptr, value unsafe.Pointer, sizeOut *uintptr) Status {
		return api.getEventProfilingInfo(event, name, size, value, sizeOut)
	}}
	var start, end uint64
	err = cmp.Or(number(profile, profilingCommandStart, &start), number(profile, profilingCommandEnd, &end))
	return time.Duration(max(start, end) - start), err
}
