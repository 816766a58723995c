package opencl

import (
	"context"
	"encoding/binary"
	"errors"
	"fmt"
	"sync"
	"sync/atomic"
	"time"

	"example.org/velopir/accel"
	"example.org/velopir/accel/opencl/internal/cl"
	"example.org/velopir/internal/fhe/tfhe"
)

// releaseWait is how long a dropped context is given to release its memory.
const releaseWait = 2 * time.Second

var errDropped = errors.New("its context was dropped, and the next query opens it again")

// commandQueue is a *cl.Queue, or in tests one that misbehaves.
type commandQueue interface {
	Build(source, options, name string) (*cl.Kernel, error)
	NewBuffer(words int) (cl.Buffer, error)
	Write(to cl.Buffer, offset int, words []uint32) error
	Read(words []uint32, from cl.Buffer, offset int) error
	Copy(to, from cl.Buffer, words int) error
	Run(k *cl.Kernel, groups, items int, buffers []cl.Buffer, numbers ...uint32) (time.Duration, error)
	Release() error
}

// device is one context on a device. Runs that share it take turns, a launch at a time.
type device struct {
	info      cl.Device
	queue     commandQueue
	programs  map[shape]*program
	turn      chan struct{} // full while someone uses the queue and the kernels
	buffers   sync.Map      // the set of each cl.Buffer that is not yet released
	usedBytes atomic.Int64
	dropped   atomic.Bool // set once the context must not be used again
}

// open builds and checks the kernels for each parameter set now, so that no
// timed step includes the compiler.
func open(info cl.Device, source sources, sets []tfhe.Params) (*device, error) {
	d := &device{info: info, programs: map[shape]*program{}, turn: make(chan struct{}, 1)}
	err := usable(info)
	if err == nil {
		d.queue, err = cl.NewQueue(info.ID)
	}
	if err != nil {
		return nil, d.explain(err)
	}
	for _, p := range sets {
		built, err := d.build(source, p)
		if err != nil {
			return nil, errors.Join(d.explain(err), d.drop())
		}
		d.programs[shapeOf(p)] = built
		if err := d.selfCheck(p); err != nil {
			return nil, errors.Join(err, d.drop())
		}
	}
	return d, nil
}

func usable(d cl.Device) error {
	var major, minor int
	if _, err := fmt.Sscanf(d.Version, "OpenCL %d.%d", &major, &minor); err != nil || major < 2 && minor < 2 {
		return fmt.Errorf("its version is %q, but OpenCL 1.2 is needed; update its driver or choose another device", d.Version)
	}
	hostIsLittleEndian := binary.NativeEndian.Uint16([]byte{1, 0}) == 1
	switch {
	case !d.Available:
		return errors.New("it is not available; close what is using it or choose another device")
	case !d.Compiler:
		return errors.New("its driver has no compiler; install the full driver or choose another device")
	case d.LittleEndian != hostIsLittleEndian:
		return errors.New("its byte order is not the host's; choose another device")
	}
	return nil
}

// drop releases the context with all that it holds, once. A driver that hangs may not
// return even from that, so drop waits only for releaseWait.
func (d *device) drop() error {
	if d.dropped.Swap(true) {
		return nil
	}
	released := make(chan error, 1)
	go func() { released <- d.releaseAll() }()
	select {
	case err := <-released:
		return err
	case <-time.After(releaseWait):
		return errors.New("the driver has not released the context")
	}
}

func (d *device) releaseAll() (err error) {
	for b := range d.buffers.Range {
		err = errors.Join(err, d.releaseOnce(b.(cl.Buffer)))
	}
	for _, p := range d.programs {
		err = errors.Join(err, p.rotate.Release(), p.keySwitch.Release())
	}
	return errors.Join(err, d.queue.Release())
}

func (d *device) Info() accel.Info { return infoOf(d.info) }

func infoOf(d cl.Device) accel.Info {
	return accel.Info{Backend: string(accel.GPU), Kernel: "opencl", Device: d.Name, DeviceType: typeName(d)}
}

// exclusively waits for the device's turn, unless ctx ends first. It drops the context
// after a failure that may leave it hanging.
func (d *device) exclusively(ctx context.Context, use func() error) error {
	select {
	case d.turn <- struct{}{}:
		defer func() { <-d.turn }()
	case <-ctx.Done():
	}
	if err := ctx.Err(); err != nil {
		return err
	}
	if d.dropped.Load() {
		return d.explain(errDropped)
	}
	err := use()
	if cl.SpoilsContext(err) {
		err = errors.Join(fmt.Errorf("%w; %w", err, errDropped), d.drop())
	}
	return d.explain(err)
}

// explain names the device in an error, and the remedy if memory ran out.
func (d *device) explain(err error) error {
	switch {
	case err == nil:
		return nil
	case exhausted(err):
		return fmt.Errorf("OpenCL device %s: %w; close other sessions and programs that use it, or choose a smaller table, another device or the cpu backend", d.info.Name, err)
	default:
		return fmt.Errorf("OpenCL device %s: %w", d.info.Name, err)
	}
}
